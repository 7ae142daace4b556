/* SPDX-License-Identifier: MIT */
/* procampd: start-up, the event loop, and the way out. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "dbus/manager-object.h"
#include "log.h"
#include "manager.h"

typedef struct Daemon {
    Manager manager;
    bool quit;
} Daemon;

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *userdata) {
    Daemon *daemon = userdata;
    Error logged;

    if (info->ssi_signo != SIGHUP)
        daemon->quit = true;
    else if (!daemon->quit)
        manager_reload(&daemon->manager, &logged);
    return 0;
}

/* Before any thread starts, so that all of them inherit the mask. */
static int open_event_loop(Daemon *daemon) {
    static const int handled[] = {SIGTERM, SIGINT, SIGHUP};
    sigset_t mask;
    int r = sd_event_default(&daemon->manager.event);

    /* A closed log, or a limit on file size, is an error to survive. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    sigemptyset(&mask);
    for (size_t i = 0; i < ELEMENTSOF(handled) && r >= 0; i++) {
        sigaddset(&mask, handled[i]);
        sigprocmask(SIG_BLOCK, &mask, NULL);
        r = sd_event_add_signal(daemon->manager.event, NULL, handled[i], on_signal, daemon);
    }
    return r < 0 ? r : sd_event_set_watchdog(daemon->manager.event, true);
}

static int open_bus(Manager *manager, Error *error) {
    bool user = manager->options->user_bus;
    int r = user ? sd_bus_open_user(&manager->bus) : sd_bus_open_system(&manager->bus);

    if (r < 0)
        return error_set(
            error, r, "cannot connect to the %s bus (%s). %s", user ? "session" : "system", strerror(-r),
            user ? "Run inside dbus-run-session." : "Start D-Bus, or give --user for the session bus.");
    r = manager_object_add(manager);
    if (r >= 0)
        r = sd_bus_request_name(manager->bus, BUS_NAME, 0);
    if (r == -EEXIST)
        return error_set(error, r, "another procampd already owns the name " BUS_NAME " on this bus.");
    if (r == -EACCES)
        return error_set(error, r,
                         "the bus does not let this user own " BUS_NAME ". Install " BUS_NAME
                         ".conf and run as procamp, or give --user for the session bus.");
    return r < 0 ? error_set(error, r, "cannot take the name " BUS_NAME " (%s).", strerror(-r)) : 0;
}

static int settle(Manager *manager) {
    int r = 0;

    while (r >= 0 && manager->settling)
        r = sd_event_run(manager->event, UINT64_MAX);
    return r;
}

static int serve(Daemon *daemon, Config *config, Error *error) {
    Manager *manager = &daemon->manager;
    int r;

    /* Calls queue up until the chips have been read, so the one that activated us gets true values. */
    manager_use_config(manager, config);
    r = settle(manager);
    if (r >= 0)
        r = sd_bus_attach_event(manager->bus, manager->event, SD_EVENT_PRIORITY_NORMAL);
    if (r >= 0)
        sd_notify(false, "READY=1");

    while (r >= 0 && !daemon->quit && sd_bus_is_open(manager->bus) > 0)
        r = sd_event_run(manager->event, UINT64_MAX);
    if (r < 0)
        return error_set(error, r, "the event loop failed (%s).", strerror(-r));
    return daemon->quit ? 0 : error_set(error, -ECONNRESET, "the connection to D-Bus was lost.");
}

static int shut_down(Daemon *daemon) {
    Manager *manager = &daemon->manager;

    daemon->quit = true;
    sd_notify(false, "STOPPING=1");
    manager_object_remove(manager);
    /* At once, because a stuck bus may use up the time that we are given. */
    store_flush(manager->store);
    manager_use_config(manager, &(Config){0});
    settle(manager);
    return store_finish(manager->store);
}

static int run(const Options *options, Config *config) {
    Daemon daemon = {.manager.options = options};
    Manager *manager = &daemon.manager;
    Error error;
    int r = open_event_loop(&daemon);

    TAILQ_INIT(&manager->devices);
    if (r < 0)
        error_format(&error, "cannot set up the event loop (%s).", strerror(-r));
    if (r >= 0)
        r = open_bus(manager, &error);
    if (r >= 0)
        r = store_new(manager->event, options->state_dir, manager_object_saved, manager, &manager->store,
                      &error);
    if (r >= 0)
        r = serve(&daemon, config, &error);
    if (r < 0)
        log_error("%s", error.text);
    if (manager->store && shut_down(&daemon) < 0)
        r = -EIO;

    sd_bus_flush(manager->bus);
    /* A thread that is stuck in a transfer can be neither joined nor have its memory freed. */
    if (!TAILQ_EMPTY(&manager->devices))
        _exit(r < 0 ? EXIT_FAILURE : EXIT_SUCCESS);

    store_free(manager->store);
    manager_object_remove(manager);
    sd_event_source_disable_unref(manager->settle_timer);
    sd_bus_close_unref(manager->bus);
    sd_event_unref(manager->event);
    return r;
}

int main(int argc, char **argv) {
    Options options;
    Config config;
    Error error;
    int r = options_parse(argc, argv, &options);

    if (r >= 0)
        return r;
    log_setup(options.verbose ? LOG_DEBUG : LOG_INFO);

    r = manager_read_config(&options, true, &config, &error);
    if (r < 0) {
        log_error("%s", error.text);
        return EXIT_FAILURE;
    }
    if (options.check_config)
        printf("%s: valid, %zu device%s.\n", options.simulate ? options.simulate : options.config_path,
               config.n_devices, config.n_devices == 1 ? "" : "s");
    else
        r = run(&options, &config);
    config_file_done(&config);
    return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
