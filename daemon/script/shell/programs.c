/* SPDX-License-Identifier: MIT */
#include "programs.h"

#include <string.h>

#include "text.h"

#define MESSAGES "echo printf logger true"

static const char *program_name(const char *word) {
    const char *slash = strrchr(word, '/');

    return slash && !strchr(word, '=') ? slash + 1 : word;
}

/* How many words sudo takes for an option of its own: 0 if the option is not one that runs the command. */
static size_t sudo_option_words(const char *word) {
    const char *rest = word + 1 + strspn(word + 1, "AEHPSkn");

    if (shell_word_in(word, "--user --group"))
        return 2;
    if (*rest == 'u' || *rest == 'g')
        return rest[1] ? 1 : 2;
    return !*rest || shell_word_in(word, "-- --non-interactive --preserve-env --set-home --stdin") ||
           text_after(word, "--user=") || text_after(word, "--group=");
}

/* BusyBox answers to any name that starts so, such as busybox.static. */
static bool is_busybox(const char *word) {
    return text_after(program_name(word), "busybox");
}

/* The place of the program that sudo and the like go on to run. */
static size_t skip_wrappers(char **words, size_t n, bool *ret_is_applet) {
    size_t i = 0;

    while (i + 1 < n && shell_word_in(program_name(words[i]), "sudo command")) {
        bool is_sudo = strcmp(program_name(words[i++]), "sudo") == 0;

        while (is_sudo && i + 1 < n) {
            size_t taken = shell_is_assignment(words[i]);

            if (words[i][0] == '-')
                taken = sudo_option_words(words[i]);
            if (taken == 0 || i + taken == n)
                break;
            i += taken;
        }
    }
    *ret_is_applet = i + 1 < n && is_busybox(words[i]);
    return i + *ret_is_applet;
}

bool shell_is_message(char **words, size_t n) {
    bool is_applet;

    return shell_word_in(program_name(words[skip_wrappers(words, n, &is_applet)]), MESSAGES);
}

static int add_delay(Shell *shell, double seconds) {
    int r = shell_need_certainty(shell, "this delay");

    if (r < 0)
        return r;
    r = i2c_tools_flush(&shell->tools);
    if (r < 0)
        return r;
    script_set_line(shell->tools.builder, shell->line);
    return script_add_delay(shell->tools.builder, seconds);
}

static bool read_seconds(char *word, bool is_applet, double *ret_seconds) {
    size_t length = strlen(word);

    if (length > 1 && word[length - 1] == 's')
        word[length - 1] = '\0';
    if (is_applet && word[strspn(word, "0123456789.")])
        return false;
    return text_to_double(word, ret_seconds) && *ret_seconds >= 0;
}

static int run_sleep(Shell *shell, char **words, size_t n) {
    double seconds;

    if (n != 2 || !read_seconds(words[1], shell->tools.is_busybox, &seconds))
        return refuse(shell->error, "sleep takes one number of seconds. Write it as in `sleep 0.01`");
    return add_delay(shell, seconds);
}

static int run_usleep(Shell *shell, char **words, size_t n) {
    unsigned long microseconds;

    if (n != 2 || !text_to_unsigned(words[1], 10, UINT32_MAX, &microseconds))
        return refuse(shell->error,
                      "usleep takes one whole number of microseconds. Write it as in `usleep 500`");
    return add_delay(shell, (double)microseconds / 1e6);
}

static bool is_probed(const Shell *shell, Aim aim) {
    return aim.address != 0 && aim.address == shell->probed.address && aim.bus == shell->probed.bus;
}

static void note_probe(Shell *shell, Aim aim) {
    shell->status = STATUS_PROBE;
    if (shell->doubt <= DOUBT_SLIGHT)
        shell->probed = aim;
    else if (!is_probed(shell, aim))
        shell->probed = (Aim){0};
}

static int run_i2c_tool(Shell *shell, const char *name, char **words, size_t n) {
    I2cTools *tools = &shell->tools;
    int r;

    tools->line = shell->line;
    tools->has_read = false;
    tools->n_bytes = 0;
    tools->aim = (Aim){0};
    if (strcmp(name, "i2cset") == 0)
        r = i2c_tools_set(tools, words + 1, n - 1);
    else if (strcmp(name, "i2ctransfer") == 0)
        r = i2c_tools_transfer(tools, words + 1, n - 1);
    else if (strcmp(name, "i2cdump") == 0)
        r = i2c_tools_dump(tools, words + 1, n - 1);
    else
        r = i2c_tools_get(tools, words + 1, n - 1);
    if (r < 0)
        return r;

    if (tools->has_read)
        note_probe(shell, tools->aim);
    r = shell_spend(shell, tools->n_bytes);
    if (r < 0)
        return r;
    if (tools->n_bytes == 0 || (tools->n_bytes == 1 && !tools->held_line))
        return 0; /* it sent no more than the register of its read */
    /* If that chip is ours, it is there. If it is another, its writes are skipped anyway. */
    if (shell->doubt == DOUBT_PRESENCE && is_probed(shell, tools->aim))
        return 0;
    return shell_need_certainty(shell, "this write");
}

int shell_run_program(Shell *shell, char **words, size_t n) {
    size_t skipped = skip_wrappers(words, n, &shell->tools.is_busybox);
    const char *name = program_name(words[skipped]);

    words += skipped;
    n -= skipped;
    shell->status = 0;

    if (shell_word_in(name, "i2cset i2ctransfer i2cget i2cdump"))
        return run_i2c_tool(shell, name, words, n);
    if (strcmp(name, "sleep") == 0)
        return run_sleep(shell, words, n);
    if (strcmp(name, "usleep") == 0)
        return run_usleep(shell, words, n);
    if (strcmp(name, "printf") == 0 && (n == 1 || text_after(words[1], "-v")))
        return refuse(shell->error, "printf may only print a message here. Write the value out");

    if (strcmp(name, "false") == 0)
        shell->status = 1;
    else if (strcmp(name, "modprobe") == 0)
        shell->status = STATUS_LIKELY;
    else if (strcmp(name, "i2cdetect") == 0)
        note_probe(shell, (Aim){0});
    else if (shell_word_in(name, "[ test"))
        shell->status = STATUS_UNKNOWN;
    else if (!shell_word_in(name, MESSAGES))
        return refuse(
            shell->error,
            "\"%.40s\" is not supported: procampd starts no programs, and only follows the I2C tools, "
            "sleep and messages. Remove the command, or run it before procampd starts",
            words[0]);
    return 0;
}
