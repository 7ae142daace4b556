/* SPDX-License-Identifier: MIT */
#include "bring-up-keys.h"

#include <errno.h>

#include "chip-names.h"
#include "wiring.h"

static int read_wiring(const Document *doc, const Node *group, DeviceConfig *device) {
    const Node *pixels = node_find(group, "pixels"), *sync = node_find(group, "sync");
    const char *pixels_name = NULL, *sync_name = NULL;
    bool square = false;
    int r = document_read_string(doc, pixels, &pixels_name);

    if (r < 0)
        return r;
    r = document_read_string(doc, sync, &sync_name);
    if (r < 0)
        return r;
    r = document_read_bool(doc, node_find(group, "square_pixels"), &square);
    if (r < 0)
        return r;

    if (wiring_add_pixels(&device->wiring, pixels_name, doc->error) < 0)
        return document_locate(doc, pixels);
    if (wiring_add_sync(&device->wiring, sync_name, doc->error) < 0)
        return document_locate(doc, sync);
    if (square)
        device->wiring |= PROCAMP_SQUARE_PIXELS;
    return 0;
}

/* The key that a complaint about the wiring should point at. */
static const Node *wiring_key(const Node *group, unsigned wiring) {
    if (wiring & ~(unsigned)(PROCAMP_SYNC_PINS | PROCAMP_SQUARE_PIXELS))
        return node_find(group, "pixels");
    return node_find(group, wiring & PROCAMP_SYNC_PINS ? "sync" : "square_pixels");
}

/* Square pixels leave only some standards. */
static int check_default_standard(const Document *doc, const Node *group, DeviceConfig *device) {
    Value *standard = &device->defaults.of[PROCAMP_OUTPUT_STANDARD];
    procamp_image *image;
    ValueSpec spec;

    if (!value_is_set(*standard))
        return 0;
    if (procamp_image_new(device->chip, &image) < 0)
        return error_no_memory(doc->error);
    procamp_image_plan_start(image, device->wiring);
    spec = setting_spec(device->chip, PROCAMP_OUTPUT_STANDARD, setting_range(image, PROCAMP_OUTPUT_STANDARD));
    procamp_image_free(image);

    if (value_check(&spec, standard, doc->error) < 0)
        return document_fail(doc, node_find(group, "defaults"), "with square pixels, %s", doc->error->text);
    return 0;
}

int bring_up_keys_read(const Document *doc, const Node *group, DeviceConfig *device) {
    const Node *bring_up = node_find(group, "bring_up");
    const char *problem;
    int r = document_read_bool(doc, bring_up, &device->bring_up);

    if (r < 0)
        return r;
    r = read_wiring(doc, group, device);
    if (r < 0)
        return r;
    if (!device->bring_up && device->wiring)
        return document_fail(doc, wiring_key(group, device->wiring),
                             "this key has no effect without bring_up = true");
    if (!device->bring_up)
        return 0;

    problem = procamp_chip_start_problem(device->chip, 0);
    if (problem)
        return document_fail(doc, bring_up, "bring_up cannot start an %s: %s. Give it an init_script instead",
                             chip_label(device->chip).text, problem);
    if (wiring_check(device->chip, device->wiring, doc->error) < 0)
        return document_locate(doc, wiring_key(group, device->wiring));
    return check_default_standard(doc, group, device);
}
