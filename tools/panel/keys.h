/* SPDX-License-Identifier: MIT */
/* The keyboard: shortcuts, and moving from line to line with Up and Down. */
#pragma once

#include <gtk/gtk.h>

/* `keys` is as in "<Control>q|Escape". It acts while the focus is in `widget`, if no child takes it first. */
void keys_bind(GtkWidget *widget, const char *keys, GCallback action, gpointer data);

/* The same, but before any child can take it. */
void keys_capture(GtkWidget *widget, const char *keys, GCallback action, gpointer data);

/* A box for one setting or preset, which lights up while it has the focus. */
GtkWidget *keys_line_new(void);

/* Makes Up and Down stop at this widget of a line. */
void keys_add_stop(GtkWidget *widget);
void keys_remove_stop(GtkWidget *widget);

/* Makes Up and Down move between the stops in a window, so that they never change a value. */
void keys_walk_lines(GtkWindow *window);
