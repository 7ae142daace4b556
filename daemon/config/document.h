/* SPDX-License-Identifier: MIT */
/* libconfig, forgiving about spelling and types, and with messages that name file, line and cause. */
#pragma once

#include <libconfig.h>
#include <stdbool.h>

#include "error.h"

/* The parts of a document that were left out because they are wrong. */
typedef struct Flaws {
    unsigned n;
    Error first;
} Flaws;

typedef struct Document {
    config_t tree;
    const char *path;
    Error *error;
    Flaws *flaws; /* NULL if any mistake is a failure */
} Document;

typedef config_setting_t Node;

/* `member` must be a variable of type const Node *. */
#define FOREACH_MEMBER(member, parent) \
    for (unsigned member##_index = 0; ((member) = node_member((parent), member##_index)); member##_index++)

/* The text may be changed. Call document_done() whatever the result. */
int document_parse(Document *doc, const char *path, char *text, Error *error);
void document_done(Document *doc);

/* Like document_parse(), but leaves out a few lines with bad syntax, and enables document_tolerate(). */
int document_salvage(Document *doc, const char *path, char *text, Flaws *flaws, Error *error);

/* Takes the result of reading one part. While salvaging, a mistake is counted and becomes 0. */
int document_tolerate(const Document *doc, int r);

/* Puts the node's file and line before the error's text. Returns -EBADMSG. */
int document_locate(const Document *doc, const Node *node);
#define document_fail(doc, node, ...) \
    (error_format((doc)->error, __VA_ARGS__), document_locate((doc), (node)))

/* Each takes a NULL parent, and gives NULL for no such member. */
const Node *node_member(const Node *parent, unsigned index);
const Node *node_find(const Node *group, const char *key);

/* For a string: whether it holds a number and nothing more. */
bool node_to_quoted_number(const Node *node, double *ret_value);

/* Checks that the node is a group with no repeated keys and none but `keys`, which ends with NULL. */
int document_expect_group(const Document *doc, const Node *node, const char *const *keys);

/* These accept a NULL node, for a key that is absent, and then leave the result as it is. */
int document_expect_list(const Document *doc, const Node *node);
int document_read_number(const Document *doc, const Node *node, double *ret_value);
int document_read_unsigned(const Document *doc, const Node *node, unsigned most, unsigned *ret_value);
int document_read_bool(const Document *doc, const Node *node, bool *ret_value);
int document_read_string(const Document *doc, const Node *node, const char **ret_value);

/* Fails unless the group has each of `keys`, which ends with NULL. */
int document_require(const Document *doc, const Node *group, const char *const *keys);

/* Each takes a NULL parent, so that only the last of several steps needs its result checked. */
Node *node_add(Node *parent, const char *key, int type);
bool node_add_number(Node *parent, const char *key, double value);
bool node_add_integer(Node *parent, const char *key, int value);
bool node_add_bool(Node *parent, const char *key, bool value);
bool node_add_string(Node *parent, const char *key, const char *value);
