/* SPDX-License-Identifier: MIT */
/* Replaces a file so that a power cut leaves either the old one or the new. */
#pragma once

#include <limits.h>

typedef struct Path {
    char text[PATH_MAX];
} Path;

/* Each returns -ENAMETOOLONG rather than a path that is cut short. */
int path_join(const char *start, const char *end, Path *ret_path);

/* Where a chain of symbolic links ends. No file need be there yet. */
int path_follow_links(const char *path, Path *ret_path);

Path path_folder(const char *path);

/* The first of PATH.LABEL-1, PATH.LABEL-2 and so on that does not exist. */
int path_unused(const char *path, const char *label, Path *ret_path);

/* With `keep_as`, the old file lives on under that name. A failure changes nothing. */
int file_replace(const char *path, const char *text, const char *keep_as);

/* Call after file_replace(). Returns once the file's new name is on disk too. */
int file_sync_folder(const char *path);
