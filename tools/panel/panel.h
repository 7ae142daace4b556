/* SPDX-License-Identifier: MIT */
/* The parts of the window. Each follows its proxies for as long as its widget lives. */
#pragma once

#include <gtk/gtk.h>

#include "bus-names.h"
#include "history.h"
#include "proxies.h"

/* `device` is the name of the device to show first, or NULL. */
GtkWindow *window_new(GDBusObjectManager *manager, const char *device, gboolean fullscreen);
void style_install(void);

GtkWidget *page_new(PaObject *object, History *history);
GtkWidget *summary_new(PaObject *object);
GtkWidget *presets_new(PaObject *object, History *history);
GtkWidget *scopes_new(PaObject *object);
GtkWidget *graph_new(PaDetect *detect, PaAutoLevel *level);

/* `name` and `description` are an entry of Device.Settings. The row's label joins `labels`, to line up. */
GtkWidget *row_new(PaObject *object, const char *name, GVariant *description, GtkSizeGroup *labels,
                   History *history);
