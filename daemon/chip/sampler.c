/* SPDX-License-Identifier: MIT */
#include "sampler.h"

#include "clock.h"

void sampler_init(Sampler *sampler, const DeviceConfig *config) {
    *sampler = (Sampler){.polls = config->poll && procamp_chip_luma_register(config->chip) >= 0};
}

bool sampler_follow(Sampler *sampler, procamp_image *image) {
    double rate = procamp_image_field_rate(image);
    bool autodetects = procamp_image_autodetects(image);

    if (rate == sampler->selected_rate && autodetects == sampler->autodetects)
        return false;
    sampler->selected_rate = rate;
    sampler->autodetects = autodetects;
    procamp_image_assume_standard(image, "unknown");
    procamp_field_clock_start(&sampler->clock, clock_now(), rate, autodetects);
    return true;
}

bool sampler_measures_standard(const Sampler *sampler) {
    return sampler->polls && sampler->autodetects;
}

int sampler_read(Sampler *sampler, Link *link, procamp_image *image, Error *error) {
    const procamp_chip *chip = link->chip;
    struct procamp_field_clock *clock = &sampler->clock;
    uint8_t counter_mask = procamp_chip_counter_mask(chip);
    uint64_t begin = clock_now(), end;
    uint8_t bytes[2];
    int r;

    if (!sampler->polls)
        return procamp_field_clock_feed(clock, begin, begin, -1);

    r = link_read(link, (uint16_t)procamp_chip_luma_register(chip), bytes, counter_mask ? 2 : 1, error);
    if (r < 0)
        return r;
    end = clock_now();
    if (!procamp_field_clock_feed(clock, begin, end, counter_mask ? bytes[1] & counter_mask : -1))
        return 0;

    /* The chip's autodetection tells only these two apart. */
    if (sampler->autodetects && clock->mode == PROCAMP_FIELD_LOCKED)
        procamp_image_assume_standard(image, clock->rate == PROCAMP_RATE_625 ? "pal" : "ntsc");

    link->statistics->fields++;
    if (sampler->sample.field > 0)
        link->statistics->missed_fields += clock->field - sampler->sample.field - 1;
    sampler->sample = (Sample){clock->field, end, bytes[0]};
    return 1;
}

const char *sampler_lock_name(const Sampler *sampler) {
    if (!sampler->polls)
        return "off";
    return sampler->clock.mode == PROCAMP_FIELD_LOCKED ? "counter" : "timer";
}
