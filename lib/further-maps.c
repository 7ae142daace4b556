/* SPDX-License-Identifier: MIT */
/* An ADV728x's deinterlacer (VPP) and MIPI transmitter (CSI), whose writes must come in one order. */
#include "planner.h"

#define POWER 0x0f
#define POWER_BITS 0x24

/* clang-format off */

#define VPP_WRITES(ra3, r5b, r55) {VPP(0xa3), 0xff, ra3}, {VPP(0x5b), 0xff, r5b}, {VPP(0x55), 0xff, r55}

/* Progressive video has twice the bit rate, and so other times on the lane. The transmitter ends up on. */
#define CSI_WRITES(r1, r2, r3, r4, r5, r6, r7, r8)                                                          \
    {CSI(0x01), 0xff, r1}, {CSI(0x02), 0xff, r2}, {CSI(0x03), 0xff, r3}, {CSI(0x04), 0xff, r4},             \
    {CSI(0x05), 0xff, r5}, {CSI(0x06), 0xff, r6}, {CSI(0x07), 0xff, r7}, {CSI(0x08), 0xff, r8}, {CSI(0x00), 0xff, 0}

/* A deinterlacer that has no address has not been turned on. */
#define OFF(...) {"off", BITS({VPP(0x55), 0x80, 0x00}), BITS(VPP_WRITES(0x70, 0x80, 0x00), ##__VA_ARGS__), \
                  .or_else = BITS({VPP_ADDRESS, 0xff, 0})}
#define ON(...)  {"on",  BITS({VPP(0x55), 0x80, 0x80}), BITS(VPP_WRITES(0x00, 0x00, 0x80), ##__VA_ARGS__)}

const struct control_row deinterlace_parallel = {.choices = CHOICES(OFF(), ON())};

const struct control_row deinterlace_mipi = {
    .choices = CHOICES(OFF(CSI_WRITES(0x18, 0x18, 0x30, 0x20, 0x28, 0x40, 0x58, 0x30)),
                       ON(CSI_WRITES(0x20, 0x28, 0x38, 0x30, 0x30, 0x80, 0x70, 0x50), {CSI(0x1d), 0xff, 0x80})),
};

static const uint16_t vpp_order[] = {VPP(0xa3), VPP(0x5b), VPP(0x55)};

static const struct bits lane_power[] = {
    {CSI(0xde), 0xff, 0x02}, {CSI(0xd2), 0xff, 0xf7}, {CSI(0xd8), 0xff, 0x65}, {CSI(0xe0), 0xff, 0x09},
    {CSI(0x2c), 0xff, 0x00}, {0}};

/* clang-format on */

static struct bits address_assignment(const procamp_image *image, unsigned map) {
    return (struct bits){map == PROCAMP_VPP_MAP ? VPP_ADDRESS : CSI_ADDRESS, 0xff,
                         (uint8_t)(procamp_wiring_address(image->wiring, map) << 1)};
}

bool procamp_image_stand_in(const procamp_image *image, uint16_t first, size_t count, uint8_t *ret_data) {
    if (!procamp_image_address_of(image, first) ||
        image_holds(image, address_assignment(image, first & 0xff00U)))
        return false;
    for (size_t i = 0; i < count; i++) {
        ret_data[i] = 0;
        FOREACH_BITS(known, image->chip->family->reset_values)
            if (known->reg == chip_slot(image->chip, (uint16_t)(first + i)))
                ret_data[i] = known->value;
    }
    return true;
}

bool procamp_image_map_is_elsewhere(const procamp_image *image, uint16_t reg) {
    struct bits ours = address_assignment(image, reg & 0xff00U);

    return procamp_image_address_of(image, reg) && image->known[ours.reg] && image->bytes[ours.reg] != 0 &&
           !image_holds(image, ours);
}

static void append(Planner *p, struct bits bits) {
    write_list_append(&p->writes, STAGE_LAST, bits);
}

static void append_result(Planner *p, unsigned slot) {
    append(p, (struct bits){(uint16_t)slot, 0xff, write_list_result(&p->further, p->image, slot)});
}

static void append_deinterlacer(Planner *p) {
    append(p, address_assignment(p->image, PROCAMP_VPP_MAP));
    for (size_t i = 0; i < ELEMENTSOF(vpp_order); i++)
        append_result(p, vpp_order[i]);
}

static void append_lane_times(Planner *p) {
    for (unsigned slot = CSI(0x01); slot <= CSI(0x08); slot++)
        append_result(p, slot);
}

static void append_transmitter_start(Planner *p) {
    FOREACH_BITS(bits, lane_power)
        append(p, *bits);
    if (write_list_has(&p->further, CSI(0x1d)))
        append_result(p, CSI(0x1d));
    append_result(p, CSI(0x00));
}

void plan_further_maps_at_start(Planner *p) {
    bool has_deinterlacer = p->further.n > 0;

    if (has_deinterlacer)
        append_deinterlacer(p);
    if (!procamp_chip_has_transmitter(p->image->chip))
        return;
    append(p, address_assignment(p->image, PROCAMP_CSI_MAP));
    if (has_deinterlacer)
        append_lane_times(p);
    write_list_merge(&p->further, STAGE_VALUES, (struct bits){CSI(0x00), 0xff, 0x00});
    append_transmitter_start(p);
}

void plan_further_maps(Planner *p) {
    struct bits power = {POWER, POWER_BITS};

    if (p->further.n == 0)
        return;
    if (!procamp_chip_has_transmitter(p->image->chip)) {
        append_deinterlacer(p);
        return;
    }

    /* The claim keeps a plan that is cut short from leaving the chip asleep. */
    footprint_add(&p->image->claimed, power);
    power.value = POWER_BITS & write_list_result(&p->writes, p->image, POWER);
    if (!p->image->known[POWER] && !write_list_has(&p->writes, POWER))
        power.value = 0x04;

    append(p, (struct bits){POWER, POWER_BITS, POWER_BITS});
    append(p, address_assignment(p->image, PROCAMP_CSI_MAP));
    append(p, (struct bits){CSI(0x00), 0xff, 0x80});
    append_deinterlacer(p);
    append_lane_times(p);
    append(p, power);
    append_transmitter_start(p);
}
