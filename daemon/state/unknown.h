/* SPDX-License-Identifier: MIT */
/*
 * What the file, a device or a preset holds that only a newer procamp knows. It is taken out of the tree
 * before that is read, and put back when the file is written. NULL holds nothing.
 */
#pragma once

#include "config/document.h"
#include "model/values.h"

typedef struct Unknown Unknown;

void unknown_free(Unknown *unknown);

static inline void unknown_freep(Unknown **unknown) {
    unknown_free(*unknown);
}

/*
 * These add to `*unknown`, and fail only without memory. They pass over an owner of the wrong shape, which is
 * for its reader to refuse. `known` ends with NULL, and `key` names the owner's group of values.
 */
bool unknown_take_keys(Unknown **unknown, const Node *owner, const char *const *known);
bool unknown_take_values(Unknown **unknown, const Node *owner, const char *key);
bool unknown_take_neutral(Unknown **unknown, const Node *owner);
bool unknown_fill_gaps(Unknown **unknown, const Unknown *from);

/* Adds a `neutral` list with the names, which end with NULL, and the unknown items. */
bool unknown_write_neutral(const Unknown *unknown, const char *const *names, Node *owner);

/* For a group that the values were written to. A choice that has changed since it was read stays as it is. */
bool unknown_write_choices(const Unknown *unknown, Node *group);

/* Call it last: it adds only what the owner lacks. */
bool unknown_write_keys(const Unknown *unknown, Node *owner);

void unknown_log(const Unknown *unknown, const char *owner);
