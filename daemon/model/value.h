/* SPDX-License-Identifier: MIT */
/* The value of one setting, and the checks that every way of giving one shares. */
#pragma once

#include <math.h>

#include "error.h"
#include "procamp-private.h"

#define CHOICE_SIZE 24
#define CHOICES_MAX 31
#define COLOR_PARTS 3

/* All zero is "no value". */
typedef struct Value {
    enum procamp_type type;
    union {
        double number;
        bool on;
        char choice[CHOICE_SIZE];
        uint8_t color[COLOR_PARTS]; /* Y, Cb, Cr */
    };
} Value;

typedef struct Range {
    double minimum;
    double maximum;
    double step;
    uint32_t excluded_choices; /* a bit for each that the chip cannot take as it is wired */
} Range;

/* The values that a setting takes on one chip. */
typedef struct ValueSpec {
    const char *name;
    enum procamp_type type;
    const char *unit; /* of a number; may be empty */
    Range range;
    bool is_whole;
    const char *choices[CHOICES_MAX + 1]; /* then NULL */
} ValueSpec;

double range_clamp(Range range, double number);

static inline bool value_is_set(Value value) {
    return value.type != PROCAMP_TYPE_NONE;
}

static inline Value value_of_number(double number) {
    return (Value){.type = PROCAMP_TYPE_NUMBER, .number = number};
}

static inline Value value_of_switch(bool on) {
    return (Value){.type = PROCAMP_TYPE_SWITCH, .on = on};
}

/* A name that is too long is cut, after which it matches no choice. */
Value value_of_choice(const char *name);

bool value_equal(Value a, Value b);

static inline bool value_is_choice(Value value, const char *name) {
    return value_equal(value, value_of_choice(name));
}

/* "number", "switch", "choice" or "colour", as Device.Settings has them. */
const char *value_type_name(enum procamp_type type);

/*
 * For a value of the right type. Gives -ERANGE for one that the setting does not take. Rounds a whole number,
 * and gives a choice its proper spelling.
 */
int value_check(const ValueSpec *spec, Value *value, Error *error);

/* Reads and checks what a person typed: "130%", "on", "pal", "16,128,128". Fails with -EINVAL. */
int value_parse(const ValueSpec *spec, const char *typed, Value *ret_value, Error *error);
