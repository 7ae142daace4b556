/* SPDX-License-Identifier: MIT */
#include "watch.h"

#define SHORTEST_SUSPEND_US (100 * MSEC)

Setting kernel_standard(const procamp_chip *chip) {
    return setting_exists(chip, PROCAMP_INPUT_STANDARD) ? PROCAMP_INPUT_STANDARD : PROCAMP_OUTPUT_STANDARD;
}

static bool lacks_node(const KernelWatch *watch) {
    return watch->picture->kernel_driver && !watch->sharing->has_node;
}

bool kernel_watch_begin_check(KernelWatch *watch) {
    Pages *pages = &watch->registers->link->pages;
    uint64_t time_suspended = clock_time_suspended();
    bool has_resumed = time_suspended > watch->time_suspended + SHORTEST_SUSPEND_US;
    bool page_has_moved = pages->has_moved;

    watch->time_suspended = MAX(watch->time_suspended, time_suspended);
    pages->has_moved = false;
    if (has_resumed && lacks_node(watch))
        picture_reclaim(watch->picture);
    return has_resumed || page_has_moved;
}

void kernel_watch_follow_standard(KernelWatch *watch) {
    Picture *picture = watch->picture;
    Setting standard = kernel_standard(picture->config->chip);
    Value goal = picture_goal(picture, standard);
    Claim *claim = &picture->requested.claims[standard];

    if (!lacks_node(watch) || !value_is_set(goal))
        return;
    if (value_equal(setting_read(picture->image, standard), goal))
        *claim = CLAIM_WRITTEN;
    else if (*claim == CLAIM_WRITTEN)
        picture_yield(picture, standard);
}

/* No later check would put it right, if this plan took the chip to have it already. */
static bool owes_standard(const KernelWatch *watch) {
    const Picture *picture = watch->picture;

    return lacks_node(watch) &&
           picture->requested.claims[kernel_standard(picture->config->chip)] == CLAIM_PENDING;
}

int kernel_watch_look_first(KernelWatch *watch, Error *error) {
    bool is_on_sub_map = watch->registers->link->pages.drivers != 0;
    int r;

    if (!is_on_sub_map && !owes_standard(watch))
        return 0;
    r = registers_refresh(watch->registers, DEPTH_WANTED, error);
    if (r < 0)
        return r;
    kernel_watch_follow_standard(watch);
    return registers_follow(watch->registers, error);
}
