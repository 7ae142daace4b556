/* SPDX-License-Identifier: MIT */
/* Reads the configuration on a thread, since large start-up scripts would hold up the event loop. */
#pragma once

#include <systemd/sd-event.h>

#include "config/config-file.h"
#include "options.h"

typedef struct Reloader Reloader;

/* Answers every request up to `generation`. It may take the configuration, which is NULL after a failure. */
typedef void ReloadCallback(void *userdata, uint64_t generation, Config *config, const Error *failure);

/* What the options say: the file, or a simulated chip. Only the default file may be missing. */
int read_configuration(const Options *options, bool may_be_missing, Config *ret_config, Error *error);

int reloader_new(sd_event *event, const Options *options, ReloadCallback *callback, void *userdata,
                 Reloader **ret_reloader);

/* Waits for a read under way, and calls nobody. Accepts NULL. */
void reloader_free(Reloader *reloader);

/* Returns the generation whose read will begin after this call. The callback comes later, from the event
 * loop. */
uint64_t reloader_request(Reloader *reloader, bool may_be_missing);
