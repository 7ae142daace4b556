/* SPDX-License-Identifier: MIT */
/* doctor checks the set-up. It looks at files and asks the daemon. It never opens an adapter. */
#include <grp.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include "chip-names.h"
#include "config/config-file.h"
#include "config/conflicts.h"
#include "ctl/bus/client.h"
#include "ctl/bus/service-warnings.h"
#include "ctl/print/json.h"
#include "ctl/print/output.h"
#include "i2c/adapter.h"
#include "i2c/sysfs.h"
#include "text.h"

typedef struct Doctor {
    const Arguments *arguments;
    unsigned n_problems;
} Doctor;

static void _printf_(5, 6)
    report(Doctor *doctor, bool ok, const char *check, const char *device, const char *format, ...) {
    Error message;
    va_list args;

    va_start(args, format);
    error_vformat(&message, format, args);
    va_end(args);
    doctor->n_problems += !ok;

    if (!doctor->arguments->json) {
        print_text(ok ? GREEN : RED, ok ? "ok     " : "PROBLEM");
        printf("  %-13s  %s%s%s\n", check, device, *device ? ": " : "", message.text);
        return;
    }
    json_open(NULL, '{');
    json_string("check", check);
    json_string("device", device);
    json_bool("ok", ok);
    json_string("message", message.text);
    json_close('}');
}

/* The service is another user than we are, so what counts for it is the node's group. */
static bool daemon_may_open(const Doctor *doctor, const char *node, const struct stat *st) {
    const struct group *i2c = getgrnam("i2c");

    if (doctor->arguments->user)
        return access(node, R_OK | W_OK) == 0;
    return (st->st_mode & 0006) == 0006 || (i2c && st->st_gid == i2c->gr_gid && (st->st_mode & 0060) == 0060);
}

static void check_driver(Doctor *doctor, const DeviceConfig *device, const Adapter *adapter) {
    Binding binding = adapter_binding(adapter, device->address);
    Error error;

    if (!binding.driver[0])
        report(doctor, true, "driver", device->name, "no kernel driver holds 0x%02x", device->address);
    else if (device->force || binding_is_shareable(&binding, device->chip))
        report(doctor, true, "driver", device->name, "0x%02x is shared with the kernel driver %s",
               device->address, binding.driver);
    else {
        adapter_refuse_binding(adapter, device->address, &binding, &error);
        report(doctor, false, "driver", device->name, "%s", error.text);
    }
}

/* The kernel has no names for the A parts, and its names for the ADV7180's packages all behave alike. */
static bool kernel_name_means(const char *name, const procamp_chip *chip) {
    const char *own = procamp_chip_name(chip), *suffix = own + CHIP_PART_LENGTH;

    if (strncmp(name, own, CHIP_PART_LENGTH) != 0)
        return false;
    if (text_after(own, "adv7180") || strcmp(name, own) == 0)
        return true;
    return *suffix == 'a' && strcmp(name + CHIP_PART_LENGTH, suffix + 1) == 0;
}

/* Only a hint: the kernel's name is a declaration too, and often an overlay's default. */
static void compare_names(Doctor *doctor, const DeviceConfig *device, const Adapter *adapter) {
    AdapterName name = sysfs_client_name(adapter->number, device->address);

    if (name.text[0] && !kernel_name_means(name.text, device->chip))
        report(doctor, true, "name", device->name,
               "note: the kernel calls this chip %s, but it is configured as %s. Check the marking on the "
               "chip, and correct the configuration or the device tree.",
               name.text, procamp_chip_name(device->chip));
}

static void advise_path(Doctor *doctor, const DeviceConfig *device, const Adapter *adapter) {
    SysfsPath path = sysfs_lasting_path(adapter->number);

    if (path.text[0] && strcmp(path.text, device->bus) != 0)
        report(doctor, true, "path", device->name,
               "numbers and names can change, but this stays: bus = \"%s\";", path.text);
}

static void check_hardware(Doctor *doctor, const DeviceConfig *device) {
    Adapter adapter;
    struct stat st;
    Error error;
    bool ok = adapter_find(device->bus, &adapter, &error) >= 0;

    report(doctor, ok, "node", device->name, "%s", ok ? adapter.node : error.text);
    if (!ok || stat(adapter.node, &st) < 0)
        return;

    advise_path(doctor, device, &adapter);

    ok = daemon_may_open(doctor, adapter.node, &st);
    adapter_explain_open(&adapter, -EACCES, &error);
    report(doctor, ok, "permissions", device->name, "mode %04o, group %u%s%s", st.st_mode & 0777, st.st_gid,
           ok ? "" : ": ", ok ? "" : error.text);

    check_driver(doctor, device, &adapter);
    compare_names(doctor, device, &adapter);
}

static void check_module(Doctor *doctor) {
    if (adapter_module_is_loaded())
        report(doctor, true, "module", "", "i2c-dev is loaded");
    else
        report(doctor, false, "module", "", "i2c-dev is not loaded. Load it with: modprobe i2c-dev");
}

static void check_board(Doctor *doctor) {
    const char *path = doctor->arguments->config ?: CONFIG_FILE;
    bool needs_module = false;
    Config config = {0};
    Error error;

    if (config_file_load(path, &config, &error) < 0)
        report(doctor, false, "configuration", "", "%s", error.text);
    else
        report(doctor, config.n_devices > 0, "configuration", "", "%s has %zu device%s%s", path,
               config.n_devices, config.n_devices == 1 ? "" : "s",
               config.n_devices > 0 ? "" : ". Add one, as procampd.conf(5) shows");
    for (size_t i = 0; i < config.n_devices; i++)
        if (device_config_is_doubtful(config.devices[i], &error))
            report(doctor, true, "configuration", config.devices[i]->name, "note: %s", error.text);

    for (size_t i = 0; i < config.n_devices; i++)
        needs_module |= !config.devices[i]->simulated;
    if (needs_module || config.n_devices == 0)
        check_module(doctor);
    for (size_t i = 0; i < config.n_devices; i++)
        if (!config.devices[i]->simulated)
            check_hardware(doctor, config.devices[i]);
    config_file_done(&config);
}

static void check_chip(Doctor *doctor, const Remote *device) {
    report(doctor, device->online, "chip", device->name,
           "%s at 0x%02x on %s, standard %s, field lock %s, %s%s%s", device->chip, device->address,
           device->bus, device->standard, device->field_lock ?: "none", remote_format_statistics(device).text,
           device->online ? "" : ": ", device->problem);
    for (char *const *warning = device->warnings; *warning; warning++)
        report(doctor, false, "warning", device->name, "%s", *warning);
}

static void report_service_warning(void *doctor, const char *text) {
    report(doctor, false, "warning", "", "%s", text);
}

static void check_service(Doctor *doctor) {
    _cleanup_client_ Client client = {0};
    _cleanup_free_ char *version = NULL;
    Arguments arguments = *doctor->arguments;
    Error error;

    arguments.no_start = "";
    if (client_fetch(&client, &arguments, &error) < 0) {
        report(doctor, false, "service", "", "%s", error.text);
        return;
    }
    sd_bus_get_property_string(client.bus, BUS_NAME, ROOT_PATH, MANAGER_INTERFACE, "Version", NULL, &version);
    report(doctor, true, "service", "", "procampd %s is running", version ?: "");
    service_warnings_show(&client, report_service_warning, doctor);

    FOREACH_LISTED(device, &client.selected)
        check_chip(doctor, device);
}

int command_doctor(const Arguments *arguments, Error *error) {
    Doctor doctor = {.arguments = arguments};
    struct utsname system = {0};

    if (arguments->json)
        json_open(NULL, '[');
    uname(&system);
    report(&doctor, true, "system", "", "procampctl " PACKAGE_VERSION " on %s %s, %s%s", system.sysname,
           system.release, system.machine, arguments->host ? " (here, not on the board)" : "");
    /* This machine's files say nothing of another host, or of a daemon that somebody started by hand. */
    if (arguments->config || !(arguments->host || arguments->user))
        check_board(&doctor);
    check_service(&doctor);
    if (arguments->json)
        json_close(']');

    if (doctor.n_problems > 0)
        return error_set(error, FAILED,
                         "%u problem%s found. For a bug report, add the output of: journalctl -b -u procampd",
                         doctor.n_problems, doctor.n_problems == 1 ? "" : "s");
    return 0;
}
