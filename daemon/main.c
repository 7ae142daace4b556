/* SPDX-License-Identifier: MIT */
/* procampd: start-up, the event loop, and the way out. */
#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "bus-names.h"
#include "dbus/flush.h"
#include "log.h"
#include "manager.h"
#include "text.h"

typedef struct Daemon {
    Manager manager;
    bool quit;
} Daemon;

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *userdata) {
    Daemon *daemon = userdata;

    if (info->ssi_signo != SIGHUP)
        daemon->quit = true;
    else if (!daemon->quit)
        manager_reload(&daemon->manager);
    return 0;
}

/* Before any thread starts, so that all of them inherit the mask. */
static int open_event_loop(Daemon *daemon) {
    static const int handled[] = {SIGTERM, SIGINT, SIGHUP};
    sigset_t mask;
    int r = sd_event_default(&daemon->manager.event);

    if (r < 0)
        return r;
    /* A closed log, or a limit on file size, is an error to survive. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    sigemptyset(&mask);
    for (size_t i = 0; i < ELEMENTSOF(handled); i++) {
        sigaddset(&mask, handled[i]);
        sigprocmask(SIG_BLOCK, &mask, NULL);
        r = sd_event_add_signal(daemon->manager.event, NULL, handled[i], on_signal, daemon);
        if (r < 0)
            return r;
    }
    return sd_event_set_watchdog(daemon->manager.event, true);
}

static int open_bus(Manager *manager, Error *error) {
    int r;

    if (manager->options->user_bus) {
        r = sd_bus_open_user(&manager->bus);
        if (r < 0)
            return error_set(error, r, "cannot connect to the session bus (%s). Run inside dbus-run-session.",
                             strerror(-r));
        return 0;
    }
    r = sd_bus_open_system(&manager->bus);
    if (r < 0)
        return error_set(
            error, r,
            "cannot connect to the system bus (%s). Start D-Bus, or give --user for the session bus.",
            strerror(-r));
    return 0;
}

static int take_name(Manager *manager, Error *error) {
    int r = manager_add_object(manager);

    if (r < 0)
        return error_set(error, r, "cannot serve " ROOT_PATH " (%s).", strerror(-r));
    r = sd_bus_request_name(manager->bus, BUS_NAME, 0);
    if (r == -EEXIST)
        return error_set(error, r, "another procampd already owns the name " BUS_NAME " on this bus.");
    if (r == -EACCES)
        return error_set(error, r,
                         "the bus does not let this user own " BUS_NAME ". Install " BUS_NAME
                         ".conf and run as procamp, or give --user for the session bus.");
    if (r < 0)
        return error_set(error, r, "cannot take the name " BUS_NAME " (%s).", strerror(-r));
    return 0;
}

static int settle(Manager *manager) {
    while (manager->settling) {
        int r = sd_event_run(manager->event, UINT64_MAX);

        if (r < 0)
            return r;
    }
    return 0;
}

static int run_event_loop(Daemon *daemon) {
    Manager *manager = &daemon->manager;
    /* Calls queue up until the chips have been read, so the one that activated us gets true values. */
    int r = settle(manager);

    if (r < 0)
        return r;
    r = sd_bus_attach_event(manager->bus, manager->event, SD_EVENT_PRIORITY_NORMAL);
    if (r < 0)
        return r;
    sd_notify(false, "READY=1");

    while (!daemon->quit && sd_bus_is_open(manager->bus) > 0) {
        r = sd_event_run(manager->event, UINT64_MAX);
        if (r < 0)
            return r;
    }
    return 0;
}

static int serve(Daemon *daemon, Config *config, Error *error) {
    Manager *manager = &daemon->manager;
    int r = open_event_loop(daemon);

    if (r < 0)
        return error_set(error, r, "cannot set up the event loop (%s).", strerror(-r));
    r = open_bus(manager, error);
    if (r < 0)
        return r;
    r = take_name(manager, error);
    if (r < 0)
        return r;
    r = manager_open_store(manager, error);
    if (r < 0)
        return r;

    manager_use_config(manager, config);
    r = run_event_loop(daemon);
    if (r < 0)
        return error_set(error, r, "the event loop failed (%s).", strerror(-r));
    if (!daemon->quit)
        return error_set(error, -ECONNRESET, "the connection to D-Bus was lost.");
    return 0;
}

static int shut_down(Daemon *daemon) {
    Manager *manager = &daemon->manager;

    daemon->quit = true;
    sd_notify(false, "STOPPING=1");
    manager_close(manager);
    settle(manager);
    return store_finish(manager->store);
}

static int run(const Options *options, Config *config) {
    Daemon daemon = {.manager.options = options};
    Manager *manager = &daemon.manager;
    Error error;
    int r;

    TAILQ_INIT(&manager->devices);
    r = serve(&daemon, config, &error);
    if (r < 0)
        log_error("%s", error.text);
    if (manager->store && shut_down(&daemon) < 0)
        r = -EIO;

    if (manager->is_closing)
        flush_with_time_limit(manager->bus);
    /* A thread that is stuck in a transfer can be neither joined nor have its memory freed. */
    if (!TAILQ_EMPTY(&manager->devices))
        _exit(r < 0 ? EXIT_FAILURE : EXIT_SUCCESS);

    reloader_free(manager->reloader);
    store_free(manager->store);
    manager_object_free(manager->object);
    sd_event_source_disable_unref(manager->settle_timer);
    sd_bus_close_unref(manager->bus);
    sd_event_unref(manager->event);
    return r;
}

static void print_verdict(const Options *options, const Config *config) {
    char name[PATH_MAX];

    snprintf(name, sizeof(name), "%s", options->simulate ?: options->config_path);
    text_make_printable(name);
    printf("%s: valid, %zu device%s.\n", name, config->n_devices, config->n_devices == 1 ? "" : "s");
}

int main(int argc, char **argv) {
    Options options;
    Config config;
    Error error;
    int r = options_parse(argc, argv, &options);

    if (r >= 0)
        return r;
    log_setup(options.verbose ? LOG_DEBUG : LOG_INFO);

    r = read_configuration(&options, true, &config, &error);
    if (r < 0) {
        log_error("%s", error.text);
        return EXIT_FAILURE;
    }
    if (options.check_config)
        print_verdict(&options, &config);
    else
        r = run(&options, &config);
    config_file_done(&config);
    return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
