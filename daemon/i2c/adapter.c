/* SPDX-License-Identifier: MIT */
#include "adapter.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "text.h"

#define CLASS_DIR "/sys/class/i2c-dev"
#define I2C_MAJOR 89
#define LOAD_MODULE "Load the module with: modprobe i2c-dev"

typedef struct Search {
    const char *name;   /* wanted, or NULL */
    const char *folder; /* wanted, resolved, or NULL */
    unsigned n_found;
    unsigned number;
    size_t depth; /* of what was found, below the folder */
    char found[300];
    char all[300];
} Search;

bool adapter_module_is_loaded(void) {
    return access(CLASS_DIR, F_OK) == 0;
}

static void resolve(const char *path, char resolved[PATH_MAX]) {
    if (!realpath(path, resolved))
        snprintf(resolved, PATH_MAX, "%s", path);
}

static void read_name(unsigned number, char *name, size_t size) {
    _cleanup_close_ int fd = -1;
    char path[64];
    ssize_t n = 0;

    snprintf(path, sizeof(path), CLASS_DIR "/i2c-%u/name", number);
    fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd >= 0)
        n = read(fd, name, size - 1);
    name[MAX(n, 0)] = '\0';
    text_trim(name);
}

/* How many levels below the folder the adapter lies, counting from 1, or 0 if it is elsewhere. */
static size_t depth_below(const char *folder, unsigned number) {
    char link[64], path[PATH_MAX];
    const char *rest;
    size_t depth = 1;

    snprintf(link, sizeof(link), CLASS_DIR "/i2c-%u", number);
    if (!realpath(link, path))
        return 0;
    rest = text_after(path, folder);
    if (!rest || (*rest && *rest != '/'))
        return 0;
    for (; *rest; rest++)
        depth += *rest == '/';
    return depth;
}

/* 0 for an adapter that does not match. Of the others, the lowest wins. */
static size_t match_depth(const Search *search, unsigned number, const char *name) {
    if (search->name)
        return strcmp(search->name, name) == 0;
    return depth_below(search->folder, number);
}

static void consider(Search *search, unsigned number) {
    char name[64];
    size_t depth;

    read_name(number, name, sizeof(name));
    text_append(search->all, sizeof(search->all), ", ", "i2c-%u \"%s\"", number, name);

    /* The channels of a multiplexer lie below their parent adapter, so the nearest wins. */
    depth = match_depth(search, number, name);
    if (depth == 0 || (search->n_found > 0 && depth > search->depth))
        return;
    if (depth < search->depth) {
        search->n_found = 0;
        search->found[0] = '\0';
    }
    search->n_found++;
    search->number = number;
    search->depth = depth;
    text_append(search->found, sizeof(search->found), ", ", "i2c-%u", number);
}

static int search_adapters(const char *bus, Adapter *adapter, Error *error) {
    char folder[PATH_MAX];
    Search search = {.name = *bus == '/' ? NULL : bus, .folder = folder};
    const struct dirent *entry;
    DIR *dir = opendir(CLASS_DIR);

    if (!dir)
        return error_set(error, -ENOENT, "no adapter \"%s\", because i2c-dev is not loaded. " LOAD_MODULE ".",
                         bus);
    if (!search.name)
        resolve(bus, folder);
    while ((entry = readdir(dir))) {
        const char *digits = text_after(entry->d_name, "i2c-");
        unsigned long number;

        if (digits && text_to_unsigned(digits, 10, INT_MAX, &number))
            consider(&search, (unsigned)number);
    }
    closedir(dir);

    if (search.n_found == 0)
        return error_set(error, -ENOENT,
                         "no adapter \"%s\". Check that it is plugged in and enabled. Present: %s.", bus,
                         search.all[0] ? search.all : "none");
    if (search.n_found > 1)
        return error_set(error, -ENOTUNIQ,
                         "\"%s\" matches several adapters: %s. Give the number or sysfs path of one.", bus,
                         search.found);
    snprintf(adapter->node, sizeof(adapter->node), "/dev/i2c-%u", search.number);
    return 0;
}

int adapter_find(const char *bus, Adapter *ret_adapter, Error *error) {
    Adapter adapter = {0};
    struct stat st;

    if (*bus == '/' && !text_after(bus, "/sys/"))
        resolve(bus, adapter.node);
    else {
        int r = search_adapters(bus, &adapter, error);

        if (r < 0)
            return r;
    }

    if (stat(adapter.node, &st) < 0)
        return adapter_explain_open(&adapter, -errno, error);
    /* Merely opening the wrong device can do harm: it would start a watchdog. */
    if (!S_ISCHR(st.st_mode) || major(st.st_rdev) != I2C_MAJOR)
        return error_set(error, -ENOTTY, "%s is not an I2C adapter. List the adapters with: i2cdetect -l",
                         adapter.node);

    adapter.number = minor(st.st_rdev);
    *ret_adapter = adapter;
    return 0;
}

int adapter_explain_open(const Adapter *adapter, int r, Error *error) {
    if (r == -ENOENT && !adapter_module_is_loaded())
        return error_set(error, r, "%s does not exist. " LOAD_MODULE ".", adapter->node);
    if (r == -ENOENT || r == -ENODEV || r == -ENXIO)
        return error_set(
            error, r,
            "%s does not exist. Check that the adapter is plugged in and enabled in the device tree.",
            adapter->node);
    if (r == -EACCES || r == -EPERM)
        return error_set(error, r,
                         "no permission to open %s (%s). Install procamp's udev rule, which gives the node "
                         "to the group i2c, and run: udevadm trigger -s i2c-dev",
                         adapter->node, strerror(-r));
    return error_set(error, r, "cannot open %s (%s).", adapter->node, strerror(-r));
}

Binding adapter_binding(const Adapter *adapter, unsigned address) {
    Binding binding = {0};
    char link[96], target[PATH_MAX];
    struct stat st;
    ssize_t n;

    snprintf(binding.folder, sizeof(binding.folder), "/sys/bus/i2c/devices/%u-%04x", adapter->number,
             address);
    snprintf(link, sizeof(link), "%s/driver", binding.folder);
    n = readlink(link, target, sizeof(target) - 1);
    if (n < 0 || lstat(link, &st) < 0)
        return (Binding){0};
    target[n] = '\0';
    snprintf(binding.driver, sizeof(binding.driver), "%.31s", text_file_name(target));
    /* The link is made anew for each binding, and sysfs does not soon use an inode number again. */
    binding.id = st.st_ino;
    return binding;
}

bool binding_is_shareable(const Binding *binding, const procamp_chip *chip) {
    if (procamp_chip_has(chip, PROCAMP_INPUT_STANDARD))
        return strcmp(binding->driver, "adv7180") == 0;
    return strcmp(binding->driver, "adv7393") == 0 || strcmp(binding->driver, "adv7343") == 0;
}

int adapter_refuse_binding(const Adapter *adapter, unsigned address, const Binding *binding, Error *error) {
    if (!binding->folder[0])
        return error_set(error, -EBUSY,
                         "a kernel driver holds 0x%02x on %s. Find it under /sys/bus/i2c/devices and unbind "
                         "it, or set force = true.",
                         address, adapter->node);
    return error_set(error, -EBUSY,
                     "the kernel driver %s holds 0x%02x on %s, and procamp does not know how to share this "
                     "chip with it. Unbind it with: echo %u-%04x > /sys/bus/i2c/drivers/%s/unbind, or set "
                     "force = true.",
                     binding->driver, address, adapter->node, adapter->number, address, binding->driver);
}
