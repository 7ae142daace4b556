/* SPDX-License-Identifier: MIT */
#include "remote.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#include "bus-names.h"

#define FIELD(interface, property, type, member) \
    { interface, property, type, offsetof(Remote, member) }

static const struct {
    const char *interface, *property;
    char type;
    size_t offset;
} fields[] = {
    FIELD(DEVICE_INTERFACE, "Name", 's', name),
    FIELD(DEVICE_INTERFACE, "Chip", 's', chip),
    FIELD(DEVICE_INTERFACE, "Bus", 's', bus),
    FIELD(DEVICE_INTERFACE, "Address", 'q', address),
    FIELD(DEVICE_INTERFACE, "Simulated", 'b', simulated),
    FIELD(DEVICE_INTERFACE, "Online", 'b', online),
    FIELD(DEVICE_INTERFACE, "Problem", 's', problem),
    FIELD(DEVICE_INTERFACE, "Standard", 's', standard),
    FIELD(DETECT_INTERFACE, "InputLuma", 'y', luma),
    FIELD(DETECT_INTERFACE, "FieldRate", 'd', field_rate),
    FIELD(DETECT_INTERFACE, "FieldLock", 's', field_lock),
    FIELD(AUTO_LEVEL_INTERFACE, "Enabled", 'b', auto_level),
    FIELD(AUTO_LEVEL_INTERFACE, "Target", 'y', target),
    FIELD(AUTO_LEVEL_INTERFACE, "Strength", 'd', strength),
    FIELD(ENCODER_INTERFACE, "ColorBars", 'b', color_bars),
    FIELD(DECODER_INTERFACE, "Locked", 'b', locked),
    FIELD(DECODER_INTERFACE, "FreeRunMode", 's', free_run_mode),
};

/* Reads the value of one entry of a dictionary. */
typedef int EntryReader(sd_bus_message *message, const char *key, const char *outer_key, void *target);

static int read_dictionary(sd_bus_message *message, EntryReader *read_value, const char *outer_key,
                           void *target) {
    int r = sd_bus_message_enter_container(message, 'a', NULL);

    while (r >= 0 && sd_bus_message_at_end(message, false) == 0) {
        const char *key = "";
        char type = 's';

        r = sd_bus_message_enter_container(message, 'e', NULL);
        if (r >= 0)
            r = sd_bus_message_peek_type(message, &type, NULL);
        if (r >= 0)
            r = type == 's' || type == 'o' ? sd_bus_message_read_basic(message, type, &key) : -EBADMSG;
        if (r >= 0)
            r = read_value(message, key, outer_key, target);
        if (r >= 0)
            r = sd_bus_message_exit_container(message);
    }
    return r < 0 ? r : sd_bus_message_exit_container(message);
}

/* A control's range and its value arrive apart. */
static Control *control_named(Remote *remote, const char *name) {
    Controls *controls = &remote->controls;

    FOREACH_LISTED(control, controls)
        if (strcmp(control->name, name) == 0)
            return control;
    if (controls->n == CONTROLS_MAX)
        return NULL;
    controls->list[controls->n] = (Control){.name = name, .unit = "", .value = NAN};
    return &controls->list[controls->n++];
}

static int read_range(sd_bus_message *message, const char *name, const char *property, void *remote) {
    Control *c = control_named(remote, name);

    return c ? sd_bus_message_read(message, "(dddds)", &c->minimum, &c->maximum, &c->step, &c->preset,
                                   &c->unit)
             : -E2BIG;
}

static int read_statistic(sd_bus_message *message, const char *name, const char *property, void *target) {
    Remote *remote = target;

    if (remote->n_statistics == STATISTICS_MAX)
        return sd_bus_message_skip(message, NULL);
    remote->statistics[remote->n_statistics].name = name;
    return sd_bus_message_read(message, "t", &remote->statistics[remote->n_statistics++].count);
}

static int read_contents(sd_bus_message *message, const char *property, const char *interface,
                         Remote *remote) {
    uint8_t *color = remote->free_run_color;

    for (size_t i = 0; i < ELEMENTSOF(fields); i++)
        if (strcmp(fields[i].interface, interface) == 0 && strcmp(fields[i].property, property) == 0)
            return sd_bus_message_read_basic(message, fields[i].type, (char *)remote + fields[i].offset);
    if (strcmp(property, "Controls") == 0)
        return read_dictionary(message, read_range, property, remote);
    if (strcmp(property, "Statistics") == 0)
        return read_dictionary(message, read_statistic, property, remote);
    if (strcmp(property, "FreeRunColor") == 0)
        return sd_bus_message_read(message, "(yyy)", &color[0], &color[1], &color[2]);
    if (strcmp(interface, PICTURE_INTERFACE) == 0 && sd_bus_message_verify_type(message, 'd', NULL) > 0) {
        Control *control = control_named(remote, property);

        return control ? sd_bus_message_read(message, "d", &control->value) : -E2BIG;
    }
    return sd_bus_message_skip(message, NULL);
}

static int read_property(sd_bus_message *message, const char *property, const char *interface, void *remote) {
    int r = sd_bus_message_enter_container(message, 'v', NULL);

    if (r >= 0)
        r = read_contents(message, property, interface, remote);
    return r < 0 ? r : sd_bus_message_exit_container(message);
}

static int read_interface(sd_bus_message *message, const char *interface, const char *path, void *target) {
    Remote *remote = target;

    remote->has_detect |= strcmp(interface, DETECT_INTERFACE) == 0;
    remote->has_auto_level |= strcmp(interface, AUTO_LEVEL_INTERFACE) == 0;
    remote->has_encoder |= strcmp(interface, ENCODER_INTERFACE) == 0;
    remote->has_decoder |= strcmp(interface, DECODER_INTERFACE) == 0;
    return read_dictionary(message, read_property, interface, remote);
}

typedef struct Remotes {
    Remote *list;
    size_t n;
} Remotes;

static int read_object(sd_bus_message *message, const char *path, const char *outer_key, void *target) {
    Remotes *remotes = target;
    Remote *list = reallocarray(remotes->list, remotes->n + 1, sizeof(*list));
    int r;

    if (!list)
        return -ENOMEM;
    remotes->list = list;
    list[remotes->n] = (Remote){.path = path,
                                .chip = "",
                                .bus = "",
                                .problem = "",
                                .standard = "",
                                .field_lock = "",
                                .free_run_mode = ""};
    r = read_dictionary(message, read_interface, path, &list[remotes->n]);
    remotes->n += list[remotes->n].name != NULL;
    return r;
}

static int by_name(const void *a, const void *b) {
    return strverscmp(((const Remote *)a)->name, ((const Remote *)b)->name);
}

int remotes_read(sd_bus_message *reply, Remote **ret_remotes, size_t *ret_n) {
    Remotes remotes = {0};
    int r = read_dictionary(reply, read_object, NULL, &remotes);

    if (r < 0) {
        free(remotes.list);
        return r;
    }
    if (remotes.n > 0)
        qsort(remotes.list, remotes.n, sizeof(Remote), by_name);
    *ret_remotes = remotes.list;
    *ret_n = remotes.n;
    return 0;
}
