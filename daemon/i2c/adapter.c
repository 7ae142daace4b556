/* SPDX-License-Identifier: MIT */
#include "adapter.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "sysfs.h"
#include "text.h"

#define I2C_MAJOR 89
#define LISTING_MAX 680 /* leaves room in an Error for what its callers add */
#define LOAD_MODULE "Load the module with: modprobe i2c-dev"

bool adapter_module_is_loaded(void) {
    return access(ADAPTER_CLASS_DIR, F_OK) == 0;
}

static void resolve(const char *path, char resolved[PATH_MAX]) {
    if (!realpath(path, resolved))
        snprintf(resolved, PATH_MAX, "%s", path);
}

static AdapterList adapters_named(const char *name) {
    AdapterList all = sysfs_list_adapters(), found = {0};

    for (size_t i = 0; i < all.n; i++)
        if (strcmp(sysfs_adapter_name(all.numbers[i]).text, name) == 0)
            found.numbers[found.n++] = all.numbers[i];
    return found;
}

/* Adds whole entries, as many as fit. */
static void list_in_error(AdapterList list, Error *error) {
    for (size_t i = 0; i < list.n; i++) {
        unsigned number = list.numbers[i];
        SysfsPath path = sysfs_lasting_path(number);
        Error entry;

        error_format(&entry, "%s i2c-%u \"%s\"", i > 0 ? "," : "", number, sysfs_adapter_name(number).text);
        if (path.text[0])
            error_format(&entry, "%s at %s", entry.text, path.text);
        if (strlen(error->text) + strlen(entry.text) > LISTING_MAX) {
            error_format(error, "%s and %zu more", error->text, list.n - i);
            return;
        }
        error_format(error, "%s%s", error->text, entry.text);
    }
    if (list.n == 0)
        error_format(error, "%s none", error->text);
}

static int search_adapters(const char *bus, Adapter *adapter, Error *error) {
    AdapterList found;

    if (!adapter_module_is_loaded())
        return error_set(error, -ENOENT, "no adapter \"%s\", because i2c-dev is not loaded. " LOAD_MODULE ".",
                         bus);
    if (*bus == '/')
        found = sysfs_adapters_at(bus);
    else
        found = adapters_named(bus);

    if (found.n == 0) {
        error_format(
            error,
            "no adapter \"%s\". Check that it is plugged in and enabled. A name can change, so prefer "
            "the sysfs path. Present:",
            bus);
        list_in_error(sysfs_list_adapters(), error);
        return -ENOENT;
    }
    if (found.n > 1) {
        error_format(
            error,
            "\"%s\" matches several adapters. Set bus to the sysfs path of one, or else its number:", bus);
        list_in_error(found, error);
        return -ENOTUNIQ;
    }
    snprintf(adapter->node, sizeof(adapter->node), "/dev/i2c-%u", found.numbers[0]);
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

static Binding client_binding(unsigned number, unsigned address) {
    Binding binding = {0};
    char link[96], target[PATH_MAX];
    struct stat st;
    ssize_t n;

    snprintf(binding.client, sizeof(binding.client), "%u-%04x", number, address);
    snprintf(binding.folder, sizeof(binding.folder), "/sys/bus/i2c/devices/%s", binding.client);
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

/* As in i2c-dev, an address is also taken by a driver on a parent or on a channel, but not on a sibling
 * channel. */
Binding adapter_binding(const Adapter *adapter, unsigned address) {
    Binding binding = client_binding(adapter->number, address);
    AdapterList all;

    if (binding.driver[0])
        return binding;
    all = sysfs_list_adapters();
    for (size_t i = 0; i < all.n; i++) {
        unsigned other = all.numbers[i];

        binding = client_binding(other, address);
        if (!binding.driver[0])
            continue;
        if (sysfs_is_channel_of(adapter->number, other) || sysfs_is_channel_of(other, adapter->number)) {
            /* Its V4L2 node may be another chip's. */
            binding.folder[0] = '\0';
            binding.is_across_mux = true;
            return binding;
        }
    }
    return (Binding){0};
}

bool binding_is_shareable(const Binding *binding, const procamp_chip *chip) {
    if (binding->is_across_mux)
        return false;
    if (procamp_chip_has(chip, PROCAMP_INPUT_STANDARD))
        return strcmp(binding->driver, "adv7180") == 0;
    return strcmp(binding->driver, "adv7393") == 0 || strcmp(binding->driver, "adv7343") == 0;
}

int adapter_refuse_binding(const Adapter *adapter, unsigned address, const Binding *binding, Error *error) {
    if (!binding->client[0])
        return error_set(error, -EBUSY,
                         "a kernel driver holds 0x%02x on %s. Find it under /sys/bus/i2c/devices and unbind "
                         "it, or set force = true.",
                         address, adapter->node);
    if (binding->is_across_mux)
        return error_set(
            error, -EBUSY,
            "the kernel driver %s holds 0x%02x as %s, on the other side of a multiplexer from %s. "
            "If that is this chip, set bus to its adapter. Otherwise unbind it with: echo %s > "
            "/sys/bus/i2c/drivers/%s/unbind, or set force = true.",
            binding->driver, address, binding->client, adapter->node, binding->client, binding->driver);
    return error_set(error, -EBUSY,
                     "the kernel driver %s holds 0x%02x on %s, and procamp does not know how to share this "
                     "chip with it. Unbind it with: echo %s > /sys/bus/i2c/drivers/%s/unbind, or set "
                     "force = true.",
                     binding->driver, address, adapter->node, binding->client, binding->driver);
}
