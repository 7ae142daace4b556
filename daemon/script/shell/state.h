/* SPDX-License-Identifier: MIT */
/* What is known about a script while it is followed: its variables, the last status, and the limits. */
#pragma once

#include "i2c-tools.h"
#include "parser.h"

#define SHELL_COMMANDS_MAX 250000
#define SHELL_EXPANSION_MAX_MIB 16
#define SHELL_NAMES_MAX 10000
#define SHELL_WORDS_MAX 50000
#define SHELL_WORD_BYTES_MAX 131072

/* An exit status is 0 to 255, or one of these, which are ever less certain. */
enum {
    STATUS_LIKELY = 256, /* modprobe */
    STATUS_PROBE,        /* a read, which may be asking whether a chip is there */
    STATUS_UNKNOWN,
};

/* Whether the present command runs at all. A later kind overrules an earlier one around it. */
typedef enum Doubt {
    DOUBT_NONE,
    DOUBT_SLIGHT,   /* after "modprobe &&": it may do anything but cut the script short */
    DOUBT_PRESENCE, /* after "i2cget &&": it may also write to the chip that has just answered */
    DOUBT_FULL,     /* it may only print messages */
    DOUBT_GUARD,    /* after "i2cget ||": it may also give up, which a working board never makes it do */
} Doubt;

typedef enum Flow {
    FLOW_ON,
    FLOW_BREAK,
    FLOW_CONTINUE,
    FLOW_RETURN,
    FLOW_EXIT
} Flow;

typedef struct Words {
    char **items;
    size_t n;
} Words;

typedef struct Value {
    char *text;    /* NULL if it is not set */
    bool is_known; /* otherwise it may come from the environment */
    bool read_only;
    bool is_local;
    bool is_prefix; /* as in "NAME=value command" */
} Value;

/* A variable, a function, or both. */
typedef struct Name {
    struct Name *next;
    Value value;
    const Node *function;
    bool is_running;
    char text[];
} Name;

/* An outer value, which comes back when a function or a command ends. */
typedef struct Hidden {
    struct Hidden *next;
    Name *name;
    Value value;
} Hidden;

/* Belongs to one call of a function, or to the script itself. */
typedef struct Frame {
    Words arguments;
    size_t shifted;
    unsigned loops;
    unsigned calls; /* how many functions are running */
    int guarded_by; /* the status of a read after which the function may have returned, or 0 */
} Frame;

typedef struct Shell {
    I2cTools tools;
    Error *error;
    unsigned line;
    unsigned call_line; /* where the outermost running function was called */

    Name *names[1024];
    size_t n_names;
    Hidden *hidden;
    Frame frame;
    bool exit_on_error;
    bool unset_is_error;

    int status;
    Flow flow;
    unsigned loops_to_leave;
    bool is_tested; /* by &&, || or !, so that "set -e" does not apply */
    Doubt doubt;
    Aim probed;           /* the chip that all the reads behind STATUS_PROBE were for */
    unsigned doubt_calls; /* frame.calls where the doubt arose */

    unsigned depth;
    size_t n_commands;
    size_t expanded;
    uint16_t *scratch; /* the word that is being expanded */
} Shell;

void shell_done(Shell *shell);

/* Counts bytes against the limit on expansion. */
int shell_spend(Shell *shell, size_t bytes);

/* Each refuses `what` unless it is certain to happen. The second is for what ends with the function. */
int shell_need_certainty(Shell *shell, const char *what);
int shell_need_local_certainty(Shell *shell, const char *what);

/* Ends the script, the function or a loop. */
int shell_leave(Shell *shell, Flow flow, const char *what);

/* Makes the name if it is new. */
int shell_name(Shell *shell, const char *text, size_t length, Name **ret_name);

/* A NULL value unsets the variable. */
int shell_assign(Shell *shell, Name *name, const char *value);

/* Puts a variable's value aside until shell_restore() is given an earlier `shell->hidden`. */
int shell_hide(Shell *shell, Name *name);
void shell_restore(Shell *shell, const Hidden *until);

/* Takes over `word`, which is NULL if there was no memory for it. */
int words_add(Shell *shell, Words *words, char *word);
int words_copy(Shell *shell, Words *to, char *const *from, size_t n);
void words_done(Words *words);
