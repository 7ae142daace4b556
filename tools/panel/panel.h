/* SPDX-License-Identifier: MIT */
/* The parts of the window. Each follows its proxy for as long as its widget lives. */
#pragma once

#include <gtk/gtk.h>

#include "bus-names.h"
#include "proxies.h"

/* `complaint` is the label that shows why a call failed. */
GtkWidget *page_new(PaObject *object);
GtkWidget *slider_new(PaPicture *picture, const char *control, GtkLabel *complaint);
GtkWidget *presets_new(PaPresets *proxy, GtkLabel *complaint);
GtkWidget *graph_new(PaDetect *detect, PaAutoLevel *level);

/* Finishes any call on a proxy, and shows or clears the complaint. */
gboolean call_finish(GObject *proxy, GAsyncResult *result, GtkLabel *complaint);

/* The same as a callback, for a call whose data is a new reference to the label. */
void on_call_done(GObject *proxy, GAsyncResult *result, gpointer complaint);
