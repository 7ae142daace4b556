/* SPDX-License-Identifier: MIT */
/* list and status show the devices. */
#include <string.h>

#include "ctl/bus/client.h"
#include "ctl/bus/service-warnings.h"
#include "ctl/print/json.h"
#include "ctl/print/readable.h"

typedef struct Columns {
    int label, value, default_value;
} Columns;

/* Nothing if the device lacks the property. */
static void json_named(const char *key, const Remote *device, const char *name) {
    const Property *property = properties_get(&device->properties, name);

    if (property)
        json_property(key, property);
}

static void json_identity(const Remote *device) {
    json_named("name", device, "Name");
    json_named("chip", device, "Chip");
    json_named("bus", device, "Bus");
    json_named("address", device, "Address");
    json_named("simulated", device, "Simulated");
    json_named("online", device, "Online");
    json_named("problem", device, "Problem");
    json_named("standard", device, "Standard");
}

static void json_control(const Property *control) {
    json_open(control->spec.name, '{');
    json_value("value", control->value);
    json_number("minimum", control->spec.range.minimum);
    json_number("maximum", control->spec.range.maximum);
    json_number("step", control->spec.range.step);
    json_value("default", control->default_value);
    json_string("unit", control->spec.unit);
    json_close('}');
}

/* These are older than "settings", and scripts rely on them. A new setting needs no line here. */
static void json_settings_with_own_keys(const Remote *device) {
    if (properties_get(&device->properties, "AutoLevel")) {
        json_open("auto_level", '{');
        json_named("enabled", device, "AutoLevel");
        json_named("target", device, "AutoLevelTarget");
        json_named("strength", device, "AutoLevelStrength");
        json_close('}');
    }
    json_named("color_bars", device, "ColorBars");
    json_named("free_run_mode", device, "FreeRunMode");
    json_named("free_run_color", device, "FreeRunColor");
}

static void json_details(const Remote *device) {
    json_named("warnings", device, "Warnings");
    json_named("kernel_driver", device, "KernelDriver");

    json_open("controls", '{');
    FOREACH_LISTED(property, &device->properties)
        if (property->is_picture_control)
            json_control(property);
    json_close('}');

    json_open("settings", '{');
    FOREACH_LISTED(property, &device->properties)
        if (property->is_setting)
            json_property(property->spec.name, property);
    json_close('}');
    json_named("saved", device, "Saved");
    json_settings_with_own_keys(device);

    json_named("input_luma", device, "InputLuma");
    json_named("field_rate", device, "FieldRate");
    json_named("field_lock", device, "FieldLock");
    json_named("locked", device, "Locked");
    json_named("lock_hidden", device, "LockHidden");
    json_named("interlaced", device, "Interlaced");

    json_open("statistics", '{');
    FOREACH_LISTED(statistic, &device->statistics)
        json_property(statistic->spec.name, statistic);
    json_close('}');
}

static int print_json(const Client *client, bool with_details) {
    json_open(NULL, '[');
    FOREACH_LISTED(device, &client->selected) {
        json_open(NULL, '{');
        json_identity(device);
        if (with_details)
            json_details(device);
        json_close('}');
    }
    json_close(']');
    return 0;
}

static void print_state(const Remote *device) {
    if (device->online)
        print_text(GREEN, "online");
    else
        print_text(RED, "offline");
    putchar('\n');
}

static void print_list(const Client *client) {
    int name = (int)strlen("NAME"), chip = (int)strlen("CHIP"), bus = (int)strlen("BUS");
    int standard = (int)strlen("ntsc-4.43");

    FOREACH_LISTED(device, &client->selected) {
        widen(&name, device->name);
        widen(&chip, device->chip);
        widen(&bus, device->bus);
        widen(&standard, device->standard);
    }
    printf("%-*s  %-*s  %-*s  ADDRESS  %-*s  STATE\n", name, "NAME", chip, "CHIP", bus, "BUS", standard,
           "STANDARD");
    FOREACH_LISTED(device, &client->selected) {
        printf("%-*s  %-*s  %-*s  0x%02x     %-*s  ", name, device->name, chip, device->chip, bus,
               device->bus, device->address, standard, device->standard);
        print_state(device);
    }
}

static void print_range(const Property *setting) {
    const ValueSpec *spec = &setting->spec;

    if (spec->type == PROCAMP_TYPE_NUMBER)
        printf("%s to %s", readable_value(setting, value_of_number(spec->range.minimum)).text,
               readable_value(setting, value_of_number(spec->range.maximum)).text);
    else if (spec->type == PROCAMP_TYPE_SWITCH)
        fputs("on, off", stdout);
    else if (spec->type == PROCAMP_TYPE_COLOR)
        fputs("Y,Cb,Cr", stdout);
    for (const char *const *choice = spec->choices; *choice; choice++) {
        fputs(readable_choice(*choice).text, stdout);
        if (choice[1])
            fputs(", ", stdout);
    }
}

static Columns measure_settings(const Properties *properties) {
    Columns width = {(int)strlen("SETTING"), (int)strlen("VALUE"), (int)strlen("DEFAULT")};

    FOREACH_LISTED(setting, properties) {
        if (!setting->is_setting)
            continue;
        widen(&width.label, setting->label);
        widen(&width.value, readable_value(setting, setting->value).text);
        widen(&width.default_value, readable_value(setting, setting->default_value).text);
    }
    return width;
}

static void print_settings(const Properties *properties) {
    Columns width = measure_settings(properties);
    char heading[200];

    snprintf(heading, sizeof(heading), "  %-*s  %*s  %*s  RANGE", width.label, "SETTING", width.value,
             "VALUE", width.default_value, "DEFAULT");
    print_text(DIM, heading);
    putchar('\n');
    FOREACH_LISTED(setting, properties) {
        if (!setting->is_setting)
            continue;
        printf("  %-*s", width.label, setting->label);
        print_right_aligned(2 + width.value, readable_value(setting, setting->value).text);
        print_right_aligned(2 + width.default_value, readable_value(setting, setting->default_value).text);
        fputs("  ", stdout);
        print_range(setting);
        putchar('\n');
    }
}

static void print_saved(const Remote *device) {
    /* An older daemon saves too, but does not say what. */
    if (!properties_get(&device->properties, "Saved"))
        return;
    fputs("  Saved            ", stdout);
    if (!device->saved[0])
        fputs("nothing", stdout);
    for (char *const *key = device->saved; *key; key++) {
        const Property *setting = properties_get(&device->properties, *key);

        print_text(NULL, setting ? setting->label : *key);
        if (!setting)
            fputs(" (not on this chip)", stdout);
        if (key[1])
            fputs(", ", stdout);
    }
    putchar('\n');
}

static const char *describe_signal(const Remote *device) {
    Value interlaced = remote_value(device, "Interlaced");

    if (remote_value(device, "LockHidden").on)
        return "the lock is out of sight, because the kernel driver rests on a sub-map";
    if (!remote_value(device, "Locked").on)
        return "no signal";
    if (!value_is_set(interlaced))
        return "locked";
    return interlaced.on ? "locked, interlaced" : "locked, progressive";
}

static void print_input(const Remote *device) {
    if (value_is_set(remote_value(device, "Locked")))
        printf("  Input            %s\n", describe_signal(device));
    if (!device->field_lock)
        return;
    if (strcmp(device->field_lock, "off") == 0)
        puts("  Input luma       not being read");
    else
        printf("  Input luma       %g, read %.4g times a second by the %s\n",
               remote_value(device, "InputLuma").number, remote_value(device, "FieldRate").number,
               device->field_lock);
}

static void print_trouble(const char *kind, const char *text) {
    printf("  %s: ", kind);
    print_text(RED, text);
    putchar('\n');
}

static void print_status(const Remote *device) {
    print_text(BOLD, device->name);
    printf(": %s at 0x%02x on %s, standard %s, ", device->chip, device->address, device->bus,
           readable_choice(device->standard).text);
    print_state(device);
    if (*device->problem)
        print_trouble("Problem", device->problem);
    for (char *const *warning = device->warnings; *warning; warning++)
        print_trouble("Warning", *warning);
    putchar('\n');
    print_settings(&device->properties);
    putchar('\n');
    print_saved(device);
    print_input(device);
    if (*device->kernel_driver)
        printf("  Kernel driver    %s\n", device->kernel_driver);
    printf("  Statistics       %s\n", remote_format_statistics(device).text);
}

int command_list(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch(&client, arguments, error);

    if (r < 0)
        return r;
    if (arguments->json)
        return print_json(&client, false);
    r = client_require_devices(&client, error);
    if (r < 0)
        return r;
    print_list(&client);
    return 0;
}

static void print_service_warning(void *userdata, const char *text) {
    fputs("Warning: ", stdout);
    print_text(RED, text);
    fputs("\n\n", stdout);
}

int command_status(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch(&client, arguments, error);

    if (r < 0)
        return r;
    r = client_require_settings(&client, error);
    if (r < 0)
        return r;
    if (arguments->json)
        return print_json(&client, true);
    service_warnings_show(&client, print_service_warning, NULL);
    r = client_require_devices(&client, error);
    if (r < 0)
        return r;
    FOREACH_LISTED(device, &client.selected) {
        if (device != client.selected.list)
            putchar('\n');
        print_status(device);
    }
    return 0;
}
