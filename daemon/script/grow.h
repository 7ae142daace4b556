/* SPDX-License-Identifier: MIT */
/* Arrays that only grow, and so need to remember nothing but their length. */
#pragma once

#include <stdlib.h>

/* Returns the array with room for one more than its `n` items, or NULL and leaves it as it was. */
static inline void *grow(void *items, size_t n, size_t item_size) {
    if (n == 0)
        return reallocarray(items, 1, item_size);
    /* The room is always a power of two. */
    if ((n & (n - 1)) != 0)
        return items;
    return reallocarray(items, 2 * n, item_size);
}
