/* SPDX-License-Identifier: MIT */
#include "manager-object.h"

#include "interface.h"

static int check_room(const Waiters *waiters, sd_bus_error *error) {
    if (waiters->n == ELEMENTSOF(waiters->list))
        return sd_bus_error_setf(error, ERROR_BUSY, "%zu such calls are already waiting. Try again shortly.",
                                 waiters->n);
    return 0;
}

static int answer_later(Waiters *waiters, sd_bus_message *call, uint64_t generation) {
    waiters->list[waiters->n++] = (Waiter){sd_bus_message_ref(call), generation};
    return 1;
}

static void answer(Waiters *waiters, uint64_t generation, const Error *failure) {
    size_t kept = 0;

    for (size_t i = 0; i < waiters->n; i++) {
        Waiter waiter = waiters->list[i];

        if (waiter.generation > generation) {
            waiters->list[kept++] = waiter;
            continue;
        }
        if (failure)
            sd_bus_reply_method_errorf(waiter.call, ERROR_IO, "%s", failure->text);
        else
            sd_bus_reply_method_return(waiter.call, NULL);
        sd_bus_message_unref(waiter.call);
    }
    waiters->n = kept;
}

void manager_object_saved(void *userdata, uint64_t generation, const Error *failure) {
    answer(&((Manager *)userdata)->syncs, generation, failure);
}

void manager_object_settled(Manager *manager) {
    answer(&manager->reloads, 0, NULL);
}

static int method_sync(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Manager *manager = userdata;
    int r = check_room(&manager->syncs, error);
    uint64_t generation;

    if (r < 0)
        return r;
    generation = store_flush(manager->store);
    return generation > 0 ? answer_later(&manager->syncs, call, generation)
                          : sd_bus_reply_method_return(call, NULL);
}

static int method_reload(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Manager *manager = userdata;
    int r = check_room(&manager->reloads, error);
    Error failure;

    if (r < 0)
        return r;
    if (manager_reload(manager, &failure) < 0)
        return sd_bus_error_set(error, ERROR_BAD_CONFIGURATION, failure.text);
    return manager->settling ? answer_later(&manager->reloads, call, 0)
                             : sd_bus_reply_method_return(call, NULL);
}

static int get_version(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", PACKAGE_VERSION);
}

static const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("Version", "s", get_version, 0, SD_BUS_VTABLE_PROPERTY_CONST),
    SD_BUS_METHOD("Sync", NULL, NULL, method_sync, LEFT_TO_POLICY),
    SD_BUS_METHOD("Reload", NULL, NULL, method_reload, LEFT_TO_POLICY),
    SD_BUS_VTABLE_END,
};

int manager_object_add(Manager *manager) {
    int r = sd_bus_add_object_manager(manager->bus, NULL, ROOT_PATH);

    return r < 0 ? r
                 : sd_bus_add_object_vtable(manager->bus, &manager->slot, ROOT_PATH, MANAGER_INTERFACE,
                                            vtable, manager);
}

void manager_object_remove(Manager *manager) {
    manager->slot = sd_bus_slot_unref(manager->slot);
}
