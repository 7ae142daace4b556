/* SPDX-License-Identifier: MIT */
/* Makes the theme compact enough for a 720x480 screen. */
#include "panel.h"

/*
 * The padding in full screen keeps everything clear of a television's overscan. Lists have no shadow, which
 * would be a black frame on a board without a compositor.
 */
static const char css[] =
    ".frame-of-panel { padding: 6px 8px; }"
    ".frame-of-panel.overscan { padding: 16px 26px; }"
    "button { min-height: 22px; min-width: 22px; padding: 1px 8px; }"
    "button.image-button { padding: 1px 2px; }"
    "stackswitcher > button.text-button { min-width: 48px; }"
    "entry { min-height: 24px; padding: 0 6px; }"
    "entry.reading { font-feature-settings: 'tnum'; }"
    "entry.reading:not(:focus-within):not(:hover) { background: none; border-color: transparent; }"
    "scale { padding: 7px 10px; }"
    "scale.marks-after { padding: 9px 10px 0; }"
    "scale > marks.bottom { margin: 3px 0 0; }"
    "scale > marks > mark > indicator { min-width: 2px; min-height: 6px; }"
    "scale > trough > slider { min-width: 14px; min-height: 14px; margin: -6px; border: none; border-radius: "
    "50%;"
    "                          background: #3584e4; box-shadow: 0 0 0 1px alpha(white, "
    "0.5); }"
    "scale > trough > slider:disabled { background: gray; }"
    "switch slider { min-height: 20px; min-width: 20px; }"
    ".line { min-height: 26px; padding: 1px 2px 1px 8px; border-radius: 5px; }"
    ".line:focus-within { background: alpha(@theme_selected_bg_color, 0.18); }"
    ".roomy .line { min-height: 38px; }"
    ".at-default:not(:hover) { opacity: 0.25; }"
    "button.pin { min-width: 16px; padding: 1px 0; }"
    "popover > contents { box-shadow: none; border-radius: 0; }"
    ".small { font-size: 85%; }"
    ".deleted { text-decoration-line: line-through; }"
    ".notice { padding: 4px 8px; border-radius: 5px; background: alpha(@warning_color, 0.2); }"
    ".failure { padding: 4px 8px; border-radius: 5px; background: #c01c28; color: white; }";

void style_install(void) {
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    g_autoptr(GBytes) bytes = g_bytes_new_static(css, sizeof(css) - 1);

#if GTK_CHECK_VERSION(4, 12, 0)
    gtk_css_provider_load_from_bytes(provider, bytes);
#else
    gtk_css_provider_load_from_data(provider, g_bytes_get_data(bytes, NULL), -1);
#endif
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}
