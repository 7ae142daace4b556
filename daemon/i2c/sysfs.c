/* SPDX-License-Identifier: MIT */
#include "sysfs.h"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>

#include "text.h"

static int compare_numbers(const void *a, const void *b) {
    return (int)*(const unsigned *)a - (int)*(const unsigned *)b;
}

AdapterList sysfs_list_adapters(void) {
    AdapterList list = {0};
    const struct dirent *entry;
    DIR *dir = opendir(ADAPTER_CLASS_DIR);

    if (!dir)
        return list;
    while (list.n < ADAPTERS_MAX && (entry = readdir(dir))) {
        const char *digits = text_after(entry->d_name, "i2c-");
        unsigned long number;

        if (digits && text_to_unsigned(digits, 10, INT_MAX, &number))
            list.numbers[list.n++] = (unsigned)number;
    }
    closedir(dir);
    qsort(list.numbers, list.n, sizeof(list.numbers[0]), compare_numbers);
    return list;
}

static AdapterName read_name(const char *path) {
    _cleanup_close_ int fd = open(path, O_RDONLY | O_CLOEXEC);
    AdapterName name = {0};

    if (fd >= 0 && read(fd, name.text, sizeof(name.text) - 1) > 0)
        text_trim(name.text);
    return name;
}

AdapterName sysfs_adapter_name(unsigned number) {
    char path[64];

    snprintf(path, sizeof(path), ADAPTER_CLASS_DIR "/i2c-%u/name", number);
    return read_name(path);
}

AdapterName sysfs_client_name(unsigned number, unsigned address) {
    char path[64];

    snprintf(path, sizeof(path), "/sys/bus/i2c/devices/%u-%04x/name", number, address);
    return read_name(path);
}

/* Empty if it does not exist. */
static SysfsPath resolve(const char *path) {
    SysfsPath resolved;

    if (!realpath(path, resolved.text))
        resolved.text[0] = '\0';
    return resolved;
}

static void go_up(SysfsPath *path) {
    char *slash = strrchr(path->text, '/');

    if (slash)
        *slash = '\0';
}

/* CONTROLLER/i2c-N/i2c-dev/i2c-N */
static SysfsPath node_folder(unsigned number) {
    char link[64];

    snprintf(link, sizeof(link), ADAPTER_CLASS_DIR "/i2c-%u", number);
    return resolve(link);
}

/* CONTROLLER/i2c-N. A multiplexer's channel lies directly in its parent adapter. */
static SysfsPath adapter_folder(unsigned number) {
    SysfsPath path = node_folder(number);

    go_up(&path);
    go_up(&path);
    return path;
}

/* The adapter's controller, or for a channel its link in the multiplexer. */
static SysfsPath provider_path(unsigned number) {
    AdapterName name = sysfs_adapter_name(number);
    const char *channel = strstr(name.text, "(chan_id ");
    SysfsPath path = adapter_folder(number);

    if (!channel) {
        go_up(&path);
        return path;
    }
    text_append(path.text, sizeof(path.text), "/", "mux_device");
    path = resolve(path.text);
    if (path.text[0])
        text_append(path.text, sizeof(path.text), "/", "channel-%lu",
                    strtoul(channel + strlen("(chan_id "), NULL, 10));
    return path;
}

/* How many levels below the folder the adapter lies, counting from 1, or 0 if it is elsewhere. */
static size_t depth_below(const char *folder, unsigned number) {
    SysfsPath path = node_folder(number);
    const char *rest = text_after(path.text, folder);
    size_t depth = 1;

    if (!*folder || !rest || (*rest && *rest != '/'))
        return 0;
    for (; *rest; rest++)
        depth += *rest == '/';
    return depth;
}

AdapterList sysfs_adapters_at(const char *path) {
    AdapterList all = sysfs_list_adapters(), found = {0};
    SysfsPath folder = resolve(path);
    size_t nearest = SIZE_MAX;

    for (size_t i = 0; i < all.n; i++) {
        size_t depth;

        if (strchr(path, '*'))
            depth = fnmatch(path, provider_path(all.numbers[i]).text, FNM_PATHNAME) == 0;
        else
            depth = depth_below(folder.text, all.numbers[i]);
        /* The channels of a multiplexer lie below their parent adapter, so the nearest wins. */
        if (depth == 0 || depth > nearest)
            continue;
        if (depth < nearest)
            found.n = 0;
        nearest = depth;
        found.numbers[found.n++] = all.numbers[i];
    }
    return found;
}

static bool is_adapter(const char *name) {
    const char *digits = text_after(name, "i2c-");
    unsigned long number;

    return digits && text_to_unsigned(digits, 10, INT_MAX, &number);
}

/* The kernel counts adapters and HID devices as it meets them, and names an I2C client after its adapter. */
static SysfsPath hide_changing_numbers(SysfsPath path) {
    SysfsPath pattern = {0};
    const char *previous = "";
    char *rest;

    for (char *name = strtok_r(path.text, "/", &rest); name; name = strtok_r(NULL, "/", &rest)) {
        if (is_adapter(name))
            text_append(pattern.text, sizeof(pattern.text), "", "/i2c-*");
        else if (is_adapter(previous) && fnmatch("[0-9]*-????", name, 0) == 0)
            text_append(pattern.text, sizeof(pattern.text), "", "/*%s", strchr(name, '-'));
        else if (fnmatch("????:????:????.????", name, 0) == 0)
            text_append(pattern.text, sizeof(pattern.text), "", "/%.15s*", name);
        else
            text_append(pattern.text, sizeof(pattern.text), "", "/%s", name);
        previous = name;
    }
    return pattern;
}

SysfsPath sysfs_lasting_path(unsigned number) {
    SysfsPath path = hide_changing_numbers(provider_path(number));
    AdapterList meant = sysfs_adapters_at(path.text);

    /* An adapter may have no controller, as i2c-stub's, or share one, as a graphics card's. */
    if (strcmp(path.text, "/sys/devices") == 0 || meant.n != 1 || meant.numbers[0] != number)
        path.text[0] = '\0';
    return path;
}

bool sysfs_is_channel_of(unsigned channel, unsigned parent) {
    SysfsPath path = adapter_folder(channel), wanted = adapter_folder(parent);

    for (go_up(&path); is_adapter(text_file_name(path.text)); go_up(&path))
        if (strcmp(path.text, wanted.text) == 0)
            return true;
    return false;
}
