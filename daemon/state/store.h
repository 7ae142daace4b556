/* SPDX-License-Identifier: MIT */
/* Keeps the records, and gets their changes to disk without ever making the event loop wait for it. */
#pragma once

#include <systemd/sd-event.h>

#include "renaming.h"

typedef struct Store Store;

/* Tells that the changes up to `generation` are on disk or, with a `failure`, that they are not. */
typedef void StoreCallback(void *userdata, uint64_t generation, const Error *failure);

/* With a NULL folder nothing is read or written. */
int store_new(sd_event *event, const char *dir, StoreCallback *callback, void *userdata, Store **ret_store,
              Error *error);
void store_free(Store *store);

/* Finds or adds. NULL without memory. */
Record *store_record(Store *store, const char *name, const procamp_chip *chip);

Records *store_records(Store *store);

/* Prints a line for each way in which settings were lost, or are not being saved. */
void store_print_warnings(const Store *store, FILE *stream);

/* Call after changing a record. */
void store_changed(Store *store);

/* Saves as soon as it can. Returns the generation to wait for, or 0 if all is on disk. */
uint64_t store_flush(Store *store);

/* Saves now, and blocks until that is done. Fails if changes are left unsaved. */
int store_finish(Store *store);
