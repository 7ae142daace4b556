/* SPDX-License-Identifier: MIT */
/*
 * One thread for each bus, which runs the drivers of its chips. The main thread reaches a driver only through
 * its port, whose lock is never held during a transfer. All these functions are for the main thread.
 */
#pragma once

#include "driver.h"

/* A little over ten seconds of fields. */
#define HISTORY_SIZE 640

typedef struct Worker Worker;
typedef struct Port Port;

/* Shares `worker` with other ports, or starts a new one if it is NULL. Owns the driver even on failure. */
int port_new(Worker *worker, Driver *driver, Port **ret_port);

void port_start(Port *port);

/* Only before it starts or after it has stopped. The last port of a worker ends its thread. */
void port_free(Port *port);

Worker *port_worker(const Port *port);

/* Readable when there is something to collect. */
int port_fd(const Port *port);

void port_submit(Port *port, Request *request);
void port_stop(Port *port);

/* Fetches the status and appends the answered requests. Returns true once the driver has stopped. */
bool port_collect(Port *port, Status *status, RequestQueue *answered);

Statistics port_statistics(Port *port);

/* The samples with a field number above `after`, oldest first. */
size_t port_samples(Port *port, uint64_t after, Sample samples[HISTORY_SIZE]);
