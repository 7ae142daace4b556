/* SPDX-License-Identifier: MIT */
/*
 * What a row and its editor know of each other. The row talks to the daemon. The editor is the slider, switch
 * or other widget that suits the setting's type. A `description` is the setting's entry in Device.Settings.
 */
#pragma once

#include <gtk/gtk.h>

/* Lines an editor up with the trough of a slider. */
#define EDITOR_MARGIN 10

typedef struct Row Row;

typedef struct EditorType {
    const char *name; /* the `type` in a description */
    GtkWidget *(*create)(Row *row);
    void (*show)(GtkWidget *editor, GVariant *description, GVariant *value);

    /* These two are NULL if the editor itself shows the value. parse() gives a value, or else a message. */
    char *(*format)(GVariant *description, GVariant *value);
    GVariant *(*parse)(GVariant *description, const char *typed, char **ret_message);
    int width_chars; /* of what format() gives */
} EditorType;

extern const EditorType number_editor, switch_editor, choice_editor, color_editor;

/* Sends a value that the user chose, and takes it if it is floating. Does nothing when show() causes it. */
void row_send(Row *row, GVariant *value);

/* The same for the place of a slider, which moves Saturation without changing the trim of its scales. */
void row_slide(Row *row, double number);

/* While the user holds the editor, the daemon's values do not move it. */
void row_set_held(Row *row, gboolean held);

/* The value of a number at which it leaves the picture alone. */
double row_get_neutral(const Row *row);

/* A slider for an editor. It holds the row during a drag, and ignores the mouse wheel. */
GtkWidget *slider_new(Row *row);
