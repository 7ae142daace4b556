/* SPDX-License-Identifier: MIT */
/* The connection to the daemon, with errors that name the cure. */
#pragma once

#include "bus-names.h"
#include "remote.h"

#define _cleanup_client_ _cleanup_(client_done)
#define _cleanup_message_ _cleanup_(sd_bus_message_unrefp)

typedef struct Client {
    const Arguments *arguments;
    sd_bus *bus;
    uint64_t timeout_us; /* of a call; 0 for the default */
    sd_bus_message *description;
    Arguments rest; /* what client_fetch_named() leaves */
    Remotes all;

    /* The device that --device names, or else all of them. */
    Remotes selected;
    Remote *device; /* after client_fetch_one() */
} Client;

/* Connects unless it is connected, and fetches the devices anew. Start from a zeroed client. */
int client_fetch(Client *client, const Arguments *arguments, Error *error);

/* The same, and insists on exactly one device. */
int client_fetch_one(Client *client, const Arguments *arguments, Error *error);

/* The same again, for a command that works from Device.Settings. */
int client_fetch_settings(Client *client, const Arguments *arguments, Error *error);

/* The same, but the first word may name the device. The client's arguments are then the rest. */
int client_fetch_named(Client *client, const Arguments *arguments, Error *error);

/* Takes the only selected device that has this setting. The device stays NULL if none has it. */
int client_fetch_with(Client *client, const Arguments *arguments, const char *setting, Error *error);

/* Refuses a daemon from before Device.Settings. */
int client_require_settings(const Client *client, Error *error);

/* Insists on at least one. */
int client_require_devices(const Client *client, Error *error);

int require_online(const Remote *device, Error *error);

void client_done(Client *client);

/* Each goes to the one device. `ret_reply` may be NULL. */
int client_call(Client *client, const char *interface, const char *method, sd_bus_message **ret_reply,
                Error *error, const char *types, ...);
int client_apply_chosen(Client *client, uint32_t fade_ms, Error *error);
int client_unset_chosen(Client *client, Error *error);

/* Adds each chosen control's amount, and gives the control the value at which it will end. */
int client_adjust_chosen(Client *client, uint32_t fade_ms, Error *error);

/* A preset's values are those of the chosen settings. */
int client_read_preset(Client *client, const char *name, Error *error);
int client_write_preset(Client *client, const char *name, Error *error);

/* For a method without arguments or results. */
int client_call_manager(Client *client, const char *method, Error *error);

/* For a negative result of reading a reply. */
int bad_reply(int r, Error *error);
