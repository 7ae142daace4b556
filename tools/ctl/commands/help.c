/* SPDX-License-Identifier: MIT */
/* help explains the commands, and lists the settings of all chips. */
#include <string.h>

#include "ctl/print/output.h"
#include "ctl/usage.h"
#include "model/setting.h"
#include "text.h"

#define CHOICES_SHOWN 10

typedef struct Cell {
    char text[160];
} Cell;

static void print_option(const OptionRow *option) {
    char letter[4] = "", left[64];

    if (option->letter)
        snprintf(letter, sizeof(letter), "-%c,", option->letter);
    snprintf(left, sizeof(left), "%s %s", option->name, option->value ?: "");
    printf("  %3s --%-19s %s\n", letter, left, option->help);
}

static void print_overview(void) {
    puts("Usage: procampctl [OPTION...] COMMAND [ARGUMENT...]\n\nCommands:");
    for (const CommandRow *command = command_rows; command->name; command++)
        printf("  %-10s %s\n", command->name, command->summary);
    puts("\nOptions:");
    for (const OptionRow *option = option_rows; option->name; option++)
        print_option(option);
    puts("\nFor example: procampctl set hue -4 contrast 130% --fade 2s\n"
         "For a command's arguments and options: procampctl help COMMAND");
}

static Cell describe_names(Setting setting) {
    SpeltName name = spell_name(setting_name(setting));
    Cell cell = {""};

    text_append(cell.text, sizeof(cell.text), "", "%s", name.text);
    for (const char *const *alias = procamp_setting_row(setting)->aliases; alias && *alias; alias++)
        if (!alias_is_only_a_spelling(*alias, name.text))
            text_append(cell.text, sizeof(cell.text), ", ", "%s", *alias);
    return cell;
}

/* Those of the chip that has the most. */
static Cell describe_choices(Setting setting) {
    const procamp_chip *richest = procamp_chip_at(0), *chip;
    const char *choice;
    Cell cell = {""};
    size_t most = 0;

    for (size_t i = 0; (chip = procamp_chip_at(i)); i++)
        for (; procamp_chip_choice(chip, setting, most); most++)
            richest = chip;
    for (size_t i = 0; i < CHOICES_SHOWN && (choice = procamp_chip_choice(richest, setting, i)); i++)
        text_append(cell.text, sizeof(cell.text), ", ", "%s", choice);
    if (most > CHOICES_SHOWN)
        text_append(cell.text, sizeof(cell.text), " ", "and others");
    return cell;
}

static Cell describe_values(Setting setting) {
    const struct procamp_setting *row = procamp_setting_row(setting);
    Cell cell = {""};

    if (row->type == PROCAMP_TYPE_CHOICE)
        return describe_choices(setting);
    if (row->type == PROCAMP_TYPE_SWITCH)
        return (Cell){"on, off"};
    if (row->type == PROCAMP_TYPE_COLOR)
        return (Cell){"Y,Cb,Cr"};
    if (row->is_byte)
        snprintf(cell.text, sizeof(cell.text), "0 to %g", row->maximum);
    else if (!row->unit || strcmp(row->unit, "factor") == 0)
        snprintf(cell.text, sizeof(cell.text), "%s or %%", row->unit ?: "fraction");
    else
        snprintf(cell.text, sizeof(cell.text), "%s", row->unit);
    return cell;
}

static const char *describe_chips(Setting setting) {
    bool on_encoders = false, on_decoders = false;
    const procamp_chip *chip;

    for (size_t i = 0; (chip = procamp_chip_at(i)); i++) {
        bool is_encoder = procamp_chip_luma_register(chip) >= 0;

        on_encoders |= is_encoder && setting_exists(chip, setting);
        on_decoders |= !is_encoder && setting_exists(chip, setting);
    }
    if (on_encoders && on_decoders)
        return "both";
    return on_encoders ? "encoders" : "decoders";
}

/* scripts/update-manual.py reads this table, and takes two spaces for the end of a cell. */
static void print_settings(void) {
    int width = 0;

    FOREACH_SETTING(setting)
        widen(&width, describe_names(setting).text);
    printf("  %-*s  %-8s  %-5s  %s\n", width, "SETTING", "CHIPS", "SAVED", "UNIT OR VALUES");
    FOREACH_SETTING(setting) {
        bool is_saved = procamp_setting_row(setting)->keeping != PROCAMP_NOT_SAVED;

        if (setting_type(setting) != PROCAMP_TYPE_NONE)
            printf("  %-*s  %-8s  %-5s  %s\n", width, describe_names(setting).text, describe_chips(setting),
                   is_saved ? "yes" : "no", describe_values(setting).text);
    }
}

static void print_command(const CommandRow *command) {
    printf("Usage: procampctl [OPTION...] %s%s%s\n\n%s.\n%s\n", command->name, *command->usage ? " " : "",
           command->usage, command->summary, command->details);
    if (*command->options)
        puts("\nOptions:");
    for (const OptionRow *option = option_rows; option->name; option++)
        if (command_takes(command, option->name))
            print_option(option);
    if (command->run == command_set) {
        puts("\nSettings:");
        print_settings();
    }
}

int command_help(const Arguments *arguments, Error *error) {
    const CommandRow *command;
    int r;

    if (arguments->n_words == 0) {
        print_overview();
        return 0;
    }
    if (strcasecmp(arguments->words[0], "settings") == 0) {
        print_settings();
        return 0;
    }
    r = command_find(arguments->words[0], &command, error);
    if (r < 0)
        return r;
    print_command(command);
    return 0;
}
