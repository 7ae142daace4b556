/* SPDX-License-Identifier: MIT */
#include "steps.h"

#include <errno.h>
#include <string.h>

#include "arith.h"
#include "chip-names.h"
#include "grow.h"
#include "maps.h"
#include "route.h"
#include "text.h"

typedef struct Walk {
    const ScriptTarget *target;
    Route route;
    Maps maps;
    Script *script;
    SkipList *skipped;
    Error *error;

    unsigned line;
    EntryKind kind; /* of the present entry */
    double seconds;
    size_t n_pauses;
    bool has_writes;
    unsigned other_writes[UINT8_MAX + 1]; /* by the address as written */
    unsigned other_bus_writes;
} Walk;

_printf_(2, 3) static int skip(Walk *w, const char *format, ...) {
    Skip *skips;
    va_list args;

    if (!w->skipped)
        return 0;
    skips = grow(w->skipped->skips, w->skipped->n_skips, sizeof(*skips));
    if (!skips)
        return error_no_memory(w->error);
    w->skipped->skips = skips;
    skips += w->skipped->n_skips++;
    skips->line = w->line;
    skips->is_remark = w->kind == ENTRY_REMARK;
    va_start(args, format);
    vsnprintf(skips->reason, sizeof(skips->reason), format, args);
    va_end(args);
    return 0;
}

/* A loop gives each warning once. */
_printf_(2, 3) static int warn(Walk *w, const char *format, ...) {
    ScriptWarning warning = {.line = w->line}, *warnings;
    Script *script = w->script;
    va_list args;

    if (script->n_warnings == SCRIPT_WARNINGS_MAX)
        return 0;
    va_start(args, format);
    vsnprintf(warning.text, sizeof(warning.text), format, args);
    va_end(args);
    for (size_t i = 0; i < script->n_warnings; i++)
        if (script->warnings[i].line == w->line && strcmp(script->warnings[i].text, warning.text) == 0)
            return 0;

    warnings = grow(script->warnings, script->n_warnings, sizeof(*warnings));
    if (!warnings)
        return error_no_memory(w->error);
    script->warnings = warnings;
    script->warnings[script->n_warnings++] = warning;
    return 0;
}

static int add_step(Walk *w, ScriptStep step) {
    Script *script = w->script;
    ScriptStep *steps;

    /* Without a chip it is not known which steps count towards the limit. */
    if (w->target->chip && script->n_steps - w->n_pauses == SCRIPT_STEPS_MAX)
        return error_set(w->error, -EBADMSG,
                         "more than the limit of %d writes and delays. Shorten the script", SCRIPT_STEPS_MAX);
    steps = grow(script->steps, script->n_steps, sizeof(*steps));
    if (!steps)
        return error_no_memory(w->error);
    step.line = w->line;
    script->steps = steps;
    script->steps[script->n_steps++] = step;
    return 0;
}

static int add_delay(Walk *w, double seconds) {
    w->seconds += seconds;
    if (w->seconds > SCRIPT_DELAY_MAX_S + 1e-6)
        return error_set(w->error, -EBADMSG, "the delays add up to more than the limit of %d s. Shorten them",
                         SCRIPT_DELAY_MAX_S);
    return add_step(w, (ScriptStep){.delay_us = (uint32_t)round_to_long(seconds * 1e6), .bus = NO_BUS});
}

static int add_byte(Walk *w, ScriptStep step) {
    const procamp_chip *chip = w->target->chip;
    int r;

    w->has_writes = true;
    if (!chip || step.address != 0)
        return add_step(w, step);
    if (procamp_chip_write_is_forbidden(chip, step.reg, step.value & step.mask))
        return error_set(w->error, -EBADMSG,
                         "the datasheet forbids the code 0x%02x in register 0x%02x. Choose another value",
                         step.value, step.reg);
    r = maps_follow(&w->maps, w->target, w->route.address >> w->route.shift, &step, w->error);
    if (r < 0)
        return r;
    return add_step(w, step);
}

/* `width` is the length of the register's number. The bytes after it go to successive registers. */
static int add_bytes(Walk *w, const ScriptWrite *write, unsigned address, size_t width) {
    unsigned reg = width == 2 ? (unsigned)write->bytes[0] << 8 | write->bytes[1] : write->bytes[0];

    if (reg + (write->n_bytes - width) > 1U << 8 * width)
        return error_set(w->error, -EBADMSG, "this write runs past the last register. Give it fewer values");
    for (size_t i = width; i < write->n_bytes; i++, reg++) {
        ScriptStep step = {
            .address = (uint8_t)address,
            .reg = (uint16_t)reg,
            .mask = write->masks[i + 1 == write->n_bytes],
            .value = write->bytes[i],
            .is_wide = width == 2,
            .bus = write->bus,
        };
        int r;

        if (!step.mask)
            continue;
        r = add_byte(w, step);
        if (r < 0)
            return r;
    }
    if (write->pause_ms == 0)
        return 0;
    w->n_pauses++;
    return add_step(w, (ScriptStep){.is_pause = true, .delay_us = write->pause_ms * 1000U, .bus = NO_BUS});
}

/* `address` is 0 for the chip itself. */
static int add_chip_write(Walk *w, const ScriptWrite *write, unsigned address) {
    size_t width = procamp_chip_subaddress_bytes(w->target->chip);

    if (write->precedes_read && write->n_bytes <= width)
        return 0;
    if (write->has_checksum)
        return error_set(w->error, -EBADMSG,
                         "an %s would take the checksum for a value. Remove the p from the mode",
                         chip_label(w->target->chip).text);
    if (write->inherits_length && write->register_bytes != width)
        return error_set(
            w->error, -EBADMSG,
            "U-Boot remembers a length of %zu for this chip's registers, which does not suit an %s. "
            "Write .%zu after the register",
            write->register_bytes, chip_label(w->target->chip).text, width);
    if ((write->register_bytes && write->register_bytes != width) || write->n_bytes <= width)
        return error_set(w->error, -EBADMSG, "a write to an %s is a register of %zu hex digits, then a value",
                         chip_label(w->target->chip).text, 2 * width);
    if (write->n_bytes > SCRIPT_BYTES_MAX)
        return error_set(w->error, -EBADMSG, "a write of more than %d bytes. Split it", SCRIPT_BYTES_MAX);
    return add_bytes(w, write, address, width);
}

static bool is_read_address(const Walk *w, unsigned written) {
    return w->route.shift == 1 && written % 2 == 1;
}

static int add_write_if_ours(Walk *w, const ScriptWrite *write) {
    unsigned address = write->address >> w->route.shift;
    bool is_map = !is_read_address(w, write->address) && maps_answer_at(&w->maps, address);

    if (write->address == NO_ADDRESS)
        return add_chip_write(w, write, 0);
    if (write->address != w->route.address && !is_map) {
        w->other_writes[write->address]++;
        if (w->route.shift == 1)
            return skip(w, "a write to another chip, at 0x%02x (0x%02x in the file)", address,
                        write->address);
        return skip(w, "a write to another chip, at 0x%02x", address);
    }
    if (write->bus != w->route.bus) {
        w->other_bus_writes++;
        return skip(w, "a write to 0x%02x on another bus", address);
    }
    return add_chip_write(w, write, is_map ? address : 0);
}

static int add_any_write(Walk *w, const ScriptWrite *write) {
    unsigned address = write->address == NO_ADDRESS ? 0 : write->address >> w->route.shift;
    size_t width = write->register_bytes ?: 1;

    w->has_writes = true;
    if (is_read_address(w, write->address))
        return skip(w, "0x%02x is odd, so it is no 8-bit address for writing", write->address);
    if (write->address == 0)
        return skip(w, "a general call");
    if (width > 2 || write->n_bytes <= width || write->n_bytes > SCRIPT_BYTES_MAX ||
        (width == 1 && write->bytes[0] + write->n_bytes - 1 > 0x100))
        return skip(w, "a message to 0x%02x that is not a register and its values", address);
    return add_bytes(w, write, address, width);
}

static bool may_be_ours(const Walk *w, unsigned address) {
    return !w->target->chip || address == w->route.address || maps_answer_at(&w->maps, address);
}

static int warn_of_number(Walk *w, const char *what, unsigned ours, unsigned other) {
    if (other == 0)
        return 0;
    return warn(w,
                "BusyBox would read the %s as 0x%02x, not 0x%02x. Write 0x%02x, or 0x%02x if the script is "
                "for BusyBox",
                what, other, ours, ours, other);
}

static int warn_of_busybox(Walk *w, const ScriptWrite *write) {
    OtherReading other = write->busybox;
    int r;

    if (!may_be_ours(w, write->address) && !may_be_ours(w, other.address))
        return 0;
    r = warn_of_number(w, "address", write->address, other.address);
    if (r < 0)
        return r;
    r = warn_of_number(w, "register", write->bytes[0], other.reg);
    if (r < 0)
        return r;
    if (other.bus == 0)
        return 0;
    return warn(w, "BusyBox would read the bus as %u, not %d. Write %d, or %u if the script is for BusyBox",
                other.bus, write->bus, write->bus, other.bus);
}

static int add_entry(Walk *w, const Entry *entry) {
    int r;

    w->line = entry->line;
    w->kind = entry->kind;
    if (entry->kind == ENTRY_DELAY)
        return add_delay(w, entry->seconds);
    if (entry->kind == ENTRY_REMARK)
        return skip(w, "%s", entry->remark);
    r = warn_of_busybox(w, &entry->write);
    if (r < 0)
        return r;
    if (!w->target->chip)
        return add_any_write(w, &entry->write);
    return add_write_if_ours(w, &entry->write);
}

/* In whole milliseconds, so that an ADI script can say it. */
static uint32_t longest_pause_us(const Walk *w) {
    double spare_us = MAX(SCRIPT_DELAY_MAX_S - w->seconds, 0) * 1e6;

    if (w->script->n_steps > SCRIPT_STEPS_MAX)
        return 0;
    return (uint32_t)((size_t)round_to_long(spare_us) / w->n_pauses / 1000 * 1000);
}

/* Pauses never make a script break a limit: they share the room that it leaves. */
static int fit_pauses(Walk *w) {
    Script *script = w->script;
    size_t n_steps = script->n_steps;
    uint32_t longest_us;

    if (w->n_pauses == 0)
        return 0;
    longest_us = longest_pause_us(w);
    w->line = 0;
    script->n_steps = 0;
    for (size_t i = 0; i < n_steps; i++) {
        ScriptStep step = script->steps[i];

        if (step.is_pause && step.delay_us > longest_us) {
            w->line = w->line ?: step.line;
            step.delay_us = longest_us;
        }
        if (!step.is_pause || step.delay_us > 0)
            script->steps[script->n_steps++] = step;
    }
    if (w->line == 0)
        return 0;
    return warn(w,
                "U-Boot's pause after each byte is cut to %u ms, to keep within the limits. Add a sleep "
                "where the chip needs more",
                longest_us / 1000);
}

static void sum_up_skipped(const Walk *w) {
    char *text = w->script->skipped;

    for (unsigned address = 0; address < ELEMENTSOF(w->other_writes); address++)
        if (w->other_writes[address])
            text_append(text, sizeof(w->script->skipped), ", ", "%u to 0x%02x", w->other_writes[address],
                        address);
    if (w->other_bus_writes)
        text_append(text, sizeof(w->script->skipped), ", ", "%u on another bus", w->other_bus_writes);
}

static int explain_no_writes(const Walk *w, const char *path) {
    unsigned n_addresses = 0, last = 0;

    if (!w->target->chip)
        return error_set(w->error, -EBADMSG, "%s: the script makes no write", path);
    for (unsigned address = 0; address < ELEMENTSOF(w->other_writes); address++)
        if (w->other_writes[address]) {
            n_addresses++;
            last = address;
        }
    if (n_addresses == 0)
        return error_set(w->error, -EBADMSG, "%s: no write goes to 0x%02x, or to any other address", path,
                         w->route.address);
    if (n_addresses == 1)
        return error_set(
            w->error, -EBADMSG,
            "%s: no write goes to 0x%02x, only %s. Set init_script_address = 0x%02x; if that is this chip",
            path, w->route.address, w->script->skipped, last);
    return error_set(
        w->error, -EBADMSG,
        "%s: no write goes to 0x%02x, only %s. Set init_script_address to the one that is this chip", path,
        w->route.address, w->script->skipped);
}

static int walk_section(Walk *w, const Transcript *t, const Section *section) {
    int r = route_find(t, section, w->target, &w->route, w->error);

    if (r < 0)
        return r;
    for (size_t i = 0; i < section->n_entries; i++) {
        r = add_entry(w, &t->entries[section->first + i]);
        if (r < 0)
            return error_set(w->error, r, "%s:%u: %s", t->path, w->line, w->error->text);
    }
    sum_up_skipped(w);
    if (w->has_writes)
        return fit_pauses(w);
    r = explain_no_writes(w, t->path);
    if (w->script->n_warnings > 0)
        error_format(w->error, "%s. Line %u: %s", w->error->text, w->script->warnings->line,
                     w->script->warnings->text);
    return r;
}

int steps_make(const Transcript *t, const Section *section, const ScriptTarget *target, Script **ret_script,
               SkipList *skipped, Error *error) {
    Walk walk = {.target = target, .script = calloc(1, sizeof(Script)), .skipped = skipped, .error = error};
    int r;

    if (!walk.script)
        return error_no_memory(error);
    r = walk_section(&walk, t, section);
    if (r < 0) {
        script_free(walk.script);
        return r;
    }
    *ret_script = walk.script;
    return 0;
}
