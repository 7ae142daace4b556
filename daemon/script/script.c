/* SPDX-License-Identifier: MIT */
/* Picks one script and one chip's writes out of a file, whichever format it has. */
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "arith.h"
#include "builder.h"
#include "chip-names.h"
#include "text.h"

struct ScriptBuilder {
    const ScriptTarget *target;
    Error *error;
    unsigned line;
    unsigned our_address; /* as written */
    Script *script;
    double seconds;
    unsigned other_writes[UINT8_MAX + 1];

    bool in_script;
    bool chosen;
    unsigned n_scripts;
    unsigned n_chosen;
    char names[400];
};

int script_begin(ScriptBuilder *b, const char *name) {
    const char *wanted = b->target->name;

    b->in_script = true;
    b->chosen = wanted ? name && strcasecmp(name, wanted) == 0 : b->n_scripts == 0;
    b->n_scripts++;
    if (name)
        text_append(b->names, sizeof(b->names), ", ", "\"%s\"", name);
    else
        text_append(b->names, sizeof(b->names), ", ", "one without a name on line %u", b->line);
    if (b->chosen && b->n_chosen++ > 0)
        return error_set(b->error, -EBADMSG, "a second script is named \"%s\". Rename one of them", name);
    return 0;
}

void script_set_line(ScriptBuilder *b, unsigned line) {
    b->line = line;
}

void script_end(ScriptBuilder *b) {
    b->in_script = false;
}

void script_exit(ScriptBuilder *b) {
    b->in_script = true;
    b->chosen = false;
}

static bool is_chosen(ScriptBuilder *b) {
    if (!b->in_script)
        script_begin(b, NULL);
    return b->chosen;
}

static int add_step(ScriptBuilder *b, ScriptStep step) {
    Script *script = b->script;

    if (script->n_steps == SCRIPT_STEPS_MAX)
        return error_set(b->error, -EBADMSG, "more than the limit of %d writes and delays", SCRIPT_STEPS_MAX);
    if (script->n_steps % 64 == 0) {
        ScriptStep *steps = reallocarray(script->steps, script->n_steps + 64, sizeof(*steps));

        if (!steps)
            return error_no_memory(b->error);
        script->steps = steps;
    }
    step.line = b->line;
    script->steps[script->n_steps++] = step;
    return 0;
}

int script_add_delay(ScriptBuilder *b, double seconds) {
    if (!is_chosen(b))
        return 0;
    b->seconds += seconds;
    if (b->seconds > SCRIPT_DELAY_MAX_S + 1e-6)
        return error_set(b->error, -EBADMSG, "the delays add up to more than the limit of %d s",
                         SCRIPT_DELAY_MAX_S);
    return add_step(b, (ScriptStep){.delay_us = (uint32_t)round_to_long(seconds * 1e6), .bus = NO_BUS});
}

int script_add_write(ScriptBuilder *b, const ScriptWrite *write) {
    const procamp_chip *chip = b->target->chip;
    size_t width = procamp_chip_subaddress_bytes(chip);
    unsigned reg = width == 2 ? (unsigned)write->bytes[0] << 8 | write->bytes[1] : write->bytes[0];
    int r = 0;

    if (!is_chosen(b))
        return 0;
    if (write->address != b->our_address) {
        b->other_writes[write->address]++;
        return 0;
    }
    if ((write->register_bytes && write->register_bytes != width) || write->n_bytes <= width)
        return error_set(b->error, -EBADMSG, "a write to an %s is a register of %zu hex digits, then a value",
                         chip_label(chip).text, 2 * width);
    if (reg + (write->n_bytes - width) > 1U << 8 * width)
        return error_set(b->error, -EBADMSG, "this write runs past the last register");

    for (size_t i = width; i < write->n_bytes && r >= 0; i++, reg++) {
        ScriptStep step = {
            .reg = (uint16_t)reg,
            .mask = write->masks[i + 1 == write->n_bytes],
            .value = write->bytes[i],
            .bus = write->bus,
        };

        if (procamp_chip_write_is_forbidden(chip, step.reg, step.value & step.mask))
            return error_set(b->error, -EBADMSG, "the datasheet forbids the code 0x%02x in register 0x%02x",
                             step.value, reg);
        if (step.mask)
            r = add_step(b, step);
    }
    return r;
}

/* The first line that is no comment tells the format. */
static bool is_shell(const char *text) {
    if (text_after(text, "#!"))
        return true;
    for (const char *at = text + strspn(text, " \t\n"); *at; at += strspn(at, " \t\n")) {
        size_t length = strcspn(at, " \t\n;");

        if (*at == ':' || *at == ';' || length == strspn(at, "0123456789abcdefABCDEFxX") ||
            strncasecmp(at, "delay", strlen("delay")) == 0)
            return false;
        if (*at != '#')
            return strstr(text, "i2cset") || strstr(text, "i2ctransfer");
        at = strchrnul(at, '\n');
    }
    return false;
}

/* Cuts the next line off the text, with a shell's continuation lines joined on. */
static char *next_line(char **text, bool shell, unsigned *lines) {
    char *line = *text, *end = strchrnul(line, '\n');

    *lines = 1;
    while (shell && *end && end > line && end[-1] == '\\' &&
           !memchr(line, '#', MIN((size_t)(end - line), 4096))) {
        end[-1] = end[0] = ' ';
        end = strchrnul(end, '\n');
        ++*lines;
    }
    *text = *end ? end + 1 : end;
    *end = '\0';
    return line;
}

/* A script may bring up one address on two buses. A single bus may merely have been renumbered. */
static int keep_our_bus(ScriptBuilder *b, const char *path) {
    const char *number = text_after(b->target->bus, "/dev/i2c-");
    Script *script = b->script;
    const ScriptStep *first = NULL, *other = NULL;
    unsigned long ours = ULONG_MAX;
    bool has_ours = false;
    size_t kept = 0;

    if (number)
        text_to_unsigned(number, 10, INT_MAX, &ours);
    for (size_t i = 0; i < script->n_steps; i++) {
        const ScriptStep *step = &script->steps[i];

        if (!step->mask)
            continue;
        first = first ? first : step;
        other = !other && step->bus != first->bus ? step : other;
        has_ours |= step->bus >= 0 && (unsigned long)step->bus == ours;
    }
    if (!first)
        return error_set(b->error, -EBADMSG, "%s: no write goes to 0x%02x%s%s%s", path, b->our_address,
                         script->skipped[0] ? ", only " : "", script->skipped,
                         script->skipped[0] ? ". Set init_script_address to the one that is this chip" : "");
    if (!other)
        return 0;
    if (!has_ours)
        return error_set(
            b->error, -EBADMSG,
            "%s:%u: 0x%02x is written on a second bus. Give the device's bus as one of the script's "
            "numbers, or split the file",
            path, other->line, b->our_address);

    for (size_t i = 0; i < script->n_steps; i++)
        if (!script->steps[i].mask || (unsigned long)script->steps[i].bus == ours)
            script->steps[kept++] = script->steps[i];
    text_append(script->skipped, sizeof(script->skipped), ", ", "%zu on another bus", script->n_steps - kept);
    script->n_steps = kept;
    return 0;
}

static int build(ScriptBuilder *b, const char *path, char *text) {
    const ScriptTarget *target = b->target;
    bool shell;

    text_replace_lookalikes(text);
    shell = is_shell(text);
    /* ADI's scripts use the 8-bit form. */
    b->our_address = target->written_address ? target->written_address : target->address << (shell ? 0 : 1);

    for (unsigned lines; *text; b->line += lines) {
        char *line = next_line(&text, shell, &lines);
        int r = shell ? script_parse_shell_line(b, line, b->error) : script_parse_adi_line(b, line, b->error);

        if (r < 0)
            return error_set(b->error, r, "%s:%u: %s", path, b->line, b->error->text);
    }

    if (target->name && b->n_chosen == 0)
        return error_set(b->error, -EBADMSG, "%s: no script is named \"%.80s\". The file has: %s", path,
                         target->name, b->n_scripts ? b->names : "none");
    if (!target->name && b->n_scripts > 1)
        return error_set(b->error, -EBADMSG, "%s: holds %u scripts. Choose one with init_script_name: %s",
                         path, b->n_scripts, b->names);

    for (unsigned address = 0; address < ELEMENTSOF(b->other_writes); address++)
        if (b->other_writes[address])
            text_append(b->script->skipped, sizeof(b->script->skipped), ", ", "%u to 0x%02x",
                        b->other_writes[address], address);
    return keep_our_bus(b, path);
}

int script_parse(const char *path, char *text, const ScriptTarget *target, Script **ret_script,
                 Error *error) {
    ScriptBuilder builder = {
        .target = target, .error = error, .line = 1, .script = calloc(1, sizeof(Script))};
    int r = builder.script ? build(&builder, path, text) : error_no_memory(error);

    if (r < 0)
        script_free(builder.script);
    else
        *ret_script = builder.script;
    return r;
}

void script_free(Script *script) {
    if (script)
        free(script->steps);
    free(script);
}

uint64_t script_fingerprint(const Script *script) {
    uint64_t hash = 0;

    for (size_t i = 0; script && i < script->n_steps; i++) {
        const ScriptStep *step = &script->steps[i];

        hash ^= (uint64_t)step->delay_us << 32 | (uint32_t)step->reg << 16 | (uint32_t)step->mask << 8 |
                step->value;
        hash = (hash + 1) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 29;
    }
    return hash;
}
