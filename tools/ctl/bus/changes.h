/* SPDX-License-Identifier: MIT */
/* Follows the properties of the devices, across reloads and restarts of the daemon. */
#pragma once

#include "client.h"

/* A read-only property of our own: whether the daemon runs and has the device. */
#define PRESENT "Present"

/* The property has no value if it is a dictionary. */
typedef void ChangeHandler(const Remote *device, const Property *property, void *userdata);

/* Set the handler and its userdata, and leave the rest zero. */
typedef struct Changes {
    ChangeHandler *handler;
    void *userdata;

    Client client; /* has all devices */
    Arguments arguments;
    char *only; /* the name of the one device to follow, or NULL */
} Changes;

int changes_open(Changes *changes, const Arguments *arguments, Error *error);
void changes_done(Changes *changes);

int changes_follow_only(Changes *changes, const Remote *device, Error *error);
bool changes_follow(const Changes *changes, const Remote *device);

/* Gives the handler every property as it was when the devices were fetched. */
void changes_tell_all(const Changes *changes);

/* Handles one message, or waits for one until the deadline. Returns 0 if nobody reads our output any more. */
int changes_step(Changes *changes, uint64_t deadline, Error *error);
