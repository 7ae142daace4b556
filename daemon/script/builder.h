/* SPDX-License-Identifier: MIT */
/* What the parsers of the two script formats report to. Their messages get file and line put in front. */
#pragma once

#include "script.h"

#define SCRIPT_BYTES_MAX 33
#define NO_BUS (-1)

typedef struct ScriptBuilder ScriptBuilder;

typedef struct ScriptWrite {
    int bus;
    unsigned address;                /* as written */
    uint8_t bytes[SCRIPT_BYTES_MAX]; /* as on the wire: register, then data */
    size_t n_bytes;
    size_t register_bytes; /* 0 where the format does not say */
    uint8_t masks[2];      /* for the last byte but one, and the last */
} ScriptWrite;

/* The line that the steps and errors from now on belong to. */
void script_set_line(ScriptBuilder *builder, unsigned line);

int script_add_write(ScriptBuilder *builder, const ScriptWrite *write);
int script_add_delay(ScriptBuilder *builder, double seconds);
int script_begin(ScriptBuilder *builder, const char *name);
void script_end(ScriptBuilder *builder);

/* Nothing after this runs. */
void script_exit(ScriptBuilder *builder);

/* Each may change the line. */
int script_parse_adi_line(ScriptBuilder *builder, char *line, Error *error);
int script_parse_shell_line(ScriptBuilder *builder, char *line, Error *error);
