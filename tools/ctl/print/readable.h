/* SPDX-License-Identifier: MIT */
/* Values as people read them: "110 %", "-4.0°", "PAL". Each is also a form that set takes. */
#pragma once

#include "output.h"

ValueText readable_value(const Property *setting, Value value);
ValueText readable_choice(const char *choice);
