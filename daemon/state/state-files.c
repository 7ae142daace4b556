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
#define SPARE_FILE STATE_FILE ".bak"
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
    r = copy ? state_parse(path, text, records, error) : error_no_memory(error);
    if (r >= 0 && ret_text)
        *ret_text = TAKE(copy);
    return r;
}

static void refuse(StateFiles *files, const Error *newer) {
    error_format(&files->refusal,
                 "%s. It is neither used nor overwritten, so nothing is saved. Upgrade procamp, or move the "
                 "file away and restart.",
                 newer->text);
    log_error("%s", files->refusal.text);
}

int state_files_open(StateFiles *files, const char *dir, Records *records, Error *error) {
    int r;

    *files = (StateFiles){.dir = dir, .lock_fd = open_dir(dir)};
    if (files->lock_fd >= 0 && flock(files->lock_fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
        return error_set(error, -EBUSY,
                         "another procampd keeps its settings in %s. Stop it, or give --state-dir", dir);

    /* A rename never leaves the file missing, so a missing one was deleted to start afresh. */
    r = load(dir, STATE_FILE, NULL, records, &files->ours, error);
    if (r >= 0 || r == -ENOENT || r == -ENOTDIR)
        return 0;

    if (r != -EPROTONOSUPPORT && r != -ENOMEM) {
        Error damage = *error;

        files->damaged = true;
        r = load(dir, SPARE_FILE, NULL, records, NULL, error);
        log_warning("the saved settings are damaged: %s. %s", damage.text,
                    r >= 0 ? "Using the last good copy." : "There is no good copy; starting without them.");
    }
    if (r == -EPROTONOSUPPORT)
        refuse(files, error);
    return r == -ENOMEM ? r : 0;
}

void state_files_close(StateFiles *files) {
    closep(&files->lock_fd);
    free(files->ours);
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
    return fsync(fd) < 0 ? -errno : 0;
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
    int r = load(files->dir, STATE_FILE, files->ours, &records, NULL, &error);

    records_clear(&records);
    if (r == -EPROTONOSUPPORT)
        refuse(files, &error);
    if (r < 0)
        return r == -ENOENT ? NULL : "damaged";
    return r > 0 ? NULL : "unexpected";
}

static int replace(const StateFiles *files, int dir_fd, const char *name, const char *text,
                   const char *keep) {
    int r = write_temporary(dir_fd, text);

    if (r >= 0 && keep)
        r = keep_aside(files, dir_fd, keep);
    if (r >= 0 && (renameat(dir_fd, TEMPORARY_FILE, dir_fd, name) < 0 || fsync(dir_fd) < 0))
        r = -errno;
    if (r < 0)
        unlinkat(dir_fd, TEMPORARY_FILE, 0);
    return r;
}

int state_files_write(StateFiles *files, const char *text, Error *error) {
    const char *keep = files->refusal.text[0] ? NULL : reason_to_keep(files);
    _cleanup_close_ int dir_fd = -1;
    int r;

    if (files->refusal.text[0])
        return error_set(error, -EPROTONOSUPPORT, "%s", files->refusal.text);

    /* Opened anew each time: the folder may have been made, or mounted over, since the last. */
    dir_fd = open_dir(files->dir);
    r = dir_fd < 0 ? dir_fd : replace(files, dir_fd, STATE_FILE, text, keep);
    if (r < 0)
        return error_set(error, r,
                         "cannot save the settings in %s (%s). Make room there, or make it writable; "
                         "saving is tried again every few seconds.",
                         files->dir, strerror(-r));

    free(files->ours);
    files->ours = strdup(text);

    /* A second copy rather than the previous file, so that damage costs no change at all. */
    r = replace(files, dir_fd, SPARE_FILE, text, NULL);
    if (r < 0)
        log_debug("cannot write %s/" SPARE_FILE " (%s).", files->dir, strerror(-r));
    return 0;
}
