/* SPDX-License-Identifier: MIT */
#include "adi-export.h"

#include <errno.h>
#include <string.h>

#include "config/config-file.h"
#include "script/route.h"
#include "script/steps.h"
#include "text-file.h"

#define GIVE_CHIP "Give --chip, to keep only the writes to that chip"

typedef struct Export {
    const Transcript *source;
    const ScriptTarget *target;
    Error *error;
    FILE *stream;
    char *text;
    size_t size;

    /* The scripts that are in the text. */
    const Section **sections;
    size_t n_sections;
} Export;

static void export_done(Export *e) {
    if (e->stream)
        fclose(e->stream);
    free(e->text);
    free(e->sections);
}

static void script_freep(Script **script) {
    script_free(*script);
}

static void skip_list_done(SkipList *list) {
    free(list->skips);
}

static int refuse(const Export *e, unsigned line, const char *reason) {
    return error_set(e->error, -EBADMSG, "%s:%u: %s", e->source->path, line, reason);
}

/* An Error is one printable line, so no name or path can end the comment. */
_printf_(2, 3) static void note(const Export *e, const char *format, ...) {
    va_list args;
    Error message;

    va_start(args, format);
    error_vformat(&message, format, args);
    va_end(args);
    fprintf(e->stream, "; %s\n", message.text);
    fprintf(stderr, "procampctl: %s\n", message.text);
}

static bool may_have_wide_registers(unsigned address) {
    const procamp_chip *chip;

    for (size_t i = 0; (chip = procamp_chip_at(i)); i++)
        if (procamp_chip_subaddress_bytes(chip) > 1 && route_is_address_of(chip, address))
            return true;
    return false;
}

static const char *why_it_needs_a_chip(const ScriptWrite *write, int first_bus) {
    if (write->address == NO_ADDRESS)
        return "this write has no address, which an ADI script needs. Give --chip, and perhaps --address";
    if (write->bus != first_bus)
        return "this write is on a second bus, and an ADI script has only one. Give --chip and --bus";
    if (write->has_checksum)
        return "an ADI script cannot send a checksum. " GIVE_CHIP;
    if (write->register_bytes == 0 && may_have_wide_registers(write->address))
        return "this register may have one byte or two. " GIVE_CHIP;
    return NULL;
}

/* Without a chip, every write has to be in the text. */
static int check_every_write(const Export *e, const Section *section, const SkipList *skipped) {
    const ScriptWrite *first = NULL;

    for (size_t i = 0; i < section->n_entries; i++) {
        const Entry *entry = &e->source->entries[section->first + i];
        const char *reason;

        if (entry->kind != ENTRY_WRITE)
            continue;
        first = first ?: &entry->write;
        reason = why_it_needs_a_chip(&entry->write, first->bus);
        if (reason)
            return refuse(e, entry->line, reason);
    }
    for (size_t i = 0; i < skipped->n_skips; i++)
        if (!skipped->skips[i].is_remark)
            return error_set(e->error, -EBADMSG, "%s:%u: an ADI script cannot hold this: %s. " GIVE_CHIP,
                             e->source->path, skipped->skips[i].line, skipped->skips[i].reason);
    return 0;
}

static int put_delay(const Export *e, const ScriptStep *step) {
    if (step->delay_us % 1000 != 0)
        return error_set(e->error, -EBADMSG,
                         "%s:%u: an ADI script waits whole milliseconds, and this is %u us. Make it %u ms",
                         e->source->path, step->line, step->delay_us, step->delay_us / 1000 + 1);
    fprintf(e->stream, "delay %u\n", step->delay_us / 1000);
    return 0;
}

static int put_step(const Export *e, const ScriptStep *step) {
    unsigned address = step->address ?: e->target->address;

    if (!step->mask)
        return put_delay(e, step);
    if (step->mask != 0xff)
        return refuse(e, step->line,
                      "an ADI script has no masks. Write the whole register, or keep the file as it is");
    fprintf(e->stream, "%02X %0*X %02X\n", address << 1, step->is_wide ? 4 : 2, step->reg, step->value);
    return 0;
}

static int put_script(const Export *e, const char *name, const Script *script) {
    if (name)
        fprintf(e->stream, ":%s:\n", name);
    if (script->skipped[0])
        note(e, "Writes to other chips are left out: %s.", script->skipped);
    for (size_t i = 0; i < script->n_warnings; i++)
        note(e, "Line %u: %s.", script->warnings[i].line, script->warnings[i].text);
    for (size_t i = 0; i < script->n_steps; i++) {
        int r = put_step(e, &script->steps[i]);

        if (r < 0)
            return r;
    }
    fputs("End\n", e->stream);
    return 0;
}

static int put_section(Export *e, const Section *section) {
    _cleanup_(skip_list_done) SkipList skipped = {0};
    _cleanup_(script_freep) Script *script = NULL;
    int r = steps_make(e->source, section, e->target, &script, &skipped, e->error);

    if (ftell(e->stream) > 0)
        fputc('\n', e->stream);
    /* A file may hold scripts for other chips too. */
    if (r == -EBADMSG) {
        note(e, "The script \"%.80s\" is left out, since procampd would refuse it: %s", section->name ?: "",
             e->error->text);
        return 0;
    }
    if (r < 0)
        return r;
    if (!e->target->chip) {
        r = check_every_write(e, section, &skipped);
        if (r < 0)
            return r;
    }
    e->sections[e->n_sections++] = section;
    return put_script(e, section->name, script);
}

static int check_section(const Export *e, const Section *section, const Transcript *copy,
                         const Section *copied) {
    _cleanup_(script_freep) Script *before = NULL, *after = NULL;
    ScriptTarget target = *e->target;
    int r;

    if (strcmp(section->name ?: "", copied->name ?: "") != 0)
        return refuse(e, section->line,
                      "this name would not read back from an ADI script. Rename the script");
    r = steps_make(e->source, section, &target, &before, NULL, e->error);
    if (r < 0)
        return r;
    target.written_address = 0;
    r = steps_make(copy, copied, &target, &after, NULL, e->error);
    if (r < 0)
        return r;
    for (size_t i = 0; i < before->n_steps; i++)
        before->steps[i].is_pause = false;
    if (script_fingerprint(before) != script_fingerprint(after))
        return refuse(e, section->line,
                      "this script would not read back as the same steps. Keep the file as it is");
    return 0;
}

static int check_reads_back(const Export *e) {
    _cleanup_(transcript_done) Transcript copy = {0};
    _cleanup_free_ char *text = strdup(e->text);
    int r;

    if (!text)
        return error_no_memory(e->error);
    if (e->size > CONFIG_SIZE_MAX)
        return refuse(e, 1, "the ADI script would be too large for procampd. Give --chip or --name");
    r = transcript_read(&copy, "the ADI script", text, NULL, e->error);
    if (r < 0)
        return r;
    if (copy.n_sections != e->n_sections)
        return refuse(e, 1, "these scripts would not read back. Choose one with --name");
    for (size_t i = 0; i < e->n_sections; i++) {
        r = check_section(e, e->sections[i], &copy, &copy.sections[i]);
        if (r < 0)
            return r;
    }
    return 0;
}

int adi_export(const Transcript *transcript, const Section *sections, size_t n, const ScriptTarget *target,
               Error *error) {
    _cleanup_(export_done) Export e = {.source = transcript, .target = target, .error = error};
    int r;

    e.sections = calloc(n, sizeof(const Section *));
    e.stream = open_memstream(&e.text, &e.size);
    if (!e.sections || !e.stream)
        return error_no_memory(error);
    for (size_t i = 0; i < n; i++) {
        r = put_section(&e, &sections[i]);
        if (r < 0)
            return r;
    }
    if (fflush(e.stream) != 0)
        return error_no_memory(error);
    r = check_reads_back(&e);
    if (r < 0)
        return r;
    fputs(e.text, stdout);
    return 0;
}
