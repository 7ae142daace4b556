/* SPDX-License-Identifier: MIT */
#include "procamp-private.h"

bool procamp_fade_is_running(const struct procamp_fade *fade, uint64_t now) {
    return fade->duration > 0 && now < fade->start + fade->duration;
}

double procamp_fade_value(const struct procamp_fade *fade, double to, uint64_t now) {
    if (!procamp_fade_is_running(fade, now))
        return to;
    if (now <= fade->start)
        return fade->from;
    return fade->from + (to - fade->from) * (double)(now - fade->start) / (double)fade->duration;
}
