/* SPDX-License-Identifier: MIT */
/* Messages on standard error, from any thread. */
#pragma once

#include <stdbool.h>
#include <syslog.h>

#include "macros.h"

/* Call before any thread starts. Nothing is logged until then. */
void log_setup(int most_verbose_level);

bool log_is_verbose(void);
void log_at(int level, const char *format, ...) _printf_(2, 3);

#define log_error(...) log_at(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_at(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_at(LOG_INFO, __VA_ARGS__)
#define log_debug(...) log_at(LOG_DEBUG, __VA_ARGS__)
