/* SPDX-License-Identifier: MIT */
#include "state-files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "log.h"
#include "state-format.h"
#include "text-file.h"

#define STATE_FILE "state.cfg"
#define BACKUP_FILE STATE_FILE ".bak"
#define TEMPORARY_FILE STATE_FILE ".tmp"
#define STATE_SIZE_MAX (64 * MIB)

static int open_dir(const char *dir) {
    int fd;

    if (mkdir(dir, 0755) < 0 && errno != EEXIST)
        return -errno;
    fd = open(dir, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return fd < 0 ? -errno : fd;
}

/* Sets `ret_text`, if given, only for a good file. Returns 1, and no records, if the file holds `known`. */
static int load(const char *dir, const char *name, const char *known, Records *records, char **ret_text,
                Error *error) {
    _cleanup_free_ char *text = NULL, *copy = NULL;
    char path[PATH_MAX];
    int r;

    snprintf(path, sizeof(path), "%s/%s", dir, name);
    r = text_read_file(path, STATE_SIZE_MAX, &text, error);
    if (r < 0)
        return r;
    if (known && strcmp(text, known) == 0)
        return 1;
    copy = strdup(text);
    if (!copy)
        return error_no_memory(error);
    r = state_parse(path, text, records, error);
    if (r < 0)
        return r;
    if (ret_text)
        *ret_text = TAKE(copy);
    return 0;
}

static void refuse_to_save(StateFiles *files, const Error *newer) {
    error_format(&files->refusal,
                 "%s. It is neither used nor overwritten, so nothing is saved. Upgrade procamp, or move the "
                 "file away and restart.",
                 newer->text);
    log_error("%s", files->refusal.text);
}

/* On entry, `error` says what is wrong with state.cfg. */
static int load_backup(const char *dir, Records *records, Error *error) {
    Error damage = *error;
    int r = load(dir, BACKUP_FILE, NULL, records, NULL, error);

    log_warning("the saved settings are damaged: %s. %s", damage.text,
                r < 0 ? "There is no good copy; starting without them." : "Using the last good copy.");
    return r;
}

int state_files_open(StateFiles *files, const char *dir, Records *records, Error *error) {
    int r;

    *files = (StateFiles){.dir = dir, .lock_fd = open_dir(dir)};
    if (files->lock_fd >= 0 && flock(files->lock_fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
        return error_set(error, -EBUSY,
                         "another procampd keeps its settings in %s. Stop it, or give --state-dir", dir);

    /* A rename never leaves the file missing, so a missing one was deleted to start afresh. */
    r = load(dir, STATE_FILE, NULL, records, &files->known_text, error);
    if (r >= 0 || r == -ENOENT || r == -ENOTDIR)
        return 0;

    if (r != -EPROTONOSUPPORT && r != -ENOMEM) {
        files->damaged = true;
        r = load_backup(dir, records, error);
    }
    if (r == -EPROTONOSUPPORT)
        refuse_to_save(files, error);
    return r == -ENOMEM ? r : 0;
}

void state_files_close(StateFiles *files) {
    closep(&files->lock_fd);
    free(files->known_text);
}

static int write_temporary(int dir_fd, const char *text) {
    _cleanup_close_ int fd = -1;

    unlinkat(dir_fd, TEMPORARY_FILE, 0);
    fd = openat(dir_fd, TEMPORARY_FILE, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
    if (fd < 0)
        return -errno;
    for (size_t left = strlen(text); left > 0;) {
        ssize_t n = write(fd, text, left);

        if (n < 0)
            return -errno;
        text += n;
        left -= (size_t)n;
    }
    if (fsync(fd) < 0)
        return -errno;
    return 0;
}

static int keep_aside(const StateFiles *files, int dir_fd, const char *reason) {
    char name[48];
    struct stat st;
    unsigned number = 0;

    do
        snprintf(name, sizeof(name), STATE_FILE ".%s-%u", reason, ++number);
    while (fstatat(dir_fd, name, &st, AT_SYMLINK_NOFOLLOW) == 0);

    /* A link leaves no moment without a state.cfg, but not every file system has links. */
    if (linkat(dir_fd, STATE_FILE, dir_fd, name, 0) == 0 || renameat(dir_fd, STATE_FILE, dir_fd, name) == 0)
        log_warning("the %s settings file is kept as %s/%s.", reason, files->dir, name);
    else if (errno != ENOENT)
        return -errno;
    return 0;
}

/* Why the present state.cfg must not be lost, or NULL. It may have been edited, or mounted late. */
static const char *reason_to_keep(StateFiles *files) {
    Records records = STAILQ_HEAD_INITIALIZER(records);
    Error error;
    int r = load(files->dir, STATE_FILE, files->known_text, &records, NULL, &error);

    records_clear(&records);
    if (r == -EPROTONOSUPPORT)
        refuse_to_save(files, &error);
    if (r > 0 || r == -ENOENT)
        return NULL;
    return r < 0 ? "damaged" : "unexpected";
}

static int write_and_rename(const StateFiles *files, int dir_fd, const char *name, const char *text,
                            const char *keep_reason) {
    int r = write_temporary(dir_fd, text);

    if (r < 0)
        return r;
    if (keep_reason) {
        r = keep_aside(files, dir_fd, keep_reason);
        if (r < 0)
            return r;
    }
    if (renameat(dir_fd, TEMPORARY_FILE, dir_fd, name) < 0 || fsync(dir_fd) < 0)
        return -errno;
    return 0;
}

static int replace_file(const StateFiles *files, int dir_fd, const char *name, const char *text,
                        const char *keep_reason) {
    int r = write_and_rename(files, dir_fd, name, text, keep_reason);

    if (r < 0)
        unlinkat(dir_fd, TEMPORARY_FILE, 0);
    return r;
}

static int cannot_save(const StateFiles *files, int r, Error *error) {
    return error_set(error, r,
                     "cannot save the settings in %s (%s). Make room there, or make it writable; "
                     "saving is tried again every few seconds.",
                     files->dir, strerror(-r));
}

int state_files_write(StateFiles *files, const char *text, Error *error) {
    const char *keep_reason = NULL;
    _cleanup_close_ int dir_fd = -1;
    int r;

    /* Looking at the present file may itself lead to a refusal. */
    if (!files->refusal.text[0])
        keep_reason = reason_to_keep(files);
    if (files->refusal.text[0])
        return error_set(error, -EPROTONOSUPPORT, "%s", files->refusal.text);

    /* Opened anew each time: the folder may have been made, or mounted over, since the last. */
    dir_fd = open_dir(files->dir);
    if (dir_fd < 0)
        return cannot_save(files, dir_fd, error);
    r = replace_file(files, dir_fd, STATE_FILE, text, keep_reason);
    if (r < 0)
        return cannot_save(files, r, error);

    free(files->known_text);
    files->known_text = strdup(text);

    /* A second copy rather than the previous file, so that damage costs no change at all. */
    r = replace_file(files, dir_fd, BACKUP_FILE, text, NULL);
    if (r < 0)
        log_debug("cannot write %s/" BACKUP_FILE " (%s).", files->dir, strerror(-r));
    return 0;
}
