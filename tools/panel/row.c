/* SPDX-License-Identifier: MIT */
/*
 * One setting: its label, editor, reading, Reset button, and the pin that shows that it is saved. A row has
 * one call under way at most, sends the newest value when that returns, and leaves the editor alone while the
 * user has it.
 */
#include "row.h"

#include <math.h>

#include "descriptions.h"
#include "keys.h"
#include "panel.h"
#include "procamp-private.h"
#include "reading.h"
#include "trim.h"

#define UNSET_KEYS "<Shift>Delete|<Shift>BackSpace"

struct Row {
    GtkWidget *widget; /* owns the row */
    GtkWidget *editor, *reading, *reset, *pin;
    const EditorType *type;
    PaObject *object;
    History *history;
    char *name, *label;
    GVariant *unsent;     /* the newest value, while it waits for the call under way */
    gboolean wants_unset; /* the same, for an unset */
    gboolean unsent_keeps_trim, held, calling, showing;
    Trim trim;
};

static const EditorType *const editor_types[] = {&number_editor, &switch_editor, &choice_editor,
                                                 &color_editor};

static Row *row_of(gpointer widget) {
    return g_object_get_data(widget, "row");
}

static void row_free(gpointer data) {
    Row *row = data;

    g_object_unref(row->object);
    g_free(row->name);
    g_free(row->label);
    g_clear_pointer(&row->unsent, g_variant_unref);
    g_free(row);
}

static const procamp_chip *chip_of(const Row *row) {
    return procamp_chip_find(pa_device_get_chip(pa_object_peek_device(row->object)));
}

/* PROCAMP_CONTROL_COUNT if the library knows no such control of the chip. */
static procamp_control control_of(const Row *row) {
    const procamp_chip *chip = chip_of(row);

    FOREACH_CONTROL(control)
        if (chip && procamp_chip_has(chip, control) && g_str_equal(procamp_control_name(control), row->name))
            return control;
    return PROCAMP_CONTROL_COUNT;
}

/* What a number reads as once it is set. The last code of a range can be a whole step short of its end. */
static double nearest_code(const Row *row, double number) {
    procamp_control control = control_of(row);
    procamp_image *image;

    if (control == PROCAMP_CONTROL_COUNT || procamp_image_new(chip_of(row), &image) < 0)
        return number;
    procamp_image_assume_standard(image, pa_device_get_standard(pa_object_peek_device(row->object)));
    number = procamp_image_quantize(image, control, number);
    procamp_image_free(image);
    return number;
}

static gboolean is_at_default(const Row *row, GVariant *description, GVariant *value) {
    g_autoptr(GVariant) default_value = g_variant_lookup_value(description, "default", NULL);

    if (!default_value)
        return FALSE;
    if (g_variant_equal(value, default_value))
        return TRUE;
    if (!g_variant_is_of_type(value, G_VARIANT_TYPE_DOUBLE))
        return FALSE;
    /* Saturation is a mean, which can lie between two codes. */
    return fabs(number_of(value) - number_of(default_value)) < description_number(description, "step") / 2 ||
           number_of(value) == nearest_code(row, number_of(default_value));
}

static void show_reset(const Row *row, GVariant *description, GVariant *value) {
    if (is_at_default(row, description, value))
        gtk_widget_add_css_class(row->reset, "at-default");
    else
        gtk_widget_remove_css_class(row->reset, "at-default");
}

static gboolean is_saved(const Row *row) {
    return description_saving(row->object, row->name) == SAVING_SAVED;
}

/* While the chip is offline, only the pin works, so the keyboard goes to it instead of the editor. */
static void show_online(const Row *row, gboolean online) {
    for (GtkWidget *child = gtk_widget_get_first_child(row->widget); child != row->pin;
         child = gtk_widget_get_next_sibling(child))
        gtk_widget_set_sensitive(child, online);
    gtk_widget_set_focusable(row->pin, !online);
    if (online)
        keys_remove_stop(row->pin);
    else
        keys_add_stop(row->pin);
}

/* The description is read anew each time, because ranges and defaults change. */
static void refresh(GtkWidget *widget) {
    Row *row = row_of(widget);
    g_autoptr(GVariant) description = description_find(row->object, row->name);
    g_autoptr(GVariant) value = description_get_value(row->object, row->name);

    if (!description || !value)
        return;

    show_reset(row, description, value);
    /* A hidden pin keeps its room, so that the slider keeps its length. */
    gtk_widget_set_child_visible(row->pin, is_saved(row));
    show_online(row, pa_device_get_online(pa_object_peek_device(row->object)));
    if (row->reading) {
        g_autofree char *text = row->type->format(description, value);

        reading_show(row->reading, text);
    }
    if (row->held || row->calling)
        return;

    row->showing = TRUE;
    row->type->show(row->editor, description, value);
    row->showing = FALSE;
}

static void on_unset(Row *row);
static void send_value(Row *row, GVariant *value, gboolean keeps_trim);

static void on_answered(GtkWidget *widget) {
    Row *row = row_of(widget);
    g_autoptr(GVariant) unsent = g_steal_pointer(&row->unsent);

    row->calling = FALSE;
    trim_end_move(&row->trim, row->object);
    if (unsent)
        send_value(row, unsent, row->unsent_keeps_trim);
    else if (row->wants_unset)
        on_unset(row);
    refresh(widget);
}

static void make_change(Row *row, Change change) {
    change.before = snapshot_of_setting(row->object, row->name);
    change.done = on_answered;
    change.widget = row->widget;
    row->calling = TRUE;
    history_make_change(row->history, row->object, &change);
}

static void send_value(Row *row, GVariant *value, gboolean keeps_trim) {
    g_autoptr(GVariant) owned = g_variant_ref_sink(value);
    g_autofree char *what = g_strdup_printf("the change of %s", row->label);
    GVariant *values;

    if (row->showing)
        return;
    if (row->calling) {
        g_clear_pointer(&row->unsent, g_variant_unref);
        row->unsent = g_steal_pointer(&owned);
        row->unsent_keeps_trim = keeps_trim;
        row->wants_unset = FALSE;
        return;
    }
    if (keeps_trim && trim_applies_to(row->object, row->name))
        values = trim_begin_move(&row->trim, row->object, number_of(owned));
    else
        values = g_variant_new_parsed("{%s: %v}", row->name, owned);
    make_change(row, (Change){call_to_apply(values), .what = what, .merges = row->reading != NULL});
}

void row_send(Row *row, GVariant *value) {
    send_value(row, value, FALSE);
}

void row_slide(Row *row, double number) {
    send_value(row, g_variant_new_double(number), TRUE);
}

static void on_unset(Row *row) {
    g_autofree char *what = g_strdup_printf("the unsetting of %s", row->label);
    g_autofree char *news = g_strdup_printf("%s is no longer saved.", row->label);

    row->wants_unset = row->calling;
    if (row->calling || !is_saved(row))
        return;
    make_change(row,
                (Change){call_to_unset(g_variant_new_parsed("[%s]", row->name)), .what = what, .news = news});
}

void row_set_held(Row *row, gboolean held) {
    if (row->held == held)
        return;
    row->held = held;
    refresh(row->widget);
}

/* The daemon gives only the default, which the configuration may have moved away from neutral. */
double row_get_neutral(const Row *row) {
    procamp_control control = control_of(row);
    g_autoptr(GVariant) description = description_find(row->object, row->name);

    if (control != PROCAMP_CONTROL_COUNT)
        return procamp_chip_neutral(chip_of(row), control);
    return description_number(description, "default");
}

/* Sends even if the editor shows the default already: a value may be the mean of two that differ. */
static void on_reset(Row *row) {
    g_autoptr(GVariant) description = description_find(row->object, row->name);
    g_autoptr(GVariant) value = NULL;

    if (description && g_variant_lookup(description, "default", "*", &value))
        row_send(row, value);
}

static void on_typed(gpointer data, const char *typed) {
    Row *row = data;
    g_autoptr(GVariant) description = description_find(row->object, row->name);
    g_autofree char *message = NULL;
    GVariant *value;

    if (!description)
        return;
    value = row->type->parse(description, typed, &message);
    if (value)
        row_send(row, value);
    else
        history_show_error(row->history, message);
}

static const EditorType *find_editor_type(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(editor_types); i++)
        if (g_str_equal(editor_types[i]->name, name))
            return editor_types[i];
    return NULL;
}

static void add_pin(Row *row) {
    g_autoptr(GIcon) icon = g_themed_icon_new("view-pin-symbolic");

    /* GTK has this one built in, for a board without an icon theme. */
    g_themed_icon_append_name(G_THEMED_ICON(icon), "media-record-symbolic");
    row->pin = g_object_new(GTK_TYPE_BUTTON, "child", gtk_image_new_from_gicon(icon), "tooltip-text",
                            "Saved. Click to unset (Shift+Del)", "has-frame", FALSE, "valign",
                            GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(row->pin, "pin");
    g_signal_connect_swapped(row->pin, "clicked", G_CALLBACK(on_unset), row);
    keys_bind(row->editor, UNSET_KEYS, G_CALLBACK(on_unset), row);
    keys_bind(row->pin, UNSET_KEYS, G_CALLBACK(on_unset), row);
    gtk_box_append(GTK_BOX(row->widget), row->pin);
}

static void add_widgets(Row *row, const char *text, GtkSizeGroup *labels) {
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
    GtkBox *box = GTK_BOX(row->widget);

    row->editor = row->type->create(row);
    gtk_widget_set_hexpand(row->editor, TRUE);
    gtk_size_group_add_widget(labels, label);
    gtk_label_set_mnemonic_widget(GTK_LABEL(label), row->editor);
    gtk_box_append(box, label);
    gtk_box_append(box, row->editor);

    if (row->type->format) {
        row->reading = reading_new(row->type->width_chars, on_typed, row);
        gtk_accessible_update_property(GTK_ACCESSIBLE(row->reading), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
        gtk_box_append(box, row->reading);
    }

    row->reset =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "edit-undo-symbolic", "tooltip-text", "Reset (Del)",
                     "has-frame", FALSE, "focusable", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect_swapped(row->reset, "clicked", G_CALLBACK(on_reset), row);
    keys_bind(row->editor, "Delete|BackSpace", G_CALLBACK(on_reset), row);
    gtk_box_append(box, row->reset);
}

GtkWidget *row_new(PaObject *object, const char *name, GVariant *description, GtkSizeGroup *labels,
                   History *history) {
    const EditorType *type = find_editor_type(description_string(description, "type"));
    const char *label = description_string(description, "label");
    g_autoptr(GDBusInterface) proxy =
        g_dbus_object_get_interface(G_DBUS_OBJECT(object), description_string(description, "interface"));
    Row *row;

    if (!type || !proxy) {
        g_autofree char *text = g_strdup_printf("%s needs a newer procamp-panel.", name);

        return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, NULL);
    }

    row = g_new(Row, 1);
    *row = (Row){
        .widget = keys_line_new(),
        .type = type,
        .object = g_object_ref(object),
        .history = history,
        .name = g_strdup(name),
        .label = g_strdup(label),
    };
    g_object_set_data_full(G_OBJECT(row->widget), "row", row, row_free);
    add_widgets(row, label, labels);
    add_pin(row);

    g_signal_connect_object(proxy, "g-properties-changed", G_CALLBACK(refresh), row->widget,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(pa_object_peek_device(object), "g-properties-changed", G_CALLBACK(refresh),
                            row->widget, G_CONNECT_SWAPPED);
    refresh(row->widget);
    return row->widget;
}
