/* SPDX-License-Identifier: MIT */
/*
 * Keeps the ratio of CbScale to CrScale while the slider of Saturation moves. Device.Adjust keeps it too, but
 * would lose it in a drag that touches zero.
 */
#pragma once

#include "proxies.h"

typedef struct Trim {
    double tilt;   /* how far CbScale lies above the mean, as a share of the mean */
    double cb, cr; /* as the last move left them */
    gboolean moving;
} Trim;

/* Whether the setting is Saturation, on a chip where that is the mean of the two scales. */
gboolean trim_applies_to(PaObject *object, const char *name);

/* The scales for this saturation, as a floating `a{sv}`. Call trim_end_move() after the daemon's reply. */
GVariant *trim_begin_move(Trim *trim, PaObject *object, double saturation);
void trim_end_move(Trim *trim, PaObject *object);
