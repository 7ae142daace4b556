/* SPDX-License-Identifier: MIT */
/* Sees each call first. It keeps a client's changes in order, and drops reads that want no reply. */
#pragma once

#include <systemd/sd-bus.h>

/* The daemon has one connection, and so there is one gate. */
int call_gate_open(sd_bus *bus);

/* Refuses the calls that it holds. */
void call_gate_close(void);

/* A handler whose call takes effect later brackets that time with these. They keep a reference to it. */
int call_gate_begin(sd_bus_message *call);
void call_gate_end(sd_bus_message *call);
