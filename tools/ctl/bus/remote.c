/* SPDX-License-Identifier: MIT */
#include "remote.h"

#include <string.h>

#include "bus-names.h"
#include "model/setting.h"
#include "text.h"
#include "variant.h"

/* Reads the value of one entry of a dictionary. */
typedef int EntryReader(sd_bus_message *message, const char *key, void *target);

/* One pass over the properties of a device. */
typedef struct Pass {
    Remote *remote;
    const char *interface;
    EntryReader *read_property;
} Pass;

static int read_entry(sd_bus_message *message, EntryReader *read_value, void *target) {
    const char *key;
    char type;
    int r = sd_bus_message_enter_container(message, 'e', NULL);

    if (r < 0)
        return r;
    r = sd_bus_message_peek_type(message, &type, NULL);
    if (r < 0)
        return r;
    if (type != 's' && type != 'o')
        return -EBADMSG;
    r = sd_bus_message_read_basic(message, type, &key);
    if (r < 0)
        return r;
    r = read_value(message, key, target);
    if (r < 0)
        return r;
    return sd_bus_message_exit_container(message);
}

static int read_entries(sd_bus_message *message, EntryReader *read_value, void *target) {
    while (sd_bus_message_at_end(message, false) == 0) {
        int r = read_entry(message, read_value, target);

        if (r < 0)
            return r;
    }
    return 0;
}

static int read_dictionary(sd_bus_message *message, EntryReader *read_value, void *target) {
    int r = sd_bus_message_enter_container(message, 'a', NULL);

    if (r < 0)
        return r;
    r = read_entries(message, read_value, target);
    if (r < 0)
        return r;
    return sd_bus_message_exit_container(message);
}

static int read_dictionary_variant(sd_bus_message *message, EntryReader *read_value, void *target) {
    int r = sd_bus_message_enter_container(message, 'v', NULL);

    if (r < 0)
        return r;
    r = read_dictionary(message, read_value, target);
    if (r < 0)
        return r;
    return sd_bus_message_exit_container(message);
}

static int read_type(sd_bus_message *message, ValueSpec *spec) {
    const char *name;
    int r = sd_bus_message_read(message, "v", "s", &name);

    if (r < 0)
        return r;
    for (enum procamp_type type = PROCAMP_TYPE_NUMBER; type <= PROCAMP_TYPE_COLOR; type++)
        if (strcmp(value_type_name(type), name) == 0)
            spec->type = type;
    return 0;
}

static int read_choices(sd_bus_message *message, ValueSpec *spec) {
    const char *choice;
    size_t n = 0;
    int r = sd_bus_message_enter_container(message, 'v', "as");

    if (r < 0)
        return r;
    r = sd_bus_message_enter_container(message, 'a', "s");
    if (r < 0)
        return r;
    while (sd_bus_message_read(message, "s", &choice) > 0)
        if (n < CHOICES_MAX)
            spec->choices[n++] = choice;
    r = sd_bus_message_exit_container(message);
    if (r < 0)
        return r;
    return sd_bus_message_exit_container(message);
}

static int read_default(sd_bus_message *message, Property *setting) {
    _cleanup_(property_done) Property holder = {.is_setting = true};
    int r = variant_read(message, &holder);

    setting->default_value = holder.value;
    return r;
}

static int read_setting_detail(sd_bus_message *message, const char *key, void *target) {
    Property *setting = target;
    ValueSpec *spec = &setting->spec;

    if (strcmp(key, "interface") == 0)
        return sd_bus_message_read(message, "v", "s", &setting->interface);
    if (strcmp(key, "property") == 0)
        return sd_bus_message_read(message, "v", "s", &setting->member);
    if (strcmp(key, "label") == 0)
        return sd_bus_message_read(message, "v", "s", &setting->label);
    if (strcmp(key, "type") == 0)
        return read_type(message, spec);
    if (strcmp(key, "default") == 0)
        return read_default(message, setting);
    if (strcmp(key, "unit") == 0)
        return sd_bus_message_read(message, "v", "s", &spec->unit);
    if (strcmp(key, "minimum") == 0)
        return sd_bus_message_read(message, "v", "d", &spec->range.minimum);
    if (strcmp(key, "maximum") == 0)
        return sd_bus_message_read(message, "v", "d", &spec->range.maximum);
    if (strcmp(key, "step") == 0)
        return sd_bus_message_read(message, "v", "d", &spec->range.step);
    if (strcmp(key, "choices") == 0)
        return read_choices(message, spec);
    return sd_bus_message_skip(message, "v");
}

static int read_setting(sd_bus_message *message, const char *name, void *properties) {
    Property *setting = properties_add(properties, name);
    int r;

    if (!setting)
        return -ENOMEM;
    r = read_dictionary(message, read_setting_detail, setting);
    if (r < 0)
        return r;
    setting->is_setting = true;
    setting->is_picture_control =
        strcmp(setting->interface, PICTURE_INTERFACE) == 0 && setting->spec.type == PROCAMP_TYPE_NUMBER;
    return 0;
}

static int read_statistic(sd_bus_message *message, const char *name, void *statistics) {
    Property *statistic = properties_add(statistics, name);
    uint64_t count;
    int r;

    if (!statistic)
        return -ENOMEM;
    r = sd_bus_message_read(message, "t", &count);
    if (r < 0)
        return r;
    statistic->value = value_of_number((double)count);
    statistic->spec.is_whole = true;
    return 0;
}

static int read_saved_value(sd_bus_message *message, const char *name, void *saved_values) {
    Property *saved = properties_add(saved_values, name);

    if (!saved)
        return -ENOMEM;
    saved->is_setting = true;
    return variant_read(message, saved);
}

/* The first pass. */
static int read_tables(sd_bus_message *message, const char *member, void *target) {
    const Pass *pass = target;
    bool is_of_device = strcmp(pass->interface, DEVICE_INTERFACE) == 0;

    if (is_of_device && strcmp(member, "Settings") == 0) {
        pass->remote->has_settings = true;
        return read_dictionary_variant(message, read_setting, &pass->remote->properties);
    }
    if (is_of_device && strcmp(member, "Statistics") == 0)
        return read_dictionary_variant(message, read_statistic, &pass->remote->statistics);
    if (is_of_device && strcmp(member, "SavedValues") == 0)
        return read_dictionary_variant(message, read_saved_value, &pass->remote->saved_values);
    return sd_bus_message_skip(message, "v");
}

/* The second pass. What Settings did not list is read-only. */
static int read_property_value(sd_bus_message *message, const char *member, void *target) {
    const Pass *pass = target;
    Properties *properties = &pass->remote->properties;
    Property *read_only;
    int r;

    FOREACH_LISTED(setting, properties)
        if (strcmp(setting->interface, pass->interface) == 0 && strcmp(setting->member, member) == 0)
            return variant_read(message, setting);

    read_only = properties_add(properties, member);
    if (!read_only)
        return -ENOMEM;
    read_only->interface = pass->interface;
    r = variant_read(message, read_only);
    /* A dictionary is no single value. */
    if (r == 0)
        properties->n--;
    return r;
}

static int read_interface(sd_bus_message *message, const char *interface, void *target) {
    Pass *pass = target;

    pass->interface = interface;
    return read_dictionary(message, pass->read_property, pass);
}

/* In two passes, because a setting's value may come before its description. */
static int read_interfaces(sd_bus_message *message, Remote *remote) {
    int r = sd_bus_message_enter_container(message, 'a', NULL);

    if (r < 0)
        return r;
    r = read_entries(message, read_interface, &(Pass){remote, .read_property = read_tables});
    if (r < 0)
        return r;
    r = sd_bus_message_rewind(message, false);
    if (r < 0)
        return r;
    r = read_entries(message, read_interface, &(Pass){remote, .read_property = read_property_value});
    if (r < 0)
        return r;
    return sd_bus_message_exit_container(message);
}

Value remote_value(const Remote *remote, const char *name) {
    const Property *property = properties_get(&remote->properties, name);

    return property ? property->value : (Value){0};
}

Value remote_saved_value(const Remote *remote, const char *name) {
    const Property *saved = properties_get(&remote->saved_values, name);
    const Property *cb = properties_get(&remote->saved_values, "CbScale");
    const Property *cr = properties_get(&remote->saved_values, "CrScale");

    if (strcmp(name, "Saturation") == 0 && cb && cr && value_equal(cb->value, cr->value))
        saved = saved ?: cb;
    return saved ? saved->value : (Value){0};
}

static const char *text_of(const Remote *remote, const char *name) {
    const Property *property = properties_get(&remote->properties, name);

    return property ? property->text : NULL;
}

static char *const *texts_of(const Remote *remote, const char *name) {
    static char *const none[] = {NULL};
    const Property *property = properties_get(&remote->properties, name);

    if (!property || !property->texts)
        return none;
    return property->texts;
}

static void copy_common_properties(Remote *remote) {
    remote->name = text_of(remote, "Name");
    remote->chip = text_of(remote, "Chip") ?: "";
    remote->bus = text_of(remote, "Bus") ?: "";
    remote->problem = text_of(remote, "Problem") ?: "";
    snprintf(remote->standard, sizeof(remote->standard), "%s", text_of(remote, "Standard") ?: "");
    remote->kernel_driver = text_of(remote, "KernelDriver") ?: "";
    remote->warnings = texts_of(remote, "Warnings");
    remote->presets = texts_of(remote, "Names");
    remote->saved = texts_of(remote, "Saved");
    remote->field_lock = text_of(remote, "FieldLock");
    remote->address = (unsigned)remote_value(remote, "Address").number;
    remote->online = remote_value(remote, "Online").on;
    remote->properties.chip = procamp_chip_find(remote->chip);
}

static void remote_done(Remote *remote) {
    properties_done(&remote->properties);
    properties_done(&remote->statistics);
    properties_done(&remote->saved_values);
}

static int read_object(sd_bus_message *message, const char *path, void *target) {
    _cleanup_(remote_done) Remote remote = {.path = path};
    Remotes *remotes = target;
    Remote *list;
    int r = read_interfaces(message, &remote);

    if (r < 0)
        return r;
    copy_common_properties(&remote);
    if (!remote.name)
        return 0; /* not a device */

    list = reallocarray(remotes->list, remotes->n + 1, sizeof(*list));
    if (!list)
        return -ENOMEM;
    remotes->list = list;
    list[remotes->n++] = remote;
    remote = (Remote){0};
    return 0;
}

static int by_name(const void *a, const void *b) {
    return strverscmp(((const Remote *)a)->name, ((const Remote *)b)->name);
}

int remotes_read(sd_bus_message *reply, Remotes *remotes) {
    int r = read_dictionary(reply, read_object, remotes);

    if (r < 0)
        return r;
    if (remotes->n > 0)
        qsort(remotes->list, remotes->n, sizeof(Remote), by_name);
    return 0;
}

static int read_preset_value(sd_bus_message *message, const char *name, void *properties) {
    Property *control = properties_get(properties, name);

    if (!control || !control->is_setting)
        return -EBADMSG;
    control->chosen = true;
    return variant_read(message, control);
}

int remote_read_preset(sd_bus_message *reply, Remote *remote) {
    properties_choose(&remote->properties, property_is_none);
    return read_dictionary(reply, read_preset_value, &remote->properties);
}

static int read_sum(sd_bus_message *message, const char *name, void *properties) {
    Property *control = properties_get(properties, name);

    if (!control || !control->is_picture_control)
        return -EBADMSG;
    return sd_bus_message_read(message, "d", &control->value.number);
}

int remote_read_sums(sd_bus_message *reply, Remote *remote) {
    return read_dictionary(reply, read_sum, &remote->properties);
}

int remote_add_saved_settings(Remote *remote) {
    for (char *const *key = remote->saved; *key; key++) {
        Property *setting;

        if (properties_get(&remote->properties, *key))
            continue;
        setting = properties_add(&remote->properties, *key);
        if (!setting)
            return -ENOMEM;
        setting->is_setting = true;
    }
    return 0;
}

bool remote_leaves_to_kernel(const Remote *remote, const Property *setting) {
    return *remote->kernel_driver && setting_find(setting->spec.name) == PROCAMP_DEINTERLACE;
}

void remotes_done(Remotes *remotes) {
    FOREACH_LISTED(remote, remotes)
        remote_done(remote);
    free(remotes->list);
    *remotes = (Remotes){0};
}

StatisticsText remote_format_statistics(const Remote *remote) {
    StatisticsText out = {""};

    FOREACH_LISTED(statistic, &remote->statistics)
        text_append(out.text, sizeof(out.text), ", ", "%s %.0f", statistic->spec.name,
                    statistic->value.number);
    return out;
}
