/* SPDX-License-Identifier: MIT */
/* Writes JSON to standard output. A key is NULL outside objects. */
#pragma once

#include "ctl/properties.h"

/* Closing the outermost bracket ends the line. */
void json_open(const char *key, char bracket);
void json_close(char bracket);

void json_string(const char *key, const char *value);
void json_number(const char *key, double value);
void json_bool(const char *key, bool value);

/* Each in its natural type, or null if it is not known. */
void json_value(const char *key, Value value);
void json_property(const char *key, const Property *property);

/* An object of name and value, for the chosen properties that pass the filter. */
void json_chosen(const char *key, const Properties *properties, PropertyFilter *filter);
