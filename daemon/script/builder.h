/* SPDX-License-Identifier: MIT */
/* What the parser of each form reports to. Their messages get file and line put in front. */
#pragma once

#include "script.h"

#define SCRIPT_BYTES_MAX 33
#define NO_BUS (-1)

/* In place of an address, where the form has none: the write is meant for the chip. */
#define NO_ADDRESS 0x100

typedef struct ScriptBuilder ScriptBuilder;

/* It may change the text. */
typedef int ScriptParser(ScriptBuilder *builder, char *text, Error *error);

/* What BusyBox would make of the numbers of a plain I2C command. Each is 0 unless it differs. */
typedef struct OtherReading {
    unsigned bus;
    uint8_t address;
    uint8_t reg;
} OtherReading;

typedef struct ScriptWrite {
    int bus;
    unsigned address;                /* as written */
    uint8_t bytes[SCRIPT_BYTES_MAX]; /* as on the wire: register, then data */
    size_t n_bytes;
    size_t register_bytes; /* 0 where the format does not say */
    uint8_t masks[2];      /* for the last byte but one, and the last */
    bool precedes_read;    /* so if it is only a register, it is a part of that read */
    bool has_checksum;     /* SMBus PEC */
    bool inherits_length;  /* register_bytes comes from an earlier command */
    uint8_t pause_ms;      /* that the program makes after it */
    OtherReading busybox;
} ScriptWrite;

/* The line that the steps and errors from now on belong to. */
void script_set_line(ScriptBuilder *builder, unsigned line);

/* A comment on this line says that the writes below are for a map with an address of its own. */
void script_note_map_title(ScriptBuilder *builder);

int script_add_write(ScriptBuilder *builder, const ScriptWrite *write);
int script_add_delay(ScriptBuilder *builder, double seconds);

/* For a register of one or two bytes, and one value. */
int script_add_register(ScriptBuilder *builder, int bus, unsigned address, unsigned reg,
                        size_t register_bytes, uint8_t value);

/* Something that resembles a write but is none. The reason must be a literal. */
int script_add_remark(ScriptBuilder *builder, const char *reason);

/* What is reported outside these two belongs to a script without a name. */
int script_begin(ScriptBuilder *builder, const char *name);
void script_end(ScriptBuilder *builder);

/* Whether a script has begun and not ended. */
bool script_is_open(const ScriptBuilder *builder);

/* Cuts the next line off the text and makes it the current one. Returns NULL at the end. */
char *script_next_line(ScriptBuilder *builder, char **text);
