/* SPDX-License-Identifier: MIT */
/* Writes a tree as text. config_write() rounds numbers, and each version of libconfig rounds differently. */
#pragma once

#include "document.h"

/* The caller checks the stream for errors. */
void document_write(const Node *root, FILE *stream);
