/* SPDX-License-Identifier: MIT */
#include "trim.h"

#include <math.h>

#include "descriptions.h"

gboolean trim_applies_to(PaObject *object, const char *name) {
    g_autoptr(GVariant) scale = description_find(object, "CbScale");

    return scale && g_str_equal(name, "Saturation");
}

static double scale_of(PaObject *object, const char *name) {
    g_autoptr(GVariant) value = description_get_value(object, name);

    if (!value)
        return 0;
    return number_of(value);
}

GVariant *trim_begin_move(Trim *trim, PaObject *object, double saturation) {
    g_autoptr(GVariant) description = description_find(object, "CbScale");
    double maximum = description_number(description, "maximum");
    double cb = scale_of(object, "CbScale"), cr = scale_of(object, "CrScale");

    /* Only after a change from elsewhere, or the rounding of each move would wear the ratio away. */
    if (cb != trim->cb || cr != trim->cr)
        trim->tilt = (cb - cr) / MAX(cb + cr, DBL_MIN);
    trim->moving = TRUE;

    saturation = MIN(saturation, maximum / (1 + fabs(trim->tilt)));
    return g_variant_new_parsed("{'CbScale': <%d>, 'CrScale': <%d>}",
                                MIN(saturation * (1 + trim->tilt), maximum),
                                MIN(saturation * (1 - trim->tilt), maximum));
}

void trim_end_move(Trim *trim, PaObject *object) {
    if (trim->moving)
        *trim = (Trim){trim->tilt, scale_of(object, "CbScale"), scale_of(object, "CrScale")};
}
