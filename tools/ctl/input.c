/* SPDX-License-Identifier: MIT */
#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "text-file.h"

const char *input_name(const char *path) {
    if (strcmp(path, "-") == 0)
        return "standard input";
    return path;
}

int input_read(const char *path, const char *what, char **ret_text, Error *error) {
    _cleanup_close_ int fd = -1;

    if (strcmp(path, "-") == 0) {
        if (isatty(STDIN_FILENO))
            fprintf(stderr, "Paste %s, then press Ctrl-D.\n", what);
        return text_read_fd(input_name(path), STDIN_FILENO, MIB, ret_text, error);
    }
    fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0) {
        int r = -errno;

        return error_set(error, r, "cannot read %s: %s", path, strerror(-r));
    }
    return text_read_fd(path, fd, MIB, ret_text, error);
}
