/* SPDX-License-Identifier: MIT */
/* The field that shows a setting's value, and takes a typed one on Enter or when the focus leaves it. */
#pragma once

#include <gtk/gtk.h>

typedef void (*ReadingTyped)(gpointer data, const char *typed);

GtkWidget *reading_new(int width_chars, ReadingTyped on_typed, gpointer data);

/* Does not disturb what the user is typing. */
void reading_show(GtkWidget *widget, const char *text);
