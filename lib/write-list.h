/* SPDX-License-Identifier: MIT */
/* Collects the writes of a plan, and puts them in the order in which the chip must get them. */
#pragma once

#include "image.h"

/* Within a stage, merged writes go by their slot, and appended ones keep their order. */
typedef enum Stage {
    STAGE_START,
    STAGE_DISABLE,
    STAGE_VALUES,
    STAGE_SWITCHES,
    STAGE_PULSE,
    STAGE_AFTER_PULSE,
    STAGE_LAST,
} Stage;

typedef struct ListedWrite {
    struct bits bits;
    Stage stage;
    bool is_merged;
} ListedWrite;

/* All zero is empty. */
typedef struct WriteList {
    ListedWrite list[PLAN_MAX];
    size_t n;
    bool switches_wait;     /* for the next field */
    bool starts_with_reset; /* so the image knows each register's other bits for certain */
} WriteList;

/* Joins any write to the same register that was merged before. */
void write_list_merge(WriteList *writes, Stage stage, struct bits bits);
void write_list_append(WriteList *writes, Stage stage, struct bits bits);
bool write_list_has(const WriteList *writes, unsigned slot);

/* What a register will hold after the writes so far. */
uint8_t write_list_result(const WriteList *writes, const procamp_image *image, unsigned slot);

/* Makes them the image's plan, with the writes that select a decoder's maps. */
void write_list_finish(const WriteList *writes, procamp_image *image);
