/* SPDX-License-Identifier: MIT */
/*
 * Makes each change on the daemon, says at the foot of the window how it went, and remembers how to undo it.
 * It lives as long as the program, so an undo outlasts a change of device and a restart of the daemon.
 */
#pragma once

#include <gtk/gtk.h>

#include "proxies.h"
#include "snapshot.h"

typedef struct History History;

/* The history takes the arguments if they are floating. */
typedef struct Call {
    const char *interface, *method; /* static strings */
    GVariant *arguments;
} Call;

typedef struct Change {
    Call call, undo;
    const char *what; /* completes "Undo ..." */
    Snapshot *before; /* in place of `undo`, for a change of settings; the history takes it */

    /* The rest is optional. */
    const char *news;                /* to show when it has worked */
    gboolean merges;                 /* a quick run of changes with the same `what` is undone as one */
    void (*done)(GtkWidget *widget); /* called after the reply, good or bad */
    GtkWidget *widget;
} Change;

History *history_new(GDBusConnection *bus);

/* The message and the Undo button. */
GtkWidget *history_get_bar(const History *history);

/* Undo acts only on the device that is on show. NULL for none. */
void history_set_device(History *history, PaObject *object);

void history_make_change(History *history, PaObject *object, const Change *change);
void history_undo(History *history);
void history_show_error(History *history, const char *message);
void history_clear_error(History *history);
void history_show_call_error(History *history, GError *error);
