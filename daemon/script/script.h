/* SPDX-License-Identifier: MIT */
/* A start-up script, in any form, reduced to what it does to one chip. */
#pragma once

#include "error.h"
#include "procamp-private.h"

#define SCRIPT_STEPS_MAX 10000
#define SCRIPT_DELAY_MAX_S 10
#define SCRIPT_WARNINGS_MAX 100

/* A masked write, or with an empty mask a delay. */
typedef struct ScriptStep {
    uint8_t address; /* 0 for the chip itself, or the 7-bit address that the script gave one of its maps */
    uint8_t assigns; /* the 7-bit address that this write gives such a map, or 0 */
    uint16_t reg;
    uint8_t mask;
    uint8_t value;
    bool is_wide;  /* the register's number has two bytes */
    bool is_pause; /* a delay that the script does not spell out */
    uint32_t delay_us;
    unsigned line;
    int bus; /* as the script gave it */
} ScriptStep;

static inline bool script_step_resets(const ScriptStep *step, const procamp_chip *chip) {
    return !step->address && procamp_chip_write_resets(chip, step->reg, step->value & step->mask);
}

typedef struct ScriptWarning {
    unsigned line;
    char text[140];
} ScriptWarning;

typedef struct Script {
    ScriptStep *steps;
    size_t n_steps;
    char skipped[160]; /* the other addresses that it writes to, for a message */
    ScriptWarning *warnings;
    size_t n_warnings;
} Script;

typedef struct ScriptTarget {
    const procamp_chip *chip;
    const char *bus;
    unsigned address;
    unsigned written_address; /* our chip's address as the file spells it, or 0 if it is ours */
    const char *name;         /* of the script in the file; may be NULL */
} ScriptTarget;

/* The text may be changed. */
int script_parse(const char *path, char *text, const ScriptTarget *target, Script **ret_script, Error *error);
void script_free(Script *script);

/* Changes with what the script does, not with its comments. 0 for NULL. */
uint64_t script_fingerprint(const Script *script);
