/* SPDX-License-Identifier: MIT */
/* Our forms for the words that people know from other tools. */
#pragma once

/* What to type after "procampctl" in place of this command or option, or NULL. */
const char *hint_for(const char *typed);
