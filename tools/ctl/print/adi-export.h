/* SPDX-License-Identifier: MIT */
/* Prints scripts of any form as a plain ADI script. */
#pragma once

#include "script/transcript.h"

/* Prints nothing unless the text reads back as the same steps. Its comments also go to standard error. */
int adi_export(const Transcript *transcript, const Section *sections, size_t n, const ScriptTarget *target,
               Error *error);
