/* libconfig, forgiving about spelling and types, and with messages that name file, line and cause. */
#pragma once

#include <libconfig.h>
#include <stdbool.h>

#include "error.h"

typedef struct Cfg {
    config_t tree;
    const char *path;
    Error *error;
} Cfg;

typedef config_setting_t CfgNode;

/* `member` must be a variable of type const CfgNode *. */
#define FOREACH_MEMBER(member, parent) \
    for (unsigned member##_index = 0; ((member) = cfg_member((parent), member##_index)); member##_index++)

/* The text may be changed. Call cfg_done() whatever the result. */
int cfg_parse(Cfg *cfg, const char *path, char *text, Error *error);
void cfg_done(Cfg *cfg);

/* Puts the node's file and line before the error's text. Returns -EBADMSG. */
int cfg_locate(const Cfg *cfg, const CfgNode *node);
#define cfg_fail(cfg, node, ...) (error_format((cfg)->error, __VA_ARGS__), cfg_locate((cfg), (node)))

/* Each takes a NULL parent, and gives NULL for no such member. */
const CfgNode *cfg_member(const CfgNode *parent, unsigned index);
const CfgNode *cfg_find(const CfgNode *group, const char *key);

/* Checks that the node is a group with no repeated keys and none but `keys`, which ends with NULL. */
int cfg_expect_group(const Cfg *cfg, const CfgNode *node, const char *const *keys);

/* These accept a NULL node, for a key that is absent, and then leave the result as it is. */
int cfg_expect_list(const Cfg *cfg, const CfgNode *node);
int cfg_read_number(const Cfg *cfg, const CfgNode *node, double *ret_value);
int cfg_read_unsigned(const Cfg *cfg, const CfgNode *node, unsigned most, unsigned *ret_value);
int cfg_read_bool(const Cfg *cfg, const CfgNode *node, bool *ret_value);
int cfg_read_string(const Cfg *cfg, const CfgNode *node, const char **ret_value);

/* Fails unless the group has each of `keys`, which ends with NULL. */
int cfg_require(const Cfg *cfg, const CfgNode *group, const char *const *keys);

/* Each takes a NULL parent, so that only the last of several steps needs its result checked. */
CfgNode *cfg_add(CfgNode *parent, const char *key, int type);
bool cfg_add_number(CfgNode *parent, const char *key, double value);
bool cfg_add_integer(CfgNode *parent, const char *key, int value);
bool cfg_add_bool(CfgNode *parent, const char *key, bool value);
bool cfg_add_string(CfgNode *parent, const char *key, const char *value);
