/* SPDX-License-Identifier: MIT */
/* import checks a whole exported file against a device, and then applies it. */
#include <string.h>

#include "chip-names.h"
#include "ctl/bus/change-warnings.h"
#include "ctl/export-file.h"
#include "ctl/input.h"
#include "ctl/parse.h"

typedef struct Import {
    Client *client;
    Properties *properties;
    const char *file_name;
    bool is_checking; /* the first pass, which reports; the second one applies */
    unsigned n_refused;
    size_t n_settings;
    const Section *presets[PRESETS_MAX]; /* those that are not skipped */
    size_t n_presets;
} Import;

static void report(const Import *import, const Entry *entry, const char *text) {
    Error line;

    if (!import->is_checking)
        return;
    error_format(&line, "%s:%u: %s", import->file_name, entry->line, text);
    fprintf(stderr, "%s\n", line.text);
}

static int find_setting(const Import *import, const char *name, Property **ret_setting, Error *error) {
    const procamp_chip *chip = import->properties->chip;
    int known = setting_find(name);

    if (known >= 0 && chip && !setting_exists(chip, (Setting)known))
        return error_set(error, BAD_USAGE, "an %s has no %s%s.", chip_label(chip).text,
                         setting_name((Setting)known), setting_absence_hint(chip, (Setting)known));
    return properties_find_setting(import->properties, name, ret_setting, error);
}

/* What is saved stays so even where the present standard clamps it. */
static int parse_setting(const Remote *device, Property *setting, const char *typed, Error *error) {
    Value saved = remote_saved_value(device, setting->spec.name);
    Property widened = *setting;

    if (saved.type == PROCAMP_TYPE_NUMBER)
        widened.spec.range.maximum = MAX(setting->spec.range.maximum, saved.number);
    if (parse_value(&widened, typed, error) >= 0 && value_equal(widened.value, saved)) {
        setting->value = saved;
        return 0;
    }
    if (remote_leaves_to_kernel(device, setting))
        return error_set(error, BAD_USAGE, "%s cannot be set while the kernel driver %s is bound.",
                         setting->spec.name, device->kernel_driver);
    return parse_value(setting, typed, error);
}

static int take_entry(const Import *import, const Section *section, const Entry *entry, Error *error) {
    Property *setting;
    int r = find_setting(import, entry->name, &setting, error);

    if (r < 0)
        return r;
    if (*section->preset && !setting->is_picture_control)
        return error_set(error, BAD_USAGE, "a preset holds only picture controls, and %s is not one.",
                         setting->spec.name);
    /* These are states of the moment. Besides, a decoder's kernel driver decides Sleep, and refuses it to us.
     */
    if (!property_is_saved(setting)) {
        error_format(error, "%s is not a saved setting, so it is left as it is.", setting->spec.name);
        report(import, entry, error->text);
        return 0;
    }
    if (setting->chosen)
        return error_set(error, BAD_USAGE, "%s is given twice.", setting->spec.name);
    if (*section->preset)
        r = parse_value(setting, entry->value, error);
    else
        r = parse_setting(import->client->device, setting, entry->value, error);
    if (r < 0)
        return r;
    setting->chosen = true;
    return 0;
}

/* Gives the section's values to the settings, and chooses them. */
static void take_section(Import *import, const Section *section) {
    properties_choose(import->properties, property_is_none);
    FOREACH_LISTED(entry, section) {
        Error problem;

        if (take_entry(import, section, entry, &problem) < 0) {
            report(import, entry, problem.text);
            import->n_refused++;
        }
    }
}

/* The file's numbers are judged by the output standard that comes with them. */
static int take_settings(Import *import, const Section *settings, Error *error) {
    Import trial = *import;
    int r;

    trial.is_checking = false;
    take_section(&trial, settings);
    r = properties_follow_chosen_standard(import->properties, import->client->device->standard, error);
    if (r < 0)
        return r;
    take_section(import, settings);
    return 0;
}

static bool has_preset(const Remote *device, const Section *preset) {
    for (char *const *name = device->presets; *name; name++)
        if (strcmp(*name, preset->preset) == 0)
            return true;
    return false;
}

static int check_room(const Import *import, Error *error) {
    const Remote *device = import->client->device;
    size_t n = 0;

    while (device->presets[n])
        n++;
    for (size_t i = 0; i < import->n_presets; i++)
        n += !has_preset(device, import->presets[i]);
    if (n > PRESETS_MAX)
        return error_set(error, BAD_USAGE,
                         "%s would have %zu presets, but holds at most %d. Delete some first.", device->name,
                         n, PRESETS_MAX);
    return 0;
}

static void check_preset(Import *import, const Section *preset) {
    Error note;

    take_section(import, preset);
    if (preset->n == 0 || properties_count_chosen(import->properties) > 0) {
        import->presets[import->n_presets++] = preset;
        return;
    }
    if (!import->client->arguments->partial)
        return;
    error_format(&note, "The preset \"%s\" is skipped, because %s can take none of its lines.",
                 preset->preset, import->client->device->name);
    puts(note.text);
}

static int check(Import *import, const ExportFile *file, Error *error) {
    int r = take_settings(import, &file->settings, error);

    if (r < 0)
        return r;
    import->n_settings = properties_count_chosen(import->properties);
    r = properties_assume_widest_ranges(import->properties, error);
    if (r < 0)
        return r;
    for (size_t i = 0; i < file->n_presets; i++)
        check_preset(import, &file->presets[i]);
    if (import->n_refused > 0 && !import->client->arguments->partial)
        return error_set(error, BAD_USAGE,
                         "nothing was changed, because %s cannot take %u of the lines. Correct them, or skip "
                         "them with --partial.",
                         import->client->device->name, import->n_refused);
    return check_room(import, error);
}

static bool is_new(const Remote *device, const Property *setting) {
    return setting->chosen && !value_equal(setting->value, remote_saved_value(device, setting->spec.name));
}

/* Setting a saved value again would cut a fade short, or overwrite a kernel driver's standard. */
static void choose_new_settings(Remote *device) {
    const Property *saturation = properties_get(&device->properties, "Saturation");
    bool sets_scales = saturation && is_new(device, saturation);

    FOREACH_LISTED(setting, &device->properties) {
        int known = setting_find(setting->spec.name);

        if (sets_scales && (known == PROCAMP_CB_SCALE || known == PROCAMP_CR_SCALE))
            continue;
        setting->chosen = is_new(device, setting);
    }
}

static Values chosen_values(const Properties *properties) {
    Values values = {0};

    FOREACH_LISTED(setting, properties) {
        int known = setting_find(setting->spec.name);

        if (setting->chosen && known >= 0)
            values.of[known] = setting->value;
    }
    values_spread_saturation(&values, properties->chip);
    return values;
}

/* An equal preset is left alone, because it may also hold values for another chip or a newer daemon. */
static int write_preset(Import *import, const Section *preset, Error *error) {
    Values held, given;
    int r;

    take_section(import, preset);
    if (!import->properties->chip || !has_preset(import->client->device, preset))
        return client_write_preset(import->client, preset->preset, error);
    given = chosen_values(import->properties);
    r = client_read_preset(import->client, preset->preset, error);
    if (r < 0)
        return r;
    held = chosen_values(import->properties);
    if (values_equal(&held, &given))
        return 0;
    take_section(import, preset);
    return client_write_preset(import->client, preset->preset, error);
}

/* The settings go first, since only they can still fail at the chip. The daemon takes all of them or none. */
static int apply(Import *import, const ExportFile *file, Error *error) {
    int r = take_settings(import, &file->settings, error);

    if (r < 0)
        return r;
    choose_new_settings(import->client->device);
    r = client_apply_chosen(import->client, 0, error);
    if (r < 0)
        return r;
    warn_of_chosen(import->client);
    r = properties_assume_widest_ranges(import->properties, error);
    if (r < 0)
        return r;
    for (size_t i = 0; i < import->n_presets; i++) {
        r = write_preset(import, import->presets[i], error);
        if (r < 0)
            return error_set(error, r,
                             "the import stopped at the preset \"%s\", after all that comes before it: %s",
                             import->presets[i]->preset, error->text);
    }
    return 0;
}

static int import_file(const Arguments *arguments, const ExportFile *file, Error *error) {
    _cleanup_client_ Client client = {0};
    Import import = {.client = &client, .file_name = input_name(arguments->words[0]), .is_checking = true};
    int r = client_fetch_settings(&client, arguments, error);

    if (r < 0)
        return r;
    r = require_online(client.device, error);
    if (r < 0)
        return r;
    import.properties = &client.device->properties;
    r = check(&import, file, error);
    if (r < 0)
        return r;
    if (!arguments->dry_run) {
        import.is_checking = false;
        r = apply(&import, file, error);
        if (r < 0)
            return r;
    }
    printf("%s %s %zu setting%s and %zu preset%s.\n", client.device->name,
           arguments->dry_run ? "would take" : "took", import.n_settings, import.n_settings == 1 ? "" : "s",
           import.n_presets, import.n_presets == 1 ? "" : "s");
    return 0;
}

int command_import(const Arguments *arguments, Error *error) {
    _cleanup_(export_file_done) ExportFile file = {0};
    _cleanup_free_ char *text = NULL;
    int r = input_read(arguments->words[0], "the export", &text, error);

    if (r < 0)
        return r;
    r = export_file_parse(input_name(arguments->words[0]), text, &file, error);
    if (r < 0)
        return r;
    return import_file(arguments, &file, error);
}
