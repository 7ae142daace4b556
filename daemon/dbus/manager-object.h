/* SPDX-License-Identifier: MIT */
/* /io/procamp1: the ObjectManager and io.procamp1.Manager. */
#pragma once

#include "manager.h"

int manager_object_add(Manager *manager);
void manager_object_remove(Manager *manager);

/* Answers the calls of Reload(). */
void manager_object_settled(Manager *manager);

/* Answers the calls of Sync(). */
StoreCallback manager_object_saved;
