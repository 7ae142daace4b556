/* SPDX-License-Identifier: MIT */
/* A device's values by name. The daemon or the library says which there are. */
#pragma once

#include "ctl.h"
#include "model/value.h"

/* A setting, or a value that can only be read. */
typedef struct Property {
    ValueSpec spec;                 /* of a read-only property, only the name */
    const char *interface, *member; /* on D-Bus */
    const char *label;              /* for people */
    bool is_setting;
    bool is_picture_control;
    Value default_value;

    /* At most one of these is set, and none if the value is not known. */
    Value value;
    const char *text;
    char **texts; /* owned; then NULL */

    bool chosen;   /* the command acts on it */
    double amount; /* what adjust adds to it */
} Property;

/* All zero is empty. */
typedef struct Properties {
    Property *list;
    size_t n;
    const procamp_chip *chip; /* whose they are; NULL if this library does not know it */
} Properties;

#define FOREACH_LISTED(item, items)                                                                         \
    for (__typeof__(*(items)->list) *(item) = (items)->list; (item) && (item) < (items)->list + (items)->n; \
         (item)++)

typedef bool PropertyFilter(const Property *property);

PropertyFilter property_is_any, property_is_none, property_is_setting, property_is_saved,
    property_is_picture_control;

void property_done(Property *property);
void properties_done(Properties *properties);

/* Appends a property with no value. NULL without memory. */
Property *properties_add(Properties *properties, const char *name);

/* By its exact name, or NULL. */
Property *properties_get(const Properties *properties, const char *name);

/* By a name, alias or label as people spell it. A refusal suggests only those that pass `offered`. */
int properties_find(const Properties *properties, const char *typed, PropertyFilter *offered,
                    Property **ret_property, Error *error);

/* The same, but only a setting will do. */
int properties_find_setting(const Properties *properties, const char *typed, Property **ret_setting,
                            Error *error);

/* The other names of a property, then NULL. */
const char *const *property_aliases(const Property *property);

/* Chooses those that pass the filter, and no others. */
void properties_choose(Properties *properties, PropertyFilter *filter);

size_t properties_count_chosen(const Properties *properties);

/* Gives the picture controls the ranges of the chosen OutputStandard, or else of the standard `present`. */
int properties_follow_chosen_standard(Properties *properties, const char *present, Error *error);

/* Gives them the ranges that hold in some standard, which are a preset's. */
int properties_assume_widest_ranges(Properties *properties, Error *error);
