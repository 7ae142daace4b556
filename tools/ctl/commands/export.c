/* SPDX-License-Identifier: MIT */
/* export prints a device's settings and presets, as a file for import or as a block for procampd.conf. */
#include <float.h>
#include <string.h>

#include "ctl/bus/client.h"
#include "ctl/export-file.h"
#include "ctl/print/output.h"
#include "names.h"

#define EXPORT_DIGITS 10

typedef void EntryPrinter(const Property *setting);

static bool is_allowed(const Property *setting, Value value) {
    Error ignored;

    return value_is_set(value) && value_check(&setting->spec, &value, &ignored) >= 0;
}

/* Rounding must not push a number past the end of its range. */
static ValueText format_within_range(const Property *setting) {
    ValueText text = format_value(setting, setting->value, EXPORT_DIGITS);

    if (setting->value.type == PROCAMP_TYPE_NUMBER &&
        !is_allowed(setting, value_of_number(strtod(text.text, NULL))))
        return format_value(setting, setting->value, DBL_DECIMAL_DIG);
    return text;
}

/* An import must give back the very number. */
static ValueText format_exactly(const Property *setting) {
    for (int digits = EXPORT_DIGITS;; digits++) {
        ValueText text = format_value(setting, setting->value, digits);

        if (digits == DBL_DECIMAL_DIG || strtod(text.text, NULL) == setting->value.number)
            return text;
    }
}

/* Equal colour scales are written as a saturation, which every chip has. */
static void choose_saturation_or_scales(Properties *properties) {
    Property *saturation = properties_get(properties, "Saturation");
    Property *cb = properties_get(properties, "CbScale"), *cr = properties_get(properties, "CrScale");

    if (!saturation || !cb || !cr || !cb->chosen || !cr->chosen)
        return;
    saturation->chosen = value_equal(cb->value, cr->value);
    saturation->value = cb->value;
    cb->chosen = cr->chosen = !saturation->chosen;
}

static void print_line(const Property *setting, ValueText value) {
    const char *unit = setting->spec.unit;

    printf("%s = %s", spell_name(setting->spec.name).text, value.text);
    if (*unit && strcmp(unit, "factor") != 0 && strcmp(unit, "exponent") != 0)
        printf(" %s", unit);
    putchar('\n');
}

static void print_rounded_entry(const Property *setting) {
    print_line(setting, format_within_range(setting));
}

static void print_exact_entry(const Property *setting) {
    print_line(setting, format_exactly(setting));
}

static void print_configuration_entry(const Property *setting) {
    ValueText text = format_within_range(setting);
    char key[64];

    printf("  %s = ", name_to_snake_case(setting->spec.name, key, sizeof(key)));
    if (setting->value.type == PROCAMP_TYPE_SWITCH)
        puts(setting->value.on ? "true;" : "false;");
    else if (setting->value.type == PROCAMP_TYPE_CHOICE)
        printf("\"%s\";\n", text.text);
    else if (setting->value.type == PROCAMP_TYPE_COLOR)
        printf("[%s];\n", text.text);
    else
        printf("%s;\n", text.text);
}

/* A script may have left registers that no value of the setting gives. */
static void print_left_out(const Property *setting) {
    Error note;

    error_format(&note, "%s is left out: it is %s, which cannot be set.", spell_name(setting->spec.name).text,
                 format_value(setting, setting->value, EXPORT_DIGITS).text);
    printf("# %s\n", note.text);
    fprintf(stderr, "procampctl: %s\n", note.text);
}

static void print_entries(Properties *properties, EntryPrinter *print_entry) {
    choose_saturation_or_scales(properties);
    FOREACH_LISTED(setting, properties) {
        if (!setting->chosen)
            continue;
        if (is_allowed(setting, setting->value))
            print_entry(setting);
        else
            print_left_out(setting);
    }
}

static void print_comment(const Property *setting) {
    fputs("# ", stdout);
    print_rounded_entry(setting);
}

/* With one colour scale saved, the saturation is not left to the defaults either. */
static bool is_saved(const Remote *device, const Property *setting) {
    const Properties *saved = &device->saved_values;

    if (properties_get(saved, setting->spec.name))
        return true;
    return strcmp(setting->spec.name, "Saturation") == 0 &&
           (properties_get(saved, "CbScale") || properties_get(saved, "CrScale"));
}

/* Why what a setting reads is no value to keep, or NULL. */
static const char *why_not_a_setting(const Remote *device, const Property *setting) {
    int known = setting_find(setting->spec.name);
    Value mode = remote_value(device, known == PROCAMP_LUMA_GAIN ? "LumaAgc" : "ChromaAgc");

    if (remote_leaves_to_kernel(device, setting))
        return "the kernel driver decides it";
    if (known != PROCAMP_LUMA_GAIN && known != PROCAMP_CHROMA_GAIN)
        return NULL;
    if (is_saved(device, setting) || value_is_choice(mode, "manual"))
        return NULL;
    return "the automatic gain control decides it";
}

static void print_present(Remote *device, EntryPrinter *print_entry) {
    FOREACH_LISTED(setting, &device->properties) {
        const char *reason = why_not_a_setting(device, setting);

        if (!setting->chosen || !reason)
            continue;
        printf("# %s is left out: %s.\n", spell_name(setting->spec.name).text, reason);
        setting->chosen = false;
    }
    print_entries(&device->properties, print_entry);
}

static void print_unsaved(Remote *device) {
    FOREACH_LISTED(setting, &device->properties)
        setting->chosen = property_is_saved(setting) && !is_saved(device, setting);
    if (properties_count_chosen(&device->properties) == 0)
        return;
    puts("\n# These are not saved. Export them too with --all.");
    print_present(device, print_comment);
}

/* A saved number may be beyond what the present standard allows. */
static int print_saved(Remote *device, Error *error) {
    int r = properties_assume_widest_ranges(&device->properties, error);

    if (r < 0)
        return r;
    FOREACH_LISTED(setting, &device->properties) {
        Value saved = remote_saved_value(device, setting->spec.name);

        setting->chosen = value_is_set(saved);
        if (setting->chosen)
            setting->value = saved;
    }
    print_entries(&device->properties, print_exact_entry);
    for (char *const *name = device->saved; *name; name++)
        if (!properties_get(&device->properties, *name))
            printf("# %s is left out: it is saved, but this chip lacks it.\n", spell_name(*name).text);
    print_unsaved(device);
    return 0;
}

static int print_presets(Client *client, EntryPrinter *print_entry, Error *error) {
    Properties *properties = &client->device->properties;
    int r = properties_assume_widest_ranges(properties, error);

    if (r < 0)
        return r;
    for (char *const *name = client->device->presets; *name; name++) {
        r = client_read_preset(client, *name, error);
        if (r < 0)
            return r;
        export_print_preset_heading(*name);
        print_entries(properties, print_entry);
    }
    return 0;
}

int command_export(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    Remote *device;
    int r = client_fetch_settings(&client, arguments, error);

    if (r < 0)
        return r;
    device = client.device;
    r = require_online(device, error);
    if (r < 0)
        return r;
    properties_choose(&device->properties, property_is_saved);

    if (arguments->defaults) {
        puts("defaults = {");
        print_present(device, print_configuration_entry);
        puts("};");
        return 0;
    }
    printf(
        "# The settings of %s, an %s. Apply them with: procampctl import FILE\nformat = %d\n\n[settings]\n",
        device->name, device->chip, EXPORT_FORMAT);
    /* An older daemon does not say what is saved. */
    if (arguments->all || !properties_get(&device->properties, "Saved")) {
        print_present(device, print_rounded_entry);
        return print_presets(&client, print_rounded_entry, error);
    }
    r = print_saved(device, error);
    if (r < 0)
        return r;
    return print_presets(&client, print_exact_entry, error);
}
