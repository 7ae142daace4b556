/* SPDX-License-Identifier: MIT */
#include "options.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#define EXIT_USAGE 2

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
    if (message)
        fprintf(stderr, "procampd: %s%s\n", message, detail);
    fputs("Try procampd --help.\n", stderr);
    return EXIT_USAGE;
}

int options_parse(int argc, char **argv, Options *ret_options) {
    static const struct option known[] = {
        {"config", required_argument, NULL, 'c'},
        {"state-dir", required_argument, NULL, 'd'},
        {"user", no_argument, NULL, 'u'},
        {"simulate", required_argument, NULL, 's'},
        {"check-config", no_argument, NULL, 'k'},
        {"verbose", no_argument, NULL, 'v'},
        {"version", no_argument, NULL, 'V'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    Options options = {.config_path = CONFIG_FILE, .config_is_default = true};

    for (int option; (option = getopt_long(argc, argv, "h", known, NULL)) >= 0;)
        switch (option) {
        case 'c':
            options.config_path = optarg;
            options.config_is_default = false;
            break;
        case 'd':
            options.state_dir = optarg;
            break;
        case 'u':
            options.user_bus = true;
            break;
        case 's':
            options.simulate = optarg;
            break;
        case 'k':
            options.check_config = true;
            break;
        case 'v':
            options.verbose = true;
            break;
        case 'V':
            puts("procampd " PACKAGE_VERSION);
            return EXIT_SUCCESS;
        case 'h':
            print_help();
            return EXIT_SUCCESS;
        default:
            return usage_error(NULL, NULL);
        }
    if (optind < argc)
        return usage_error("unexpected argument: ", argv[optind]);
    if (options.simulate && !options.config_is_default)
        return usage_error("--simulate takes no --config. In a file, write: ", "bus = \"simulated\";");

    /* A simulation saves only where it is told to, never over the real settings. */
    if (!options.state_dir && !options.simulate)
        options.state_dir = STATE_DIR;
    options.runtime_dir = getenv("RUNTIME_DIRECTORY");
    if (!options.runtime_dir)
        options.runtime_dir = options.state_dir;
    *ret_options = options;
    return -1;
}
