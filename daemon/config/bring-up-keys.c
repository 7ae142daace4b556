/* SPDX-License-Identifier: MIT */
#include "bring-up-keys.h"

#include <errno.h>

#include "wiring.h"

typedef struct AddressText {
    char text[8];
} AddressText;

static int read_address(const Document *doc, const Node *node, AddressText *buffer, const char **ret_text) {
    unsigned address = 0;
    int r = document_read_unsigned(doc, node, UINT8_MAX, &address);

    snprintf(buffer->text, sizeof(buffer->text), "%u", address);
    *ret_text = node ? buffer->text : NULL;
    return r;
}

static int read_wiring(const Document *doc, const Node *group, DeviceConfig *device) {
    WiringWords words = {0};
    const struct {
        const char *key, **text;
    } names[] = {{"pixels", &words.pixels},
                 {"sync", &words.sync},
                 {"pixel_bus", &words.pixel_bus},
                 {"composite_dacs", &words.composite_dacs}};
    AddressText csi, vpp;
    const char *key;
    bool square = false;
    int r = document_read_bool(doc, node_find(group, "square_pixels"), &square);

    for (size_t i = 0; r >= 0 && i < ELEMENTSOF(names); i++)
        r = document_read_string(doc, node_find(group, names[i].key), names[i].text);
    if (r >= 0)
        r = read_address(doc, node_find(group, "csi_address"), &csi, &words.csi_address);
    if (r >= 0)
        r = read_address(doc, node_find(group, "vpp_address"), &vpp, &words.vpp_address);
    if (r < 0)
        return r;

    words.square_pixels = square ? "" : NULL;
    if (wiring_read(device->chip, &words, device->bring_up, &device->wiring, &key, doc->error) < 0)
        return document_locate(doc, node_find(group, key) ?: group);
    return 0;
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
    int r = document_read_bool(doc, node_find(group, "bring_up"), &device->bring_up);

    if (r < 0)
        return r;
    r = read_wiring(doc, group, device);
    if (r < 0)
        return r;
    if (values_have(&device->defaults, PROCAMP_DEINTERLACE) &&
        !device_config_offers(device, PROCAMP_DEINTERLACE))
        return document_fail(doc, node_find(group, "defaults"), "there is no Deinterlace%s",
                             setting_absence_hint(device->chip, PROCAMP_DEINTERLACE));
    if (!device->bring_up)
        return 0;
    return check_default_standard(doc, group, device);
}
