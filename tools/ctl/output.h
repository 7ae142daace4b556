/* SPDX-License-Identifier: MIT */
/* Standard output, for people and as JSON. */
#pragma once

#include "controls.h"

#define BOLD "1"
#define DIM "2"
#define RED "31"
#define GREEN "32"

/* A terminal that takes escape sequences. */
bool output_is_terminal(void);

/* Text from elsewhere, in a style or NULL, with nothing in it that a terminal would act on. */
void print_text(const char *style, const char *text);

/* The chosen controls, with units. */
void print_controls(const Controls *controls, bool as_json);

/* A key is NULL outside objects. Closing the outermost bracket ends the line. */
void json_open(const char *key, char bracket);
void json_close(char bracket);
void json_string(const char *key, const char *value);
void json_number(const char *key, double value);
void json_bool(const char *key, bool value);

/* The chosen controls, as an object of name and value. */
void json_controls(const char *key, const Controls *controls);
