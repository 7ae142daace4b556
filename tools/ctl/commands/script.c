/* SPDX-License-Identifier: MIT */
/* script shows what a start-up script would write, without a daemon. */
#include <limits.h>
#include <string.h>

#include "chip-names.h"
#include "config/config-file.h"
#include "ctl/ctl.h"
#include "ctl/print/adi-export.h"
#include "ctl/print/json.h"
#include "ctl/print/output.h"
#include "script/route.h"
#include "script/steps.h"
#include "text-file.h"
#include "text.h"

typedef struct Preview {
    Transcript transcript;
    ScriptTarget target;
    char bus[32];
} Preview;

/* What one script comes to. */
typedef struct Outcome {
    const Section *section;
    Script *script; /* NULL if procampd would refuse it */
    SkipList skipped;
    Error problem;
} Outcome;

static void preview_done(Preview *preview) {
    transcript_done(&preview->transcript);
}

static void outcome_done(Outcome *outcome) {
    script_free(outcome->script);
    free(outcome->skipped.skips);
}

static int read_address(const char *option, const char *text, unsigned *ret_address, Error *error) {
    unsigned long address = 0;

    if (text && (!text_to_unsigned(text, 0, UINT8_MAX, &address) || address == 0))
        return error_set(error, BAD_USAGE, "%s takes a number such as 0x2a, not \"%.60s\".", option, text);
    *ret_address = (unsigned)address;
    return 0;
}

static int read_target(Preview *preview, const Arguments *arguments, Error *error) {
    ScriptTarget *target = &preview->target;
    unsigned long bus;
    int r;

    target->bus = preview->bus;
    target->name = arguments->name;
    if (!arguments->chip && (arguments->address || arguments->script_address || arguments->bus))
        return error_set(error, BAD_USAGE, "an address or a bus needs its chip, as in --chip adv7393.");
    if (!arguments->chip)
        return 0;
    r = chip_from_name(arguments->chip, &target->chip, error);
    if (r < 0)
        return r;
    if (arguments->bus) {
        if (!text_to_unsigned(arguments->bus, 10, INT_MAX, &bus))
            return error_set(error, BAD_USAGE, "--bus takes a number, not \"%.60s\".", arguments->bus);
        snprintf(preview->bus, sizeof(preview->bus), "/dev/i2c-%lu", bus);
    }
    r = read_address("--script-address", arguments->script_address, &target->written_address, error);
    if (r < 0)
        return r;
    r = read_address("--address", arguments->address, &target->address, error);
    if (r < 0 || !arguments->address)
        return r;
    return chip_check_address(target->chip, target->address, !strpbrk(arguments->address, "xX"), error);
}

/* Of the chip's two addresses, the one that the file uses. */
static unsigned likely_address(const Transcript *transcript, const procamp_chip *chip) {
    unsigned low = procamp_chip_address(chip, false), high = procamp_chip_address(chip, true);

    if (route_exists(transcript, high) && !route_exists(transcript, low))
        return high;
    return low;
}

static int read_file(Preview *preview, const char *path, Error *error) {
    _cleanup_free_ char *text = NULL;
    int r;

    if (strcmp(path, "-") == 0) {
        path = "standard input";
        r = text_read_fd(path, STDIN_FILENO, CONFIG_SIZE_MAX, &text, error);
    } else
        r = text_read_file(path, CONFIG_SIZE_MAX, &text, error);
    if (r < 0)
        return r;
    return transcript_read(&preview->transcript, path, text, preview->target.name, error);
}

static int work_out(const Preview *preview, const Section *section, Outcome *outcome) {
    outcome->section = section;
    return steps_make(&preview->transcript, section, &preview->target, &outcome->script, &outcome->skipped,
                      &outcome->problem);
}

/* A file may hold scripts for other chips too, so it fails only if none of them is usable. */
static int check_any_is_usable(const Preview *preview, const Section *sections, size_t n, Error *error) {
    int r = 0;

    for (size_t i = n; i-- > 0;) {
        _cleanup_(outcome_done) Outcome outcome = {0};

        r = work_out(preview, &sections[i], &outcome);
        if (r >= 0)
            return 0;
        *error = outcome.problem;
    }
    return r;
}

static void print_json_step(const Preview *preview, const ScriptStep *step) {
    unsigned address = step->address ?: preview->target.address;

    json_open(NULL, '{');
    json_number("line", step->line);
    if (step->mask) {
        json_number("address", address ? (double)address : (double)NAN);
        json_number("register", step->reg);
        json_number("mask", step->mask);
        json_number("value", step->value);
    } else
        json_number("wait_us", step->delay_us);
    json_close('}');
}

static void print_json(const Preview *preview, const Outcome *outcome) {
    json_open(NULL, '{');
    json_string("name", outcome->section->name ?: "");
    json_string("problem", outcome->script ? "" : outcome->problem.text);
    json_open("steps", '[');
    for (size_t i = 0; outcome->script && i < outcome->script->n_steps; i++)
        print_json_step(preview, &outcome->script->steps[i]);
    json_close(']');
    json_open("skipped", '[');
    for (size_t i = 0; i < outcome->skipped.n_skips; i++) {
        json_open(NULL, '{');
        json_number("line", outcome->skipped.skips[i].line);
        json_string("reason", outcome->skipped.skips[i].reason);
        json_close('}');
    }
    json_close(']');
    json_open("warnings", '[');
    for (size_t i = 0; outcome->script && i < outcome->script->n_warnings; i++) {
        json_open(NULL, '{');
        json_number("line", outcome->script->warnings[i].line);
        json_string("message", outcome->script->warnings[i].text);
        json_close('}');
    }
    json_close(']');
    json_close('}');
}

static void print_step(const Preview *preview, const ScriptStep *step) {
    unsigned address = step->address ?: preview->target.address;

    printf("%6u  ", step->line);
    if (!step->mask) {
        printf("wait %g ms\n", step->delay_us / 1000.0);
        return;
    }
    if (address)
        printf("0x%02x     ", address);
    else
        printf("%-9s", "chip");
    printf("0x%02x%*s0x%02x", step->reg, step->reg > UINT8_MAX ? 4 : 6, "", step->value);
    if (step->mask != 0xff)
        printf("   mask 0x%02x", step->mask);
    if (step->assigns)
        printf("   gives one of the chip's maps the address 0x%02x", step->assigns);
    putchar('\n');
}

static void print_table(const Preview *preview, const Outcome *outcome) {
    const Script *script = outcome->script;
    const SkipList *skipped = &outcome->skipped;
    size_t next = 0;

    putchar('\n');
    if (outcome->section->name) {
        print_text(BOLD, outcome->section->name);
        putchar('\n');
    }
    if (!script) {
        printf("  refused: %s\n", outcome->problem.text);
        return;
    }
    puts("  LINE  ADDRESS  REGISTER  VALUE");
    for (size_t i = 0; i <= script->n_steps; i++) {
        unsigned line = i < script->n_steps ? script->steps[i].line : UINT_MAX;

        for (; next < skipped->n_skips && skipped->skips[next].line < line; next++)
            printf("%6u  skipped: %s\n", skipped->skips[next].line, skipped->skips[next].reason);
        if (i < script->n_steps)
            print_step(preview, &script->steps[i]);
    }
    for (size_t i = 0; i < script->n_warnings; i++)
        printf("  warning: line %u: %s\n", script->warnings[i].line, script->warnings[i].text);
}

static void print_heading(const Preview *preview) {
    printf("Form: %s\nScripts: %zu\n", preview->transcript.form->label, preview->transcript.n_sections);
    if (preview->target.chip)
        printf("Chip: %s at 0x%02x\n", chip_label(preview->target.chip).text, preview->target.address);
    else
        puts("Chip: none given, so every write is shown, with its 7-bit address");
}

static void print_scripts(const Preview *preview, const Section *sections, size_t n,
                          void (*print)(const Preview *, const Outcome *)) {
    for (size_t i = 0; i < n; i++) {
        _cleanup_(outcome_done) Outcome outcome = {0};

        work_out(preview, &sections[i], &outcome);
        print(preview, &outcome);
    }
}

int command_script(const Arguments *arguments, Error *error) {
    _cleanup_(preview_done) Preview preview = {0};
    const Section *sections;
    size_t n;
    int r = read_target(&preview, arguments, error);

    if (r < 0)
        return r;
    if (arguments->adi && arguments->json)
        return error_set(error, BAD_USAGE, "--adi and --json are two kinds of output. Give only one.");
    r = read_file(&preview, arguments->words[0], error);
    if (r < 0)
        return r;
    if (preview.target.chip && !arguments->address)
        preview.target.address = likely_address(&preview.transcript, preview.target.chip);

    sections = preview.transcript.sections;
    n = preview.transcript.n_sections;
    if (arguments->name) {
        r = transcript_choose(&preview.transcript, arguments->name, &sections, error);
        if (r < 0)
            return r;
        n = 1;
    }
    r = check_any_is_usable(&preview, sections, n, error);
    if (r < 0)
        return r;

    if (arguments->adi)
        return adi_export(&preview.transcript, sections, n, &preview.target, error);
    if (!arguments->json) {
        print_heading(&preview);
        print_scripts(&preview, sections, n, print_table);
        return 0;
    }
    json_open(NULL, '{');
    json_string("form", preview.transcript.form->name);
    json_open("scripts", '[');
    print_scripts(&preview, sections, n, print_json);
    json_close(']');
    json_close('}');
    return 0;
}
