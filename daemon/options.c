/* SPDX-License-Identifier: MIT */
#include "options.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "chip-names.h"

#define EXIT_USAGE 2

/* Beyond every letter. */
enum {
    OPTION_CONFIG = 0x100,
    OPTION_STATE_DIR,
    OPTION_USER,
    OPTION_SIMULATE,
    OPTION_CHECK_CONFIG,
    OPTION_VERBOSE,
    OPTION_VERSION,
    OPTION_HELP,
};

static void print_help(void) {
    puts("Usage: procampd [OPTION...]\n"
         "Offers the picture controls of Analog Devices video chips on D-Bus.\n"
         "\n"
         "  --config FILE     Read FILE instead of " CONFIG_FILE "\n"
         "  --state-dir DIR   Keep the settings in DIR instead of " STATE_DIR "\n"
         "  --user            Use the session bus instead of the system bus\n"
         "  --simulate CHIP   Serve one simulated chip, named demo; saves only with --state-dir\n"
         "  --check-config    Check the configuration and its scripts, and touch no hardware\n"
         "  --verbose         Log every register write\n"
         "  --version         Show the version\n"
         "  --help            Show this help");
}

static int usage_error(const char *message, const char *detail) {
    Error error;

    error_format(&error, "%s%s", message, detail);
    fprintf(stderr, "procampd: %s\nTry procampd --help.\n", error.text);
    return EXIT_USAGE;
}

/* getopt's own messages would print control characters as they are. */
static int refuse_option(const char *last_argument) {
    if (optopt >= OPTION_CONFIG)
        return usage_error("this option takes no value: ", last_argument);
    if (optopt != 0)
        return usage_error("unknown option: -", (char[]){(char)optopt, '\0'});
    return usage_error("unknown or ambiguous option: ", last_argument);
}

/* Returns -1 if all is well, or else the exit status. */
static int check_options(const Options *options) {
    const procamp_chip *chip;
    Error error;

    if (options->simulate && !options->config_is_default)
        return usage_error("--simulate takes no --config. In a file, write: ", "bus = \"simulated\";");
    if (options->simulate && chip_from_name(options->simulate, &chip, &error) < 0)
        return usage_error("--simulate: ", error.text);
    if (!*options->config_path)
        return usage_error("this option needs a value: ", "--config");
    if (options->state_dir && !*options->state_dir)
        return usage_error("this option needs a value: ", "--state-dir");
    return -1;
}

int options_parse(int argc, char **argv, Options *ret_options) {
    static const struct option known[] = {
        {"config", required_argument, NULL, OPTION_CONFIG},
        {"state-dir", required_argument, NULL, OPTION_STATE_DIR},
        {"user", no_argument, NULL, OPTION_USER},
        {"simulate", required_argument, NULL, OPTION_SIMULATE},
        {"check-config", no_argument, NULL, OPTION_CHECK_CONFIG},
        {"verbose", no_argument, NULL, OPTION_VERBOSE},
        {"version", no_argument, NULL, OPTION_VERSION},
        {"help", no_argument, NULL, OPTION_HELP},
        {0},
    };
    Options options = {.config_path = CONFIG_FILE, .config_is_default = true};

    for (int option; (option = getopt_long(argc, argv, ":h", known, NULL)) >= 0;)
        switch (option) {
        case OPTION_CONFIG:
            options.config_path = optarg;
            options.config_is_default = false;
            break;
        case OPTION_STATE_DIR:
            options.state_dir = optarg;
            break;
        case OPTION_USER:
            options.user_bus = true;
            break;
        case OPTION_SIMULATE:
            options.simulate = optarg;
            break;
        case OPTION_CHECK_CONFIG:
            options.check_config = true;
            break;
        case OPTION_VERBOSE:
            options.verbose = true;
            break;
        case OPTION_VERSION:
            puts("procampd " PACKAGE_VERSION);
            return EXIT_SUCCESS;
        case 'h':
        case OPTION_HELP:
            print_help();
            return EXIT_SUCCESS;
        case ':':
            return usage_error("this option needs a value: ", argv[optind - 1]);
        default:
            return refuse_option(argv[optind - 1]);
        }
    if (optind < argc)
        return usage_error("unexpected argument: ", argv[optind]);

    /* A simulation saves only where it is told to, never over the real settings. */
    if (!options.state_dir && !options.simulate)
        options.state_dir = STATE_DIR;
    options.runtime_dir = getenv("RUNTIME_DIRECTORY");
    if (!options.runtime_dir)
        options.runtime_dir = options.state_dir;
    *ret_options = options;
    return check_options(&options);
}
