/* SPDX-License-Identifier: MIT */
#include "reloader.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/eventfd.h>

#include "config/conflicts.h"
#include "log.h"

/* The thread's own while it runs. */
typedef struct Reading {
    bool may_be_missing;
    Config config;
    int result;
    Error error;
} Reading;

struct Reloader {
    const Options *options;
    ReloadCallback *callback;
    void *userdata;
    sd_event_source *source;
    int done_fd;

    uint64_t requested; /* generations */
    uint64_t begun;
    uint64_t answered;
    bool may_be_missing;
    bool has_thread;
    pthread_t thread;
    Reading reading;
};

int read_configuration(const Options *options, bool may_be_missing, Config *ret_config, Error *error) {
    int r;

    if (options->simulate)
        return config_file_simulate(options->simulate, ret_config, error);
    r = config_file_load(options->config_path, ret_config, error);
    if (r == -ENOENT && may_be_missing && options->config_is_default)
        ret_config->n_devices = 0;
    else if (r < 0)
        return r;

    for (size_t i = 0; i < ret_config->n_devices; i++)
        if (device_config_is_doubtful(ret_config->devices[i], error))
            log_warning("%s: %s", ret_config->devices[i]->name, error->text);
    if (ret_config->n_devices == 0)
        log_warning(
            "no device is configured. Add your chip to %s, as procampd.conf(5) shows, and run: systemctl "
            "reload procampd. To try it without a chip: procampd --user --simulate adv7393",
            options->config_path);
    return 0;
}

static void *read_on_thread(void *userdata) {
    Reloader *reloader = userdata;
    Reading *reading = &reloader->reading;

    reading->result =
        read_configuration(reloader->options, reading->may_be_missing, &reading->config, &reading->error);
    eventfd_write(reloader->done_fd, 1);
    return NULL;
}

static void begin_reading(Reloader *reloader) {
    Reading *reading = &reloader->reading;
    int r;

    reloader->begun = reloader->requested;
    reading->may_be_missing = reloader->may_be_missing;
    r = pthread_create(&reloader->thread, NULL, read_on_thread, reloader);
    reloader->has_thread = r == 0;
    if (r != 0) {
        reading->result = error_set(&reading->error, -r, "cannot start a thread (%s).", strerror(r));
        eventfd_write(reloader->done_fd, 1);
    }
}

static void join_thread(Reloader *reloader) {
    if (reloader->has_thread)
        pthread_join(reloader->thread, NULL);
    reloader->has_thread = false;
}

static int on_read(sd_event_source *source, int fd, uint32_t events, void *userdata) {
    Reloader *reloader = userdata;
    Reading *reading = &reloader->reading;
    eventfd_t ignored;

    eventfd_read(fd, &ignored);
    join_thread(reloader);
    if (reading->result < 0)
        reloader->callback(reloader->userdata, reloader->begun, NULL, &reading->error);
    else
        reloader->callback(reloader->userdata, reloader->begun, &reading->config, NULL);
    config_file_done(&reading->config);

    reloader->answered = reloader->begun;
    if (reloader->requested > reloader->answered)
        begin_reading(reloader);
    return 0;
}

uint64_t reloader_request(Reloader *reloader, bool may_be_missing) {
    reloader->may_be_missing = may_be_missing;
    reloader->requested = reloader->begun + 1;
    if (reloader->answered == reloader->begun)
        begin_reading(reloader);
    return reloader->requested;
}

static int attach(Reloader *reloader, sd_event *event) {
    reloader->done_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (reloader->done_fd < 0)
        return -errno;
    return sd_event_add_io(event, &reloader->source, reloader->done_fd, EPOLLIN, on_read, reloader);
}

int reloader_new(sd_event *event, const Options *options, ReloadCallback *callback, void *userdata,
                 Reloader **ret_reloader) {
    Reloader *reloader = calloc(1, sizeof(*reloader));
    int r;

    if (!reloader)
        return -ENOMEM;
    reloader->options = options;
    reloader->callback = callback;
    reloader->userdata = userdata;
    r = attach(reloader, event);
    if (r < 0) {
        reloader_free(reloader);
        return r;
    }
    *ret_reloader = reloader;
    return 0;
}

void reloader_free(Reloader *reloader) {
    if (!reloader)
        return;
    join_thread(reloader);
    config_file_done(&reloader->reading.config);
    sd_event_source_disable_unref(reloader->source);
    closep(&reloader->done_fd);
    free(reloader);
}
