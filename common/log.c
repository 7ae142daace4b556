/* SPDX-License-Identifier: MIT */
#include "log.h"

#include <stdint.h>
#include <string.h>
#include <sys/stat.h>

#include "error.h"

static int most_verbose = -1;
static bool to_journal;

/* Shells inherit JOURNAL_STREAM, so it counts only if it names our standard error. */
static bool stderr_is_journal(void) {
    const char *stream = getenv("JOURNAL_STREAM");
    char ours[48];
    struct stat st;

    if (!stream || fstat(STDERR_FILENO, &st) < 0)
        return false;
    snprintf(ours, sizeof(ours), "%ju:%ju", (uintmax_t)st.st_dev, (uintmax_t)st.st_ino);
    return strcmp(stream, ours) == 0;
}

void log_setup(int most_verbose_level) {
    most_verbose = most_verbose_level;
    to_journal = stderr_is_journal();
}

bool log_is_verbose(void) {
    return most_verbose >= LOG_DEBUG;
}

void log_at(int level, const char *format, ...) {
    Error message;
    va_list args;

    if (level > most_verbose)
        return;
    va_start(args, format);
    error_vformat(&message, format, args);
    va_end(args);

    if (to_journal)
        fprintf(stderr, "<%d>%s\n", level, message.text);
    else
        fprintf(stderr, "%s\n", message.text);
}
