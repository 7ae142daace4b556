/* SPDX-License-Identifier: MIT */
#include "keyboard.h"

#include <signal.h>
#include <termios.h>

#include "macros.h"

static struct termios modes_before, single_keys;
static bool is_open;

/* A background job that touched the terminal would be stopped. */
static bool terminal_is_ours(void) {
    pid_t foreground = tcgetpgrp(STDIN_FILENO);

    return foreground < 0 || foreground == getpgrp();
}

static void set_modes(const struct termios *modes) {
    if (terminal_is_ours())
        tcsetattr(STDIN_FILENO, TCSANOW, modes);
}

static void restore_modes(void) {
    set_modes(&modes_before);
}

static void on_fatal_signal(int number) {
    restore_modes();
    raise(number);
}

/* The shell set its own modes while we were stopped. */
static void on_continue(int number) {
    set_modes(&single_keys);
}

bool keyboard_open(void) {
    static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM};
    const struct sigaction once = {.sa_handler = on_fatal_signal, .sa_flags = (int)SA_RESETHAND};

    if (tcgetattr(STDIN_FILENO, &modes_before) < 0 || !terminal_is_ours() || atexit(restore_modes) != 0)
        return false;
    single_keys = modes_before;
    single_keys.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    single_keys.c_cc[VMIN] = single_keys.c_cc[VTIME] = 0;

    for (size_t i = 0; i < ELEMENTSOF(fatal_signals); i++)
        sigaction(fatal_signals[i], &once, NULL);
    sigaction(SIGCONT, &(struct sigaction){.sa_handler = on_continue, .sa_flags = SA_RESTART}, NULL);
    set_modes(&single_keys);
    is_open = true;
    return true;
}

bool keyboard_wants_to_quit(void) {
    char key;

    while (is_open && terminal_is_ours() && read(STDIN_FILENO, &key, 1) == 1)
        if (key == 'q' || key == 'Q')
            return true;
    return false;
}
