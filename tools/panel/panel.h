/* SPDX-License-Identifier: MIT */
/* The parts of the window. Each follows its proxy for as long as its widget lives. */
#pragma once

#include <gtk/gtk.h>

#include "bus-names.h"
#include "proxies.h"

GtkWidget *page_new(PaObject *object);
GtkWidget *graph_new(PaDetect *detect, PaAutoLevel *level);

/* `error_label` shows why a call failed. */
GtkWidget *presets_new(PaPresets *proxy, GtkLabel *error_label);

/* `name` and `description` are an entry of Device.Settings. The row's label joins `labels`, to line up. */
GtkWidget *row_new(PaObject *object, const char *name, GVariant *description, GtkSizeGroup *labels,
                   GtkLabel *error_label);

/* Finishes any call on a proxy, and shows its error or clears the last one. */
void call_finish(GObject *proxy, GAsyncResult *result, GtkLabel *error_label);

/* The same as a callback, for a call whose data is a new reference to the label. */
void on_call_done(GObject *proxy, GAsyncResult *result, gpointer error_label);
