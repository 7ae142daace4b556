/* SPDX-License-Identifier: MIT */
/*
 * Register access on a chip whose page register may belong to a kernel driver.
 *
 * That driver remembers the page that it selected last and never looks again. So beside it, a write to the
 * page register only notes which page we mean, and each access that needs another page than the driver's
 * selects that page and puts the driver's back. Without a driver, everything goes straight to the link.
 */
#pragma once

#include "link.h"

#define INTERRUPT_PAGE 0x20

int paging_read(Link *link, uint16_t reg, uint8_t *data, size_t count, Error *error);
int paging_write(Link *link, uint16_t reg, const uint8_t *data, size_t count, Error *error);

/* Reads only if a driver's page can stay as it is. Returns 1 if it has read. */
int paging_glance(Link *link, uint16_t reg, uint8_t *data, size_t count, Error *error);

/* Another program may have left a decoder on a sub-map. */
int paging_select_main(Link *link, Error *error);
