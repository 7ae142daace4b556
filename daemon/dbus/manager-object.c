/* SPDX-License-Identifier: MIT */
#include "manager-object.h"

#include <errno.h>
#include <string.h>

#include "call-gate.h"
#include "interface.h"

/* A call that gets its reply later. */
typedef struct Waiter {
    sd_bus_message *call;
    uint64_t generation;
} Waiter;

typedef struct Waiters {
    Waiter list[PENDING_MAX];
    size_t n;
    bool hold_later_calls;
} Waiters;

struct ManagerObject {
    ManagerActions actions;
    sd_bus_slot *slot;
    char *warnings; /* lines, or NULL */
    Waiters reloads;
    Waiters syncs;
};

static int check_room(const Waiters *waiters, sd_bus_error *error) {
    if (waiters->n == ELEMENTSOF(waiters->list))
        return sd_bus_error_setf(error, ERROR_BUSY, "%zu such calls are already waiting. Try again shortly.",
                                 waiters->n);
    return 0;
}

static int reply_later(Waiters *waiters, sd_bus_message *call, uint64_t generation) {
    if (waiters->hold_later_calls) {
        int r = call_gate_begin(call);

        if (r < 0)
            return r;
    }
    waiters->list[waiters->n++] = (Waiter){sd_bus_message_ref(call), generation};
    return 1;
}

/* To the calls for the generations from `after`, exclusive, to `last`. */
static void reply_to_waiters(Waiters *waiters, uint64_t after, uint64_t last, const char *error_name,
                             const Error *failure) {
    size_t kept = 0;

    for (size_t i = 0; i < waiters->n; i++) {
        Waiter waiter = waiters->list[i];

        if (waiter.generation <= after || waiter.generation > last) {
            waiters->list[kept++] = waiter;
            continue;
        }
        if (failure)
            sd_bus_reply_method_errorf(waiter.call, error_name, "%s", failure->text);
        else
            sd_bus_reply_method_return(waiter.call, NULL);
        if (waiters->hold_later_calls)
            call_gate_end(waiter.call);
        sd_bus_message_unref(waiter.call);
    }
    waiters->n = kept;
}

void manager_object_saved(ManagerObject *object, uint64_t generation, const Error *failure) {
    reply_to_waiters(&object->syncs, 0, generation, ERROR_IO, failure);
}

void manager_object_reloaded(ManagerObject *object, uint64_t generation) {
    reply_to_waiters(&object->reloads, 0, generation, NULL, NULL);
}

void manager_object_reload_failed(ManagerObject *object, uint64_t after, uint64_t generation,
                                  const Error *failure) {
    reply_to_waiters(&object->reloads, after, generation, ERROR_BAD_CONFIGURATION, failure);
}

static int method_sync(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    ManagerObject *object = userdata;
    uint64_t generation;
    int r = check_room(&object->syncs, error);

    if (r < 0)
        return r;
    generation = object->actions.flush(object->actions.userdata);
    if (generation > 0)
        return reply_later(&object->syncs, call, generation);
    return sd_bus_reply_method_return(call, NULL);
}

static int method_reload(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    ManagerObject *object = userdata;
    int r = check_room(&object->reloads, error);

    if (r < 0)
        return r;
    return reply_later(&object->reloads, call, object->actions.reload(object->actions.userdata));
}

static int get_version(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", PACKAGE_VERSION);
}

static int get_warnings(GETTER_ARGUMENTS) {
    const ManagerObject *object = userdata;
    int r = sd_bus_message_open_container(reply, 'a', "s");

    if (r < 0)
        return r;
    for (const char *line = object->warnings; line && *line; line = strchr(line, '\n') + 1) {
        Error warning;

        error_format(&warning, "%.*s", (int)strcspn(line, "\n"), line);
        r = sd_bus_message_append(reply, "s", warning.text);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(reply);
}

void manager_object_set_warnings(ManagerObject *object, char *lines) {
    _cleanup_free_ char *before = object->warnings;

    object->warnings = lines;
    if (object->slot && strcmp(before ?: "", lines) != 0)
        sd_bus_emit_properties_changed(sd_bus_slot_get_bus(object->slot), ROOT_PATH, MANAGER_INTERFACE,
                                       "Warnings", NULL);
}

static const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    CONSTANT_PROPERTY("Version", "s", get_version),
    CHANGING_PROPERTY("Warnings", "as", get_warnings),
    SD_BUS_METHOD("Sync", NULL, NULL, method_sync, LEFT_TO_POLICY),
    SD_BUS_METHOD("Reload", NULL, NULL, method_reload, LEFT_TO_POLICY),
    SD_BUS_VTABLE_END,
};

int manager_object_new(sd_bus *bus, const ManagerActions *actions, ManagerObject **ret_object) {
    _cleanup_free_ ManagerObject *object = calloc(1, sizeof(*object));
    int r;

    if (!object)
        return -ENOMEM;
    object->actions = *actions;
    /* A reload decides which devices later calls meet. A slow disk need not hold up anything. */
    object->reloads.hold_later_calls = true;
    r = call_gate_open(bus);
    if (r < 0)
        return r;
    r = sd_bus_add_object_manager(bus, NULL, ROOT_PATH);
    if (r < 0)
        return r;
    r = sd_bus_add_object_vtable(bus, &object->slot, ROOT_PATH, MANAGER_INTERFACE, vtable, object);
    if (r < 0)
        return r;
    *ret_object = TAKE(object);
    return 0;
}

void manager_object_close(ManagerObject *object) {
    call_gate_close();
    object->slot = sd_bus_slot_unref(object->slot);
}

void manager_object_free(ManagerObject *object) {
    if (!object)
        return;
    manager_object_close(object);
    free(object->warnings);
    free(object);
}
