/* SPDX-License-Identifier: MIT */
#include "durable-file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>

#include "macros.h"

/* As many as Linux follows. */
#define LINKS_MAX 40

int path_join(const char *start, const char *end, Path *ret_path) {
    Path path;

    if (snprintf(path.text, sizeof(path.text), "%s%s", start, end) >= (int)sizeof(path.text))
        return -ENAMETOOLONG;
    *ret_path = path;
    return 0;
}

Path path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    Path folder = {"./"};

    if (slash)
        snprintf(folder.text, sizeof(folder.text), "%.*s", (int)(slash + 1 - path), path);
    return folder;
}

int path_follow_links(const char *path, Path *ret_path) {
    Path current;

    for (unsigned i = 0; i < LINKS_MAX; i++) {
        Path target = {0}, folder = {0};
        int r;

        /* Whatever else is wrong with the path shows when it is used. */
        if (readlink(path, target.text, sizeof(target.text) - 1) < 0)
            return path_join(path, "", ret_path);
        if (target.text[0] != '/')
            folder = path_folder(path);
        r = path_join(folder.text, target.text, &current);
        if (r < 0)
            return r;
        path = current.text;
    }
    return -ELOOP;
}

int path_unused(const char *path, const char *label, Path *ret_path) {
    for (unsigned number = 1;; number++) {
        char suffix[48];
        struct stat st;
        int r;

        snprintf(suffix, sizeof(suffix), ".%s-%u", label, number);
        r = path_join(path, suffix, ret_path);
        if (r < 0 || lstat(ret_path->text, &st) < 0)
            return r;
    }
}

/* Some file systems cannot sync, above all a folder. What they have been given is all that we can do. */
static int sync_if_supported(int fd) {
    if (fsync(fd) < 0 && errno != EINVAL && errno != ENOTSUP && errno != ENOSYS)
        return -errno;
    return 0;
}

static int write_new_file(const char *path, const char *text) {
    _cleanup_close_ int fd = -1;

    unlink(path);
    fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
    if (fd < 0)
        return -errno;
    for (size_t left = strlen(text); left > 0;) {
        ssize_t n = write(fd, text, left);

        if (n < 0)
            return -errno;
        text += n;
        left -= (size_t)n;
    }
    return sync_if_supported(fd);
}

static int write_and_rename(const char *temporary, const char *path, const char *text, const char *keep_as) {
    bool is_linked;
    int r = write_new_file(temporary, text);

    if (r < 0)
        return r;
    /* A link leaves no moment without the file, but not every file system has links. */
    is_linked = keep_as && link(path, keep_as) == 0;
    if (keep_as && !is_linked && rename(path, keep_as) < 0)
        return -errno;
    if (rename(temporary, path) == 0)
        return 0;

    /* Otherwise each new attempt would leave one more copy. */
    r = -errno;
    if (is_linked)
        unlink(keep_as);
    else if (keep_as)
        rename(keep_as, path);
    return r;
}

int file_replace(const char *path, const char *text, const char *keep_as) {
    Path temporary;
    int r = path_join(path, ".tmp", &temporary);

    if (r < 0)
        return r;
    r = write_and_rename(temporary.text, path, text, keep_as);
    if (r < 0)
        unlink(temporary.text);
    return r;
}

int file_sync_folder(const char *path) {
    _cleanup_close_ int fd = open(path_folder(path).text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    if (fd < 0)
        return -errno;
    return sync_if_supported(fd);
}
