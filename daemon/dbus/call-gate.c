/* SPDX-License-Identifier: MIT */
/*
 * A call that could overtake an earlier one of the same client is held, and goes back into sd-bus's read
 * queue when its turn has come. Handlers therefore never see a call early.
 */
#include "call-gate.h"

#include <errno.h>
#include <string.h>

#include "interface.h"
#include "text.h"

typedef struct Call {
    TAILQ_ENTRY(Call) next;
    sd_bus_message *message;
    bool is_requeued;
} Call;

typedef TAILQ_HEAD(Calls, Call) Calls;

static Calls running = TAILQ_HEAD_INITIALIZER(running);
static Calls held = TAILQ_HEAD_INITIALIZER(held); /* oldest first */
static unsigned n_held;

static int calls_add(Calls *calls, sd_bus_message *message) {
    Call *call = calloc(1, sizeof(*call));

    if (!call)
        return -ENOMEM;
    call->message = sd_bus_message_ref(message);
    TAILQ_INSERT_TAIL(calls, call, next);
    return 0;
}

static Call *calls_find(const Calls *calls, const sd_bus_message *message) {
    Call *call;

    TAILQ_FOREACH(call, calls, next)
        if (call->message == message)
            return call;
    return NULL;
}

static void calls_remove(Calls *calls, Call *call) {
    TAILQ_REMOVE(calls, call, next);
    sd_bus_message_unref(call->message);
    free(call);
}

static bool changes_something(sd_bus_message *call) {
    const char *interface = sd_bus_message_get_interface(call);

    if (sd_bus_message_is_method_call(call, PROPERTIES_INTERFACE, "Set"))
        return true;
    if (sd_bus_message_is_method_call(call, DETECT_INTERFACE, "ReadFields") ||
        sd_bus_message_is_method_call(call, PRESETS_INTERFACE, "Read"))
        return false;
    return interface && text_after(interface, BUS_NAME ".");
}

/* The other changes join a queue, the chip's or the reloader's, which keeps their order by itself. */
static bool acts_at_once(sd_bus_message *call) {
    return sd_bus_message_is_method_call(call, PRESETS_INTERFACE, NULL) ||
           sd_bus_message_is_method_call(call, MANAGER_INTERFACE, "Sync");
}

static bool share_object(sd_bus_message *a, sd_bus_message *b) {
    return strcmp(sd_bus_message_get_path(a), sd_bus_message_get_path(b)) == 0;
}

static bool is_for_manager(sd_bus_message *call) {
    return strcmp(sd_bus_message_get_path(call), ROOT_PATH) == 0;
}

/* Devices do not wait for each other, so that a stuck one holds up no other. */
static bool order_matters(sd_bus_message *a, sd_bus_message *b) {
    if (strcmp(sd_bus_message_get_sender(a) ?: "", sd_bus_message_get_sender(b) ?: "") != 0)
        return false;
    return share_object(a, b) || is_for_manager(a) || is_for_manager(b);
}

static bool must_wait(sd_bus_message *message) {
    const Call *earlier;

    TAILQ_FOREACH(earlier, &held, next) {
        if (earlier->message == message)
            break;
        if (order_matters(earlier->message, message))
            return true;
    }
    TAILQ_FOREACH(earlier, &running, next)
        if (order_matters(earlier->message, message) &&
            (acts_at_once(message) || !share_object(earlier->message, message)))
            return true;
    return false;
}

static void requeue_ready_calls(void) {
    Call *call;

    TAILQ_FOREACH(call, &held, next) {
        sd_bus *bus = sd_bus_message_get_bus(call->message);

        if (!call->is_requeued && !must_wait(call->message))
            call->is_requeued = sd_bus_enqueue_for_read(bus, call->message) >= 0;
    }
}

static int hold(sd_bus_message *message, sd_bus_error *error) {
    int r;

    if (n_held == PENDING_MAX)
        return sd_bus_error_setf(error, ERROR_BUSY,
                                 "%d calls are already waiting for earlier ones. Try again shortly.",
                                 PENDING_MAX);
    r = calls_add(&held, message);
    if (r < 0)
        return r;
    n_held++;
    return 1;
}

/* The call before it may have begun to run since it was requeued, so it is judged again. */
static int readmit(Call *call) {
    call->is_requeued = false;
    if (must_wait(call->message))
        return 1;
    calls_remove(&held, call);
    n_held--;
    requeue_ready_calls();
    return 0;
}

/* Returns 0 to let the message through to its handler. */
static int on_message(sd_bus_message *message, void *userdata, sd_bus_error *error) {
    Call *call;

    if (!sd_bus_message_is_method_call(message, NULL, NULL))
        return 0;
    /* Anyone may read, and the bus does not limit calls that expect no reply. */
    if (!changes_something(message) && !sd_bus_message_get_expect_reply(message))
        return 1;
    /* An undo reads a preset between two edits of it, so that one read keeps its place. */
    if (!changes_something(message) && !sd_bus_message_is_method_call(message, PRESETS_INTERFACE, "Read"))
        return 0;

    call = calls_find(&held, message);
    if (call)
        return readmit(call);
    if (must_wait(message))
        return hold(message, error);
    return 0;
}

int call_gate_open(sd_bus *bus) {
    return sd_bus_add_filter(bus, NULL, on_message, NULL);
}

void call_gate_close(void) {
    for (Call *call = TAILQ_FIRST(&held), *following; call; call = following) {
        following = TAILQ_NEXT(call, next);
        /* One that is back in the read queue gets its error from there. */
        if (!call->is_requeued)
            sd_bus_reply_method_errorf(call->message, ERROR_OFFLINE, "procampd is stopping.");
        calls_remove(&held, call);
    }
    n_held = 0;
}

int call_gate_begin(sd_bus_message *call) {
    return calls_add(&running, call);
}

void call_gate_end(sd_bus_message *call) {
    calls_remove(&running, calls_find(&running, call));
    requeue_ready_calls();
}
