/* SPDX-License-Identifier: MIT */
/* Reads procampctl's command line, and runs the command. */
#include <ctype.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "ctl.h"
#include "names.h"
#include "text.h"

#define ANY SIZE_MAX
#define REMOTE "user host no-start device json "

static const struct CommandRow {
    const char *name;
    Command *run;
    size_t least, most;
    const char *options;
    const char *usage;
    const char *help;
} commands[] = {
    {"list", command_list, 0, 0, REMOTE, "", "List the devices"},
    {"status", command_status, 0, 0, REMOTE, "", "Show the devices with their settings"},
    {"get", command_get, 0, ANY, REMOTE "all ", "[NAME...]", "Print settings and read-only values"},
    {"set", command_set, 1, ANY, REMOTE "fade ", "SETTING VALUE...", "Change settings, all or none"},
    {"adjust", command_adjust, 1, ANY, REMOTE, "CONTROL AMOUNT...", "Add to picture controls"},
    {"reset", command_reset, 0, ANY, REMOTE, "[SETTING...]", "Return to the defaults"},
    {"preset", command_preset, 1, 2, REMOTE "fade ", "list|save|load|delete [NAME]",
     "Keep and recall pictures"},
    {"auto", command_auto, 1, 1, REMOTE, "on|off", "Switch automatic level"},
    {"bars", command_bars, 1, 1, REMOTE, "on|off", "Switch the colour bars"},
    {"wait", command_wait, 0, 0, REMOTE "timeout ", "", "Wait until the devices are online"},
    {"watch", command_watch, 0, 0, REMOTE "count ", "", "Follow the input's luma, and changes"},
    {"calc", command_calc, 0, ANY,
     "json chip standard bus address i2cset bring-up pixels sync square-pixels ", "[SETTING VALUE...]",
     "Print the register writes for a --chip"},
    {"decode", command_decode, 0, 1, "json chip ", "[FILE]", "Read the settings from a --chip's i2cdump"},
    {"script", command_script, 1, 1, "json chip bus address name script-address ", "FILE",
     "Show what a start-up script would write"},
    {"doctor", command_doctor, 0, 0, REMOTE "config ", "", "Check the set-up, for a bug report"},
    {"complete", command_complete, 1, 2, "host no-start device chip ", "COMMAND [SETTING]",
     "Print names or values, for a shell"},
};

static const struct OptionRow {
    const char *name;
    const char *value; /* NULL for a switch */
    size_t offset;
    const char *help;
    char letter;
} options[] = {
    {"device", "NAME", offsetof(Arguments, device), "The device; needless if there is only one", 'd'},
    {"user", NULL, offsetof(Arguments, user), "Use the session bus"},
    {"host", "[USER@]HOST", offsetof(Arguments, host), "Reach a board over SSH", 'H'},
    {"no-start", NULL, offsetof(Arguments, no_start), "Do not have the bus start a stopped daemon"},
    {"json", NULL, offsetof(Arguments, json), "Print JSON"},
    {"all", NULL, offsetof(Arguments, all), "get: print everything"},
    {"fade", "TIME", offsetof(Arguments, fade), "set, preset load: fade over 2s, 500ms, ..."},
    {"timeout", "TIME", offsetof(Arguments, timeout), "wait: give up after this long (30s)"},
    {"count", "N", offsetof(Arguments, count), "watch: stop after N fields"},
    {"chip", "CHIP", offsetof(Arguments, chip), "calc, decode, script: adv7393, adv7184, ..."},
    {"standard", "NAME", offsetof(Arguments, standard), "calc: ntsc (the default), ntsc-j, pal, ..."},
    {"bus", "N", offsetof(Arguments, bus), "calc, script: the number of the I2C bus"},
    {"address", "ADDRESS", offsetof(Arguments, address), "calc, script: the chip's 7-bit address"},
    {"i2cset", NULL, offsetof(Arguments, i2cset), "calc: print only the shell lines"},
    {"bring-up", NULL, offsetof(Arguments, bring_up), "calc: begin with a whole start from reset"},
    {"pixels", "FORMAT", offsetof(Arguments, pixels), "calc --bring-up: ycbcr8 (the default), ycbcr10, ..."},
    {"sync", "KIND", offsetof(Arguments, sync), "calc --bring-up: embedded or pins"},
    {"square-pixels", NULL, offsetof(Arguments, square_pixels), "calc --bring-up: a square-pixel clock"},
    {"name", "NAME", offsetof(Arguments, name), "script: only the script of this name"},
    {"script-address", "ADDR", offsetof(Arguments, script_address),
     "script: the chip's address as the file spells it"},
    {"config", "FILE", offsetof(Arguments, config), "doctor: check this configuration"},
};

static void print_help(void) {
    char left[64];

    puts("Usage: procampctl [OPTION...] COMMAND [ARGUMENT...]\n\nCommands:");
    for (size_t i = 0; i < ELEMENTSOF(commands); i++) {
        snprintf(left, sizeof(left), "%s %s", commands[i].name, commands[i].usage);
        printf("  %-36s %s\n", left, commands[i].help);
    }
    puts("\nOptions:");
    for (size_t i = 0; i < ELEMENTSOF(options); i++) {
        snprintf(left, sizeof(left), "%s %s", options[i].name, options[i].value ?: "");
        printf("  %c%c%c --%-19s %s\n", options[i].letter ? '-' : ' ', options[i].letter ?: ' ',
               options[i].letter ? ',' : ' ', left, options[i].help);
    }
    puts("  -h, --help\n      --version\n\nFor example: procampctl set hue -4 contrast 130% --fade 2s");
}

static const char **value_of(Arguments *arguments, const struct OptionRow *option) {
    return (const char **)((char *)arguments + option->offset);
}

static int unknown(const char *what, const char *typed_dashes, const char *dashes, Suggestion suggestion,
                   Error *error) {
    if (suggestion.best)
        return error_set(error, BAD_USAGE, "unknown %s \"%s%s\". Did you mean \"%s%s\"?", what, typed_dashes,
                         suggestion.typed, dashes, suggestion.best);
    return error_set(error, BAD_USAGE, "unknown %s \"%s%s\". Try procampctl --help.", what, typed_dashes,
                     suggestion.typed);
}

static bool option_is_named(const struct OptionRow *option, const char *typed, bool is_long) {
    if (is_long)
        return strcmp(typed, option->name) == 0;
    return typed[0] == option->letter && !typed[1];
}

/* `joined` is what followed an "=", and `next` is the next word. Returns how many words it took. */
static int store_option(Arguments *arguments, const struct OptionRow *option, const char *joined,
                        const char *next, Error *error) {
    const char **value = value_of(arguments, option);

    if (!option->value) {
        if (joined)
            return error_set(error, BAD_USAGE, "--%s takes no value.", option->name);
        *value = "";
        return 1;
    }
    if (joined) {
        *value = joined;
        return 1;
    }
    if (!next)
        return error_set(error, BAD_USAGE, "--%s takes %s.", option->name, option->value);
    *value = next;
    return 2;
}

/* Returns how many of the words it took. */
static int take_option(Arguments *arguments, char **words, Error *error) {
    bool is_long = words[0][1] == '-';
    char *joined = words[0] + (is_long ? 2 : 1);
    Suggestion suggestion = {.typed = strsep(&joined, "=")};

    for (const struct OptionRow *option = options; option < options + ELEMENTSOF(options); option++) {
        if (option_is_named(option, suggestion.typed, is_long))
            return store_option(arguments, option, joined, words[1], error);
        suggestion_offer(&suggestion, option->name);
    }
    return unknown("option", is_long ? "--" : "-", "--", suggestion, error);
}

/* By hand, because getopt() would take the -4 of "set hue -4" for an option. Returns 1 if all is done. */
static int read_command_line(char **argv, Arguments *arguments, Error *error) {
    bool options_ended = false;

    arguments->words = argv;
    for (int taken; *argv; argv += taken) {
        const char *word = *argv;

        taken = 1;
        if (options_ended || word[0] != '-' || (word[1] != '-' && !isalpha((unsigned char)word[1])))
            arguments->words[arguments->n_words++] = *argv;
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            print_help();
            return 1;
        } else if (strcmp(word, "--version") == 0) {
            puts("procampctl " PACKAGE_VERSION);
            return 1;
        } else
            taken = take_option(arguments, argv, error);
        if (taken < 0)
            return taken;
    }
    return 0;
}

static int run_command(const struct CommandRow *command, Arguments *arguments, Error *error) {
    bool takes_device = strstr(command->options, "device");

    if (arguments->n_words < command->least || arguments->n_words > command->most)
        return error_set(error, BAD_USAGE, "usage: procampctl %s%s %s",
                         takes_device ? "[--device NAME] " : "", command->name, command->usage);
    /* --user is harmless everywhere, so that an alias can carry it. */
    for (const struct OptionRow *option = options; option < options + ELEMENTSOF(options); option++)
        if (*value_of(arguments, option) && !strstr(command->options, option->name) &&
            strcmp(option->name, "user") != 0)
            return error_set(error, BAD_USAGE, "%s does not take --%s.", command->name, option->name);
    if (arguments->user && arguments->host)
        return error_set(error, BAD_USAGE, "--host reaches the system bus, so it does not go with --user.");
    return command->run(arguments, error);
}

static int dispatch(Arguments *arguments, Error *error) {
    Suggestion suggestion = {.typed = "status"};

    if (arguments->n_words > 0) {
        suggestion.typed = *arguments->words++;
        arguments->n_words--;
    }
    if (strcmp(suggestion.typed, "help") == 0) {
        print_help();
        return 0;
    }
    for (size_t i = 0; i < ELEMENTSOF(commands); i++) {
        if (strcasecmp(commands[i].name, suggestion.typed) == 0)
            return run_command(&commands[i], arguments, error);
        suggestion_offer(&suggestion, commands[i].name);
    }
    return unknown("command", "", "", suggestion, error);
}

static int exit_status(int r) {
    static const int statuses[] = {0, FAILED, BAD_USAGE, NO_DAEMON, NO_PERMISSION, CHIP_TROUBLE, NOT_FOUND};

    for (int status = 0; status < (int)ELEMENTSOF(statuses); status++)
        if (statuses[status] == MIN(r, 0))
            return status;
    return r == -EBADMSG ? 2 : EXIT_FAILURE;
}

int main(int argc, char **argv) {
    Arguments arguments = {0};
    Error error;
    int r = 0;

    if (argc > 0)
        r = read_command_line(argv + 1, &arguments, &error);
    if (r == 0)
        r = dispatch(&arguments, &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && r >= 0)
        r = error_set(&error, FAILED, "cannot write the output: %s.", strerror(errno));
    if (r < 0)
        fprintf(stderr, "procampctl: %s\n", error.text);
    return exit_status(r);
}
