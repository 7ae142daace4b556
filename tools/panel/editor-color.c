/* SPDX-License-Identifier: MIT */
/* The editor of a colour: a slider each for Y, Cb and Cr. */
#include "row.h"

/* Chips keep as few as four bits of a part, and would round a smaller step away. */
#define KEY_STEP 16

enum {
    PART_Y,
    PART_CB,
    PART_CR,
    PART_COUNT
};
enum {
    CAPTION_COLUMN,
    SLIDER_COLUMN
};

static GtkRange *slider_of(GtkWidget *editor, int part) {
    return GTK_RANGE(gtk_grid_get_child_at(GTK_GRID(editor), SLIDER_COLUMN, part));
}

static void on_moved(GtkWidget *slider, Row *row) {
    GtkWidget *editor = gtk_widget_get_parent(slider);
    guchar parts[PART_COUNT];

    for (int part = 0; part < PART_COUNT; part++)
        parts[part] = (guchar)gtk_range_get_value(slider_of(editor, part));
    row_send(row, g_variant_new("(yyy)", parts[PART_Y], parts[PART_CB], parts[PART_CR]));
}

static GtkWidget *create(Row *row) {
    static const char *const captions[PART_COUNT] = {"Y", "Cb", "Cr"};
    GtkWidget *editor = g_object_new(GTK_TYPE_GRID, "margin-start", EDITOR_MARGIN, NULL);

    for (int part = 0; part < PART_COUNT; part++) {
        GtkWidget *caption = g_object_new(GTK_TYPE_LABEL, "label", captions[part], "xalign", 0.0, NULL);
        GtkWidget *slider = slider_new(row);

        gtk_widget_set_size_request(slider, -1, -1);
        gtk_range_set_range(GTK_RANGE(slider), 0, G_MAXUINT8);
        gtk_range_set_increments(GTK_RANGE(slider), KEY_STEP, 2 * KEY_STEP);
        gtk_label_set_mnemonic_widget(GTK_LABEL(caption), slider);
        gtk_grid_attach(GTK_GRID(editor), caption, CAPTION_COLUMN, part, 1, 1);
        gtk_grid_attach(GTK_GRID(editor), slider, SLIDER_COLUMN, part, 1, 1);
        g_signal_connect(slider, "value-changed", G_CALLBACK(on_moved), row);
    }
    return editor;
}

static void show(GtkWidget *editor, GVariant *description, GVariant *value) {
    for (int part = 0; part < PART_COUNT; part++) {
        guchar level;

        g_variant_get_child(value, (gsize)part, "y", &level);
        gtk_range_set_value(slider_of(editor, part), level);
    }
}

static char *format(GVariant *description, GVariant *value) {
    guchar y, cb, cr;

    g_variant_get(value, "(yyy)", &y, &cb, &cr);
    return g_strdup_printf("%d,%d,%d", y, cb, cr);
}

static GVariant *parse(GVariant *description, const char *typed, char **ret_message) {
    g_auto(GStrv) words = g_regex_split_simple("[ ,]+", typed, 0, 0);
    gboolean is_good = g_strv_length(words) == PART_COUNT;
    guint64 parts[PART_COUNT];

    for (int part = 0; is_good && part < PART_COUNT; part++)
        is_good = g_ascii_string_to_unsigned(words[part], 10, 0, G_MAXUINT8, &parts[part], NULL);
    if (!is_good) {
        *ret_message = g_strdup("A colour takes Y, Cb and Cr, each from 0 to 255, such as 16, 128, 128.");
        return NULL;
    }
    return g_variant_new("(yyy)", (guchar)parts[PART_Y], (guchar)parts[PART_CB], (guchar)parts[PART_CR]);
}

const EditorType color_editor = {
    .name = "colour", .create = create, .show = show, .format = format, .parse = parse, .width_chars = 11};
