/* SPDX-License-Identifier: MIT */
#include "usage.h"

#include <stdint.h>
#include <string.h>

#include "hints.h"
#include "names.h"

#define ANY SIZE_MAX
#define DAEMON "user host no-start "
#define REMOTE DAEMON "device json "

/* clang-format off */
const CommandRow command_rows[] = {
    {"list", command_list, 0, 1, REMOTE, DEVICE_ARGUMENT, "List the devices",
     "Prints a line for each device, with its chip, address, standard and state."},
    {"status", command_status, 0, 1, REMOTE, DEVICE_ARGUMENT, "Show the devices with their settings",
     "Shows each device's warnings and settings, with their defaults and ranges, and\n"
     "says which are saved. The text is meant for people. Scripts should use get or\n"
     "--json."},
    {"get", command_get, 0, ANY, REMOTE "all ", "[NAME...]", "Print settings and read-only values",
     "One name gives the bare value, and no name gives the picture controls.\n\n"
     "  procampctl get hue\n"
     "  procampctl get standard online"},
    {"set", command_set, 1, ANY, REMOTE "fade quiet ", "SETTING VALUE...", "Change settings, all or none",
     "Prints the values that the chip really gives. Any setting takes the value\n"
     "\"default\", and a number takes \"min\" and \"max\". Run procampctl status for a\n"
     "device's own ranges and choices.\n\n"
     "  procampctl set hue -4 contrast 130% --fade 2s\n"
     "  procampctl set hue=default,brightness=3"},
    {"adjust", command_adjust, 1, ANY, REMOTE "fade quiet ", "CONTROL AMOUNT...", "Add to picture controls",
     "The result is clamped to the control's range. An amount that is larger than\n"
     "the whole range is refused. During a fade, it is added to the fade's goal.\n\n"
     "  procampctl adjust contrast -5%"},
    {"reset", command_reset, 0, ANY, REMOTE "fade quiet ", "[SETTING...]", "Return to the defaults",
     "Resets the named settings. With no name, it resets all picture controls.\n\n"
     "  procampctl reset hue --fade 1s"},
    {"unset", command_unset, 0, ANY, REMOTE "all quiet ", "SETTING...|--all", "Forget saved settings",
     "Each returns to its configured default, or else to what the start-up left in\n"
     "the chip, or to what procamp first found there. It works while the chip is\n"
     "offline. Presets stay.\n\n"
     "  procampctl unset hue output-standard"},
    {"restart", command_restart, 0, 1, REMOTE, DEVICE_ARGUMENT, "Start a chip again",
     "Runs the chip's bring_up and init_script, writes its settings, and waits until\n"
     "that is done. The daemon keeps running."},
    {"preset", command_preset, 1, 3, REMOTE "fade ", "list|show|save|load|delete|rename [NAME] [NEW]",
     "Keep and recall pictures",
     "A preset holds the picture controls, but not the signal settings or automatic\n"
     "level. Saving replaces a preset of the same name. Only load takes --fade.\n\n"
     "  procampctl preset save Evening\n"
     "  procampctl preset load Evening --fade 500ms"},
    {"auto", command_auto, 1, 1, REMOTE, "on|off|toggle", "Switch automatic level",
     "Automatic level lifts dark pictures on an encoder. You can leave out --device\n"
     "if only one device has it."},
    {"bars", command_bars, 1, 1, REMOTE, "on|off|toggle", "Switch the colour bars",
     "The bars are an encoder's own test pattern, and they are not saved. You can\n"
     "leave out --device if only one device has them."},
    {"export", command_export, 0, 1, DAEMON "device defaults all ", DEVICE_ARGUMENT,
     "Print the settings and presets as a file",
     "Prints a device's saved settings and its presets as text that import reads.\n"
     "The other settings are comments, unless you give --all.\n\n"
     "  procampctl export > tv.txt"},
    {"import", command_import, 1, 1, DAEMON "device partial dry-run ", "FILE",
     "Take settings and presets from a file",
     "Checks the whole file first. If the device cannot take a line, the line is\n"
     "named and nothing changes. The file - is standard input.\n\n"
     "  procampctl import tv.txt"},
    {"wait", command_wait, 0, 1, REMOTE "timeout ", DEVICE_ARGUMENT, "Wait until the devices are online",
     "Waits for the bus, the daemon and the chips, for 30 s unless you give --timeout."},
    {"watch", command_watch, 0, 1, REMOTE "count ", DEVICE_ARGUMENT, "Follow the input luma, and changes",
     "On a terminal, it draws a graph of the input luma until you press q. In a pipe\n"
     "or with --count, it prints a line of CSV for each field."},
    {"monitor", command_monitor, 0, ANY, REMOTE "count initial until timeout quiet ", "[NAME...]",
     "Print each change of a property",
     "Prints the time, device, name and value for each change, or only for changes\n"
     "of the named properties.\n\n"
     "  procampctl monitor --json\n"
     "  procampctl monitor --until locked=false"},
    {"sync", command_sync, 0, 0, DAEMON, "", "Wait until all changes are on disk",
     "Run it before you cut the power. The daemon otherwise saves after a short delay."},
    {"reload", command_reload, 0, 0, DAEMON, "", "Have the daemon read its configuration again",
     "If the file has a mistake, the mistake is printed and nothing changes."},
    {"chips", command_chips, 0, 0, "json ", "", "List the supported chips",
     "Prints each chip's name and addresses, and whether procamp can start it from\n"
     "reset. It needs no daemon."},
    {"calc", command_calc, 0, ANY, "json chip standard bus address i2cset bring-up pixels sync square-pixels pixel-bus composite-dacs csi-address vpp-address ",
     "[SETTING VALUE...]", "Print the register writes for a --chip",
     "It needs no daemon, and writes nothing.\n\n"
     "  procampctl calc --chip adv7393 hue 4\n"
     "  procampctl calc --chip adv7393 --bring-up --standard pal --i2cset"},
    {"decode", command_decode, 0, 1, "json chip ", "[FILE]", "Read the settings from a --chip's i2cdump",
     "Reads the file, or else standard input. It needs no daemon.\n\n"
     "  procampctl decode --chip adv7393 dump.txt"},
    {"script", command_script, 1, 1, "json adi chip bus address name script-address ", "FILE",
     "Show what a start-up script would write",
     "Lists the scripts in a file, with their writes and the lines that are skipped.\n"
     "It needs no daemon, and writes nothing. With --adi, it prints a plain ADI script\n"
     "that reads back as the same steps, or says why it cannot.\n\n"
     "  procampctl script --adi --chip adv7393 start.sh > start.txt"},
    {"doctor", command_doctor, 0, 0, REMOTE "config ", "", "Check the set-up, for a bug report",
     "Checks the configuration, the kernel, the permissions, the service and the chips."},
    {"complete", command_complete, 1, 2, "host no-start device chip ", "COMMAND [SETTING]",
     "Print names or values, for a shell",
     "Prints the names that get, set, adjust, reset, unset or calc takes, or the\n"
     "values of one setting. The shell completion uses it."},
    {"help", command_help, 0, 1, "", "[COMMAND|settings]", "Explain a command, or list the settings",
     "procampctl COMMAND --help does the same."},
    {0},
};
/* clang-format on */

#define AT(member) offsetof(Arguments, member)

const OptionRow option_rows[] = {
    {"device", "NAME", AT(device), "The device; optional if there is only one", 'd'},
    {"user", NULL, AT(user), "Use the session bus", .is_harmless = true},
    {"host", "[USER@]HOST", AT(host), "Reach a board over SSH", 'H'},
    {"no-start", NULL, AT(no_start), "Do not have the bus start a stopped daemon"},
    {"json", NULL, AT(json), "Print JSON"},
    {"all", NULL, AT(all), "Every setting; for get, the read-only values too"},
    {"fade", "TIME", AT(fade), "Fade over 2s, 500ms, ..."},
    {"defaults", NULL, AT(defaults), "Print a defaults block for procampd.conf"},
    {"partial", NULL, AT(partial), "Skip the lines that the device cannot take"},
    {"dry-run", NULL, AT(dry_run), "Check the file, and change nothing"},
    {"timeout", "TIME", AT(timeout), "Give up after this long"},
    {"count", "N", AT(count), "Stop after N fields or changes"},
    {"initial", NULL, AT(initial), "Print the present values first"},
    {"until", "NAME=VALUE", AT(until), "Stop once a property has this value"},
    {"chip", "CHIP", AT(chip), "adv7393, adv7184, ...; see procampctl chips"},
    {"standard", "NAME", AT(standard), "ntsc (the default), ntsc-j, pal, ..."},
    {"bus", "N", AT(bus), "The number of the I2C bus"},
    {"address", "ADDRESS", AT(address), "The chip's 7-bit address"},
    {"i2cset", NULL, AT(i2cset), "Print only the shell lines"},
    {"bring-up", NULL, AT(bring_up), "Begin with a whole start from reset"},
    {"pixels", "FORMAT", AT(pixels), "With --bring-up: ycbcr8 (the default), ..."},
    {"sync", "KIND", AT(sync), "With --bring-up: embedded or pins"},
    {"square-pixels", NULL, AT(square_pixels), "With --bring-up: a square-pixel clock"},
    {"pixel-bus", "BUS", AT(pixel_bus), "With --bring-up: an ADV734x's s (the default) or y"},
    {"composite-dacs", "DACS", AT(composite_dacs), "An ADV734x's 4-6 (the default) or 1-3"},
    {"csi-address", "ADDRESS", AT(csi_address), "A free address for a MIPI transmitter"},
    {"vpp-address", "ADDRESS", AT(vpp_address), "A free address for a deinterlacer"},
    {"name", "NAME", AT(name), "Show only the script of this name"},
    {"script-address", "ADDR", AT(script_address), "The chip's address as the script spells it"},
    {"adi", NULL, AT(adi), "Print the steps as a plain ADI script"},
    {"config", "FILE", AT(config), "Check this configuration"},
    {"quiet", NULL, AT(quiet), "Print no values after a change, or in monitor", 'q', .is_harmless = true},
    {"no-pager", NULL, AT(no_pager), "Do nothing, since there is no pager", .is_harmless = true},
    {"help", NULL, AT(help), "Print help", 'h'},
    {"version", NULL, AT(version), "Print the version", 'V'},
    {0},
};

int command_find(const char *typed, const CommandRow **ret_command, Error *error) {
    Suggestion suggestion = {.typed = typed};
    const char *hint = hint_for(typed);

    for (const CommandRow *command = command_rows; command->name; command++) {
        if (strcasecmp(command->name, typed) == 0) {
            *ret_command = command;
            return 0;
        }
        suggestion_offer(&suggestion, command->name);
    }
    if (hint)
        return error_set(error, BAD_USAGE, "unknown command \"%s\". Use: procampctl %s", typed, hint);
    if (suggestion.best)
        return error_set(error, BAD_USAGE, "unknown command \"%s\". Did you mean \"%s\"?", typed,
                         suggestion.best);
    return error_set(error, BAD_USAGE, "unknown command \"%s\". Try procampctl --help.", typed);
}

bool command_takes(const CommandRow *command, const char *option) {
    size_t length = strlen(option);

    for (const char *word = command->options; *word; word += strcspn(word, " ") + 1)
        if (strncmp(word, option, length) == 0 && word[length] == ' ')
            return true;
    return false;
}
