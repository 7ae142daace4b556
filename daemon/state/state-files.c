/* SPDX-License-Identifier: MIT */
#include "state-files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "durable-file.h"
#include "log.h"
#include "state-format.h"
#include "text-file.h"
#include "text.h"

typedef enum Condition {
    FILE_WHOLE,
    FILE_MISSING,
    FILE_UNREADABLE, /* nothing is known of what it holds */
    FILE_FLAWED,     /* some of it could be read */
    FILE_DAMAGED,    /* none of it could */
    FILE_NEWER,
} Condition;

/* If state.cfg is a symbolic link, all the files are beside its target, which may be the only writable place.
 */
typedef struct Paths {
    Path state;
    Path backup;
} Paths;

static int find_paths(const char *dir, Paths *paths) {
    int r = path_join(dir, "/state.cfg", &paths->state);

    if (r < 0)
        return r;
    r = path_follow_links(paths->state.text, &paths->state);
    if (r < 0)
        return r;
    r = path_join(paths->state.text, ".bak", &paths->backup);
    if (r < 0)
        return r;
    return path_follow_links(paths->backup.text, &paths->backup);
}

static bool is_same_file(int a, int b) {
    struct stat st_a, st_b;

    return fstat(a, &st_a) == 0 && fstat(b, &st_b) == 0 && st_a.st_dev == st_b.st_dev &&
           st_a.st_ino == st_b.st_ino;
}

/* Done before each save too: the folder may have been made, removed or mounted over since the last. */
static int lock_folder(StateFiles *files) {
    _cleanup_close_ int fd = -1;

    if (mkdir(files->dir, 0755) < 0 && errno != EEXIST)
        return -errno;
    fd = open(files->dir, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
        return -errno;
    if (is_same_file(fd, files->lock_fd))
        return 0;
    if (flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
        return -EBUSY;
    closep(&files->lock_fd);
    files->lock_fd = take_fd(&fd);
    return 0;
}

static int folder_is_taken(const StateFiles *files, Error *error) {
    return error_set(error, -EBUSY, "another procampd keeps its settings in %s. Stop it, or give --state-dir",
                     files->dir);
}

/* These two return a Condition, or -ENOMEM. */
static int read_text(const char *path, char **ret_text, Error *error) {
    int r = text_read_file(path, STATE_SIZE_MAX, ret_text, error);

    if (r >= 0)
        return FILE_WHOLE;
    if (r == -ENOMEM)
        return r;
    if (r == -ENOENT || r == -ENOTDIR)
        return FILE_MISSING;
    return r == -EBADMSG || r == -EFBIG ? FILE_DAMAGED : FILE_UNREADABLE;
}

static int parse_text(const char *path, const char *text, Records *records, Error *error) {
    _cleanup_free_ char *copy = strdup(text);
    int r;

    if (!copy)
        return error_no_memory(error);
    r = state_parse(path, copy, records, error);
    if (r == -ENOMEM)
        return r;
    if (r == -EPROTONOSUPPORT)
        return FILE_NEWER;
    if (r < 0)
        return FILE_DAMAGED;
    return r > 0 ? FILE_FLAWED : FILE_WHOLE;
}

static void refuse_to_save(StateFiles *files, const Error *newer) {
    error_format(&files->refusal,
                 "%s. It is neither used nor overwritten, so nothing is saved. Upgrade procamp, or move the "
                 "file away and restart.",
                 newer->text);
    log_error("%s", files->refusal.text);
}

static int load(StateFiles *files, const char *path, Records *records, Error *error) {
    _cleanup_free_ char *text = NULL;
    int r = read_text(path, &text, error);

    if (r != FILE_WHOLE)
        return r;
    r = parse_text(path, text, records, error);
    if (r == FILE_WHOLE)
        files->known_text = TAKE(text);
    if (r == FILE_NEWER)
        refuse_to_save(files, error);
    return r;
}

static void note_loss(StateFiles *files, Condition state, const Error *cause, bool has_backup) {
    const char *outcome = "There is no good copy; starting without them.";

    if (has_backup)
        outcome = "Using the last good copy.";
    if (state == FILE_FLAWED && has_backup)
        outcome = "Using the last good copy for what is missing; the rest is kept.";
    else if (state == FILE_FLAWED)
        outcome = "What cannot be read is left out; the rest is kept.";

    if (state == FILE_UNREADABLE)
        error_format(&files->notices.loss,
                     "the saved settings are out of reach: %s. %s Make the file readable for the daemon, and "
                     "restart procampd.",
                     cause->text, outcome);
    else
        error_format(&files->notices.loss, "the saved settings are damaged: %s. %s Check the settings.",
                     cause->text, outcome);
    log_warning("%s", files->notices.loss.text);
}

/* On entry, `error` says what is wrong with state.cfg. */
static int recover(StateFiles *files, const Paths *paths, Condition state, Records *records, Error *error) {
    Records backup = STAILQ_HEAD_INITIALIZER(backup);
    Error cause = *error;
    int condition = load(files, paths->backup.text, &backup, error);
    int r = records_fill_gaps(records, &backup);

    records_clear(&backup);
    if (condition < 0 || r < 0)
        return error_no_memory(error);
    files->damaged = state != FILE_UNREADABLE;
    files->keep_backup = condition != FILE_WHOLE && condition != FILE_MISSING;
    note_loss(files, state, &cause, condition == FILE_WHOLE || condition == FILE_FLAWED);
    return 0;
}

static void note_kept_file(StateFiles *files, const char *path) {
    error_format(&files->notices.kept,
                 "%s holds settings that are not in use. Copy what you need from it, delete it, and restart "
                 "procampd.",
                 path);
}

/* A board may restart many times before anybody looks at it. */
static void find_kept_file(StateFiles *files, const char *state_path) {
    const char *name = strrchr(state_path, '/') + 1;
    Path folder = path_folder(state_path), path;
    DIR *dir = opendir(folder.text);

    if (!dir)
        return;
    for (const struct dirent *entry; (entry = readdir(dir));) {
        const char *suffix = text_after(entry->d_name, name);

        if (suffix && (strstr(suffix, ".damaged-") || strstr(suffix, ".unexpected-")) &&
            path_join(folder.text, entry->d_name, &path) >= 0)
            note_kept_file(files, path.text);
    }
    closedir(dir);
}

static void note_bad_path(StateFiles *files, int r) {
    error_format(&files->notices.loss,
                 "the saved settings are out of reach: %s/state.cfg leads to no folder (%s). Correct the "
                 "path or mount its partition, and restart procampd.",
                 files->dir, strerror(-r));
    log_warning("%s", files->notices.loss.text);
}

int state_files_open(StateFiles *files, const char *dir, Records *records, Error *error) {
    Paths paths;
    int r;

    *files = (StateFiles){.dir = dir, .lock_fd = -1};
    if (lock_folder(files) == -EBUSY)
        return folder_is_taken(files, error);
    r = find_paths(dir, &paths);
    if (r >= 0 && access(path_folder(paths.state.text).text, F_OK) < 0)
        r = -errno;
    if (r < 0) {
        note_bad_path(files, r);
        return 0;
    }
    find_kept_file(files, paths.state.text);

    r = load(files, paths.state.text, records, error);
    if (r < 0)
        return r;
    /* A rename never leaves the file missing, so a missing one was deleted to start afresh. */
    if (r == FILE_WHOLE || r == FILE_MISSING || r == FILE_NEWER)
        return 0;
    return recover(files, &paths, (Condition)r, records, error);
}

void state_files_close(StateFiles *files) {
    closep(&files->lock_fd);
    free(files->known_text);
}

/* Says why the present state.cfg must be kept aside, if it must. It may have been edited, or mounted late. */
static int inspect_present_file(StateFiles *files, const char *path, const char **ret_reason, Error *error) {
    Records records = STAILQ_HEAD_INITIALIZER(records);
    _cleanup_free_ char *text = NULL;
    int r = read_text(path, &text, error);

    if (r == FILE_MISSING || (text && files->known_text && strcmp(text, files->known_text) == 0))
        return 0;
    if (r == FILE_UNREADABLE)
        return error_set(error, -EACCES,
                         "cannot save the settings: %s. The file is not replaced unread. Make it readable "
                         "for the daemon, or move it away.",
                         error->text);
    if (text)
        r = parse_text(path, text, &records, error);
    records_clear(&records);
    if (r < 0)
        return r;
    if (r == FILE_NEWER) {
        refuse_to_save(files, error);
        *error = files->refusal;
        return -EPROTONOSUPPORT;
    }
    *ret_reason = r == FILE_WHOLE ? "unexpected" : "damaged";
    return 0;
}

static int replace(StateFiles *files, const char *path, const char *text, const char *keep_reason) {
    Path kept;
    int r;

    if (!keep_reason || access(path, F_OK) < 0)
        return file_replace(path, text, NULL);
    r = path_unused(path, keep_reason, &kept);
    if (r < 0)
        return r;
    r = file_replace(path, text, kept.text);
    if (r < 0)
        return r;
    log_warning("the %s settings file is kept as %s.", keep_reason, kept.text);
    note_kept_file(files, kept.text);
    return 0;
}

/* A second copy rather than the previous file, so that damage costs no change at all. */
static int write_backup(StateFiles *files, const char *path, const char *text) {
    int r = replace(files, path, text, files->keep_backup ? "damaged" : NULL);

    if (r < 0)
        return r;
    files->keep_backup = false;
    return file_sync_folder(path);
}

static int cannot_save(const char *folder, int r, Error *error) {
    return error_set(error, r,
                     "cannot save the settings in %s (%s). Make room there, or make it writable; "
                     "saving is tried again every few seconds.",
                     folder, strerror(-r));
}

static int write_files(StateFiles *files, const Paths *paths, const char *text, Error *error) {
    _cleanup_free_ char *copy = strdup(text);
    const char *keep_reason = NULL;
    int r;

    if (!copy)
        return error_no_memory(error);
    r = inspect_present_file(files, paths->state.text, &keep_reason, error);
    if (r < 0)
        return r;
    r = replace(files, paths->state.text, text, keep_reason);
    if (r < 0)
        return cannot_save(path_folder(paths->state.text).text, r, error);

    /* The file is ours from here on, even if the sync fails. */
    free(files->known_text);
    files->known_text = TAKE(copy);
    r = file_sync_folder(paths->state.text);
    if (r < 0)
        return cannot_save(path_folder(paths->state.text).text, r, error);

    r = write_backup(files, paths->backup.text, text);
    if (r < 0)
        log_debug("cannot write %s (%s).", paths->backup.text, strerror(-r));
    return 0;
}

int state_files_write(StateFiles *files, const char *text, Error *error) {
    Paths paths;
    int r;

    if (files->refusal.text[0])
        return error_set(error, -EPROTONOSUPPORT, "%s", files->refusal.text);
    r = lock_folder(files);
    if (r == -EBUSY)
        return folder_is_taken(files, error);
    if (r < 0)
        return cannot_save(files->dir, r, error);
    r = find_paths(files->dir, &paths);
    if (r < 0)
        return cannot_save(files->dir, r, error);
    return write_files(files, &paths, text, error);
}
