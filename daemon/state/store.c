/* SPDX-License-Identifier: MIT */
#include "store.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/eventfd.h>

#include "log.h"
#include "save-pace.h"
#include "state-files.h"
#include "state-format.h"

/* An fsync can take seconds on an SD card, so each save has a thread. It owns this and the files. */
typedef struct Save {
    pthread_t thread;
    char *text;
    uint64_t generation;
    int result;
    Error error;
} Save;

struct Store {
    Records records;
    StateFiles files;
    StoreCallback *callback;
    void *userdata;
    sd_event_source *timer;
    sd_event_source *done;
    int done_fd;

    uint64_t generation;       /* counts the changes */
    uint64_t saved_generation; /* the last one that is on disk */
    uint64_t flush_generation; /* the one that a caller waits for, or 0 */
    uint64_t last_save;
    bool has_changes; /* since start-up */
    int last_result;
    bool scheduled;
    bool saving;
    Save save;

    /* Copies, which can be read while a save is under way. */
    StateNotices notices;
    Error failure;
};

static void *write_files(void *userdata) {
    Store *store = userdata;

    store->save.result = state_files_write(&store->files, store->save.text, &store->save.error);
    eventfd_write(store->done_fd, 1);
    return NULL;
}

static void schedule_save(Store *store) {
    /* A flush is tried at once, but only once. */
    bool urgent = store->flush_generation > 0;
    uint64_t due = 0;

    if (store->saving || store->generation == store->saved_generation)
        return;
    if (store->scheduled && !urgent)
        return;
    if (!urgent)
        due = save_due(clock_now(), store->last_save, store->last_result < 0);
    store->scheduled = true;
    sd_event_source_set_time(store->timer, due);
    sd_event_source_set_enabled(store->timer, SD_EVENT_ONESHOT);
}

static void report_save(Store *store) {
    Save *save = &store->save;

    free(TAKE(save->text));
    if (save->result < 0 && save->result != store->last_result && save->result != -EPROTONOSUPPORT)
        log_error("%s", save->error.text);
    if (save->result >= 0 && store->last_result < 0)
        log_info("the settings are being saved again.");

    store->last_result = save->result;
    store->notices = store->files.notices;
    store->failure = save->result < 0 ? save->error : (Error){0};
    if (save->result >= 0)
        store->saved_generation = save->generation;
    if (store->flush_generation <= save->generation)
        store->flush_generation = 0;
    store->callback(store->userdata, save->generation, save->result < 0 ? &save->error : NULL);
    schedule_save(store);
}

static int start_save_thread(Store *store) {
    int r = state_format(&store->records, &store->save.text);

    if (r < 0)
        return r;
    return -pthread_create(&store->save.thread, NULL, write_files, store);
}

static int cannot_begin(int r, Error *error) {
    if (r == -EFBIG)
        return error_set(error, r,
                         "cannot save the settings: they are more than state.cfg may hold. Stop procampd, "
                         "and delete the entries of unused devices from that file.");
    return error_set(error, r, "cannot save the settings (%s).", strerror(-r));
}

static void begin_save(Store *store) {
    Save *save = &store->save;
    int r;

    store->scheduled = false;
    save->generation = store->generation;
    r = start_save_thread(store);
    store->last_save = clock_now();
    if (r < 0) {
        save->result = cannot_begin(r, &save->error);
        report_save(store);
        return;
    }
    store->saving = true;
}

static void end_save(Store *store) {
    eventfd_t ignored;

    if (!store->saving)
        return;
    pthread_join(store->save.thread, NULL);
    eventfd_read(store->done_fd, &ignored);
    store->saving = false;
    report_save(store);
}

static int on_timer(sd_event_source *source, uint64_t usec, void *userdata) {
    begin_save(userdata);
    return 0;
}

static int on_done(sd_event_source *source, int fd, uint32_t events, void *userdata) {
    end_save(userdata);
    return 0;
}

static int add_event_sources(Store *store, sd_event *event) {
    int r;

    store->done_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (store->done_fd < 0)
        return -errno;
    r = sd_event_add_io(event, &store->done, store->done_fd, EPOLLIN, on_done, store);
    if (r < 0)
        return r;
    return sd_event_add_time(event, &store->timer, CLOCK_MONOTONIC, NEVER, MSEC, on_timer, store);
}

static int store_open(Store *store, sd_event *event, const char *dir, Error *error) {
    int r = add_event_sources(store, event);

    if (r < 0)
        return error_set(error, r, "cannot set up saving (%s)", strerror(-r));
    if (!dir)
        return 0;
    return state_files_open(&store->files, dir, &store->records, error);
}

int store_new(sd_event *event, const char *dir, StoreCallback *callback, void *userdata, Store **ret_store,
              Error *error) {
    Store *store = malloc(sizeof(*store));
    int r;

    if (!store)
        return error_no_memory(error);
    *store = (Store){.callback = callback, .userdata = userdata, .done_fd = -1, .files.lock_fd = -1};
    STAILQ_INIT(&store->records);

    r = store_open(store, event, dir, error);
    if (r < 0) {
        store_free(store);
        return r;
    }

    /* A damaged file is replaced without waiting for a change, and Sync() must not vouch for a newer one. */
    if (store->files.damaged || store->files.refusal.text[0]) {
        store->generation++;
        schedule_save(store);
    }
    store->notices = store->files.notices;
    store->failure = store->files.refusal;
    *ret_store = store;
    return 0;
}

void store_free(Store *store) {
    if (!store)
        return;
    end_save(store);
    sd_event_source_disable_unref(store->timer);
    sd_event_source_disable_unref(store->done);
    closep(&store->done_fd);
    state_files_close(&store->files);
    records_clear(&store->records);
    free(store);
}

Record *store_record(Store *store, const char *name, const procamp_chip *chip) {
    Record *record = records_find_for(&store->records, name, chip);
    int r;

    if (!record)
        return records_add(&store->records, name, procamp_chip_name(chip));
    r = record_claim(&store->records, record, chip);
    if (r < 0)
        return NULL;
    if (r > 0)
        store_changed(store);
    return record;
}

Records *store_records(Store *store) {
    return &store->records;
}

void store_print_warnings(const Store *store, FILE *stream) {
    const Error *warnings[] = {&store->notices.loss, &store->notices.kept, &store->failure};

    for (size_t i = 0; i < ELEMENTSOF(warnings); i++)
        if (warnings[i]->text[0])
            fprintf(stream, "%s\n", warnings[i]->text);
}

void store_changed(Store *store) {
    if (!store->files.dir)
        return;
    store->has_changes = true;
    store->generation++;
    schedule_save(store);
}

uint64_t store_flush(Store *store) {
    if (store->generation == store->saved_generation)
        return 0;
    store->flush_generation = store->generation;
    schedule_save(store);
    return store->generation;
}

int store_finish(Store *store) {
    end_save(store);
    if (store->generation != store->saved_generation) {
        begin_save(store);
        end_save(store);
    }
    if (store->last_result == -EPROTONOSUPPORT && !store->has_changes)
        return 0;
    if (store->last_result < 0)
        log_error("stopping with settings that are not saved.");
    return store->last_result;
}
