/* SPDX-License-Identifier: MIT */
/* Reads procampctl's command line, and runs the command. */
#include <ctype.h>
#include <string.h>

#include "hints.h"
#include "macros.h"
#include "names.h"
#include "usage.h"

static const char **value_of(Arguments *arguments, const OptionRow *option) {
    return (const char **)((char *)arguments + option->offset);
}

static bool option_is_named(const OptionRow *option, const char *typed, bool is_long) {
    if (is_long)
        return strcmp(typed, option->name) == 0;
    return typed[0] == option->letter && !typed[1];
}

static int store_once(const char **slot, const char *option, const char *value, Error *error) {
    if (*slot && strcmp(*slot, value) != 0)
        return error_set(error, BAD_USAGE,
                         "--%s is given twice, as \"%.60s\" and as \"%.60s\". Give only one.", option, *slot,
                         value);
    *slot = value;
    return 0;
}

/* `joined` is what followed an "=", and `next` is the next word. Returns how many words it took. */
static int store_option(Arguments *arguments, const OptionRow *option, const char *joined, const char *next,
                        Error *error) {
    const char **value = value_of(arguments, option);
    int r;

    if (!option->value) {
        if (joined)
            return error_set(error, BAD_USAGE, "--%s takes no value.", option->name);
        *value = "";
        return 1;
    }
    if (!joined && !next)
        return error_set(error, BAD_USAGE, "--%s takes %s.", option->name, option->value);
    r = store_once(value, option->name, joined ?: next, error);
    if (r < 0)
        return r;
    return joined ? 1 : 2;
}

/* Returns how many of the words it took. */
static int take_option(Arguments *arguments, char **words, Error *error) {
    bool is_long = words[0][1] == '-';
    char *joined = words[0] + (is_long ? 2 : 1);
    Suggestion suggestion = {.typed = strsep(&joined, "=")};
    const char *hint = hint_for(words[0]);

    for (const OptionRow *option = option_rows; option->name; option++) {
        if (option_is_named(option, suggestion.typed, is_long))
            return store_option(arguments, option, joined, words[1], error);
        suggestion_offer(&suggestion, option->name);
    }
    if (hint)
        return error_set(error, BAD_USAGE, "unknown option \"%s\". Use: procampctl %s", words[0], hint);
    if (suggestion.best)
        return error_set(error, BAD_USAGE, "unknown option \"%s\". Did you mean \"--%s\"?", words[0],
                         suggestion.best);
    return error_set(error, BAD_USAGE, "unknown option \"%s\". Try procampctl --help.", words[0]);
}

/* By hand, because getopt() would take the -4 of "set hue -4" for an option. */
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
        else
            taken = take_option(arguments, argv, error);
        if (taken < 0)
            return taken;
    }
    return 0;
}

static const char *take_word(Arguments *arguments) {
    arguments->n_words--;
    return *arguments->words++;
}

/* For a command whose arguments are names, between which a comma may stand. */
static int run_with_names(const CommandRow *command, Arguments arguments, Error *error) {
    _cleanup_free_ char **names = NULL;
    size_t most = 1, n = 0;

    for (size_t i = 0; i < arguments.n_words; i++)
        most += strlen(arguments.words[i]) + 1;
    names = calloc(most, sizeof(*names));
    if (!names)
        return error_no_memory(error);
    for (size_t i = 0; i < arguments.n_words; i++) {
        char *rest, *name = strtok_r(arguments.words[i], ",", &rest);

        /* A word without a name stays to be refused, or "reset ," would reset everything. */
        names[n++] = name ?: arguments.words[i];
        while ((name = strtok_r(NULL, ",", &rest)))
            names[n++] = name;
    }
    arguments.words = names;
    arguments.n_words = n;
    return command->run(&arguments, error);
}

static int run_command(const CommandRow *command, Arguments *arguments, Error *error) {
    if (arguments->n_words < command->least || arguments->n_words > command->most)
        return error_set(error, BAD_USAGE, "usage: procampctl %s%s%s. Try procampctl help %s.", command->name,
                         *command->usage ? " " : "", command->usage, command->name);
    for (const OptionRow *option = option_rows; option->name; option++)
        if (*value_of(arguments, option) && !command_takes(command, option->name) && !option->is_harmless)
            return error_set(error, BAD_USAGE, "%s does not take --%s.", command->name, option->name);
    if (arguments->user && arguments->host)
        return error_set(error, BAD_USAGE, "--host reaches the system bus, so it does not go with --user.");

    if (arguments->n_words > 0 && strcmp(command->usage, DEVICE_ARGUMENT) == 0) {
        int r = store_once(&arguments->device, "device", take_word(arguments), error);

        if (r < 0)
            return r;
    }
    if (strstr(command->usage, "NAME...") || strstr(command->usage, "SETTING..."))
        return run_with_names(command, *arguments, error);
    return command->run(arguments, error);
}

static int dispatch(Arguments *arguments, Error *error) {
    const CommandRow *command;
    const char *name = "status";
    int r;

    if (arguments->help)
        return command_help(arguments, error);
    if (arguments->version) {
        puts("procampctl " PACKAGE_VERSION);
        return 0;
    }
    if (arguments->n_words > 0)
        name = take_word(arguments);
    r = command_find(name, &command, error);
    if (r < 0)
        return r;
    /* Whatever options an alias carries, help is given. */
    if (command->run == command_help)
        return command_help(arguments, error);
    return run_command(command, arguments, error);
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
