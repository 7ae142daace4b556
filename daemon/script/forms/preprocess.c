/* SPDX-License-Identifier: MIT */
#include "preprocess.h"

#include <errno.h>
#include <string.h>

#include "prose.h"
#include "text.h"
#include "words.h"

#define NESTING_MAX 32
#define GUARDS_MAX 64
#define BLANKS " \t"

typedef enum Branch {
    BRANCH_TAKEN,
    BRANCH_SOUGHT, /* none has been taken yet */
    BRANCH_PAST,   /* one has, or the whole #if is left out */
} Branch;

typedef struct Condition {
    Branch branch;
    unsigned line;
    bool has_else;
    bool is_guard;
} Condition;

typedef enum Comment {
    COMMENT_NONE,
    COMMENT_BLOCK,
    COMMENT_LINE,
} Comment;

typedef struct Pass {
    ScriptBuilder *builder;
    Error *error;
    Syntax syntax;
    const char *text;
    unsigned n_guards;
    unsigned line;
    Comment comment; /* that is open at the end of a line */
    unsigned comment_line;
    Condition conditions[NESTING_MAX];
    size_t depth;
} Pass;

static bool is_left_out(const Pass *p) {
    return p->depth > 0 && p->conditions[p->depth - 1].branch != BRANCH_TAKEN;
}

static void blank(char *start, const char *end) {
    memset(start, ' ', (size_t)(end - start));
}

/* Comments */

static int drop_comment(const Pass *p, char *start, char *end) {
    char text[160];
    const char *problem;

    snprintf(text, sizeof(text), "%.*s", (int)MIN((size_t)(end - start), sizeof(text)), start);
    blank(start, end);
    if (is_left_out(p))
        return 0;
    if (prose_is_title_of_own_map(text))
        script_note_map_title(p->builder);
    problem = prose_problem_in_comment(text);
    if (!problem)
        return 0;
    return error_set(p->error, -EBADMSG, "the comment `%.60s` %s", text_trim(text), problem);
}

/* Moves `at` from a comment's text to its end, or to the end of the line. */
static void pass_comment(Pass *p, char **at) {
    char *end = p->comment == COMMENT_BLOCK ? strstr(*at, "*/") : NULL;
    size_t length = strlen(*at);
    bool is_continued = p->syntax == SYNTAX_C && length > 0 && (*at)[length - 1] == '\\';

    *at = end ? end + 2 : *at + length;
    if (end || (p->comment == COMMENT_LINE && !is_continued))
        p->comment = COMMENT_NONE;
}

/* Finds where the next C comment starts. In a list, one may stand within a "#" comment, and is then none. */
static char *find_comment(const Pass *p, char *at) {
    for (; *at; at++) {
        if (at[0] == '/' && (at[1] == '*' || at[1] == '/'))
            return at;
        if (*at == '#' && p->syntax == SYNTAX_LIST)
            return NULL;
        if (*at == '"' && p->syntax == SYNTAX_C)
            at = strchr(at + 1, '"') ?: at;
    }
    return NULL;
}

static int drop_c_comments(Pass *p, char *line) {
    for (char *at = line;;) {
        char *start = at;
        int r;

        if (p->comment == COMMENT_NONE) {
            start = find_comment(p, at);
            if (!start)
                return 0;
            p->comment = start[1] == '*' ? COMMENT_BLOCK : COMMENT_LINE;
            p->comment_line = p->line;
            at = start + 2;
        }
        pass_comment(p, &at);
        r = drop_comment(p, start, at);
        if (r < 0 || !*at)
            return r;
    }
}

/* Conditions */

static const char *after_word(const char *word) {
    while (is_in_word(*word))
        word++;
    return word + strspn(word, BLANKS);
}

static const char *skip_comments(const char *at) {
    for (;;) {
        at += strspn(at, BLANKS "\n");
        if (text_after(at, "//"))
            at = strchrnul(at, '\n');
        else if (text_after(at, "/*") && strstr(at + 2, "*/"))
            at = strstr(at + 2, "*/") + 2;
        else
            return at;
    }
}

static bool was_defined(const Pass *p, const char *name, size_t length) {
    for (const char *at = p->text; (at = memmem(at, (size_t)(name - at), "define", strlen("define"))); at++)
        if (strncmp(after_word(at), name, length) == 0 && !is_in_word(after_word(at)[length]))
            return true;
    return false;
}

/* Whether "#ifndef NAME" is followed by "#define NAME" and nothing else, and is the first to define it. */
static bool is_include_guard(Pass *p, const char *name, const char *next_lines) {
    const char *define = skip_comments(next_lines), *defined = after_word(word_first(define));
    size_t length = strcspn(name, BLANKS);

    if (*define != '#' || !word_is(word_first(define), "define") || ++p->n_guards > GUARDS_MAX)
        return false;
    if (length == 0 || strncmp(defined, name, length) != 0 || is_in_word(defined[length]))
        return false;
    return strchr("\n/", *after_word(defined)) && !was_defined(p, name, length);
}

/* Returns the branch that an #if or #elif opens. */
static int evaluate(const Pass *p, const char *directive) {
    const char *condition = after_word(directive), *digit = condition + (*condition == '(');
    const char *end = *digit ? digit + 1 + strspn(digit + 1, BLANKS ")") : digit;
    bool is_constant = (*digit == '0' || *digit == '1') &&
                       (!*end || *end == ';' || text_after(end, "//") || text_after(end, "/*"));

    if (is_constant && word_is(directive, "if elif"))
        return *digit == '1' ? BRANCH_TAKEN : BRANCH_SOUGHT;
    return error_set(
        p->error, -EBADMSG,
        "with \"#%.40s\" the writes depend on how the file is compiled. Keep the lines that apply "
        "to your board and delete the rest, or write #if 1 or #if 0",
        directive);
}

static int open_condition(Pass *p, const char *directive, const char *next_lines) {
    Condition condition = {.branch = BRANCH_PAST, .line = p->line};

    if (p->depth == NESTING_MAX)
        return error_set(p->error, -EBADMSG, "#if is nested more than %d deep. Delete some", NESTING_MAX);
    if (!is_left_out(p)) {
        int r = BRANCH_TAKEN;

        condition.is_guard =
            word_is(directive, "ifndef") && is_include_guard(p, after_word(directive), next_lines);
        if (!condition.is_guard)
            r = evaluate(p, directive);
        if (r < 0)
            return r;
        condition.branch = (Branch)r;
    }
    p->conditions[p->depth++] = condition;
    return 0;
}

static int switch_branch(Pass *p, const char *directive) {
    Condition *condition = &p->conditions[p->depth - 1];
    int r = BRANCH_TAKEN;

    if (condition->is_guard)
        return evaluate(p, "ifndef");
    if (condition->has_else)
        return error_set(p->error, -EBADMSG, "this #if has had its #else already. Delete one of them");
    condition->has_else = word_is(directive, "else");
    if (condition->branch != BRANCH_SOUGHT)
        r = BRANCH_PAST;
    else if (!condition->has_else)
        r = evaluate(p, directive);
    if (r < 0)
        return r;
    condition->branch = (Branch)r;
    return 0;
}

/* Where "#" also starts a comment, a sentence may begin with "if" or "else". */
static bool is_sentence(const Pass *p, const char *hash) {
    const char *word = word_first(hash), *second = after_word(word);

    if (p->syntax == SYNTAX_C || !word_is(word, "if else") || word_is(second, "defined"))
        return false;
    if (p->depth > 0 && (word == hash + 1 || word_is(word, "else")))
        return false;
    return word_exists(second) && word_exists(after_word(second));
}

/* Returns 1 for a line that it has dealt with. */
static int follow_directive(Pass *p, const char *hash, const char *next_lines) {
    const char *directive = hash + 1 + strspn(hash + 1, BLANKS);
    int r = 0;

    if (!word_is(directive, "if ifdef ifndef elif elifdef elifndef else endif") || is_sentence(p, hash))
        return 0;
    if (word_is(directive, "if ifdef ifndef"))
        r = open_condition(p, directive, next_lines);
    /* The C reader takes a last #endif whose #if was not copied, unless it stands among rows. */
    else if (p->depth == 0 && p->syntax == SYNTAX_C && word_is(directive, "endif"))
        return 0;
    else if (p->depth == 0)
        return error_set(
            p->error, -EBADMSG,
            "\"#%.40s\" has no #if, so the lines around it may not all apply. Keep the lines that "
            "apply to your board, and delete the rest",
            directive);
    else if (word_is(directive, "endif"))
        p->depth--;
    else
        r = switch_branch(p, directive);
    return r < 0 ? r : 1;
}

static int process_line(Pass *p, char *line, const char *next_lines) {
    char *first, *hash;
    int r = 0;

    if (p->syntax == SYNTAX_C || p->syntax == SYNTAX_LIST)
        r = drop_c_comments(p, line);
    first = line + strspn(line, BLANKS);
    if (r == 0 && *first == '#')
        r = follow_directive(p, first, next_lines);
    if (r < 0)
        return r;
    if (r > 0 || is_left_out(p))
        blank(line, line + strlen(line));
    if (p->syntax != SYNTAX_C && text_after(first, "#include \""))
        return error_set(p->error, -EBADMSG, "#include is not followed. Put that file's lines here");

    hash = strchr(line, '#');
    if (hash && (p->syntax == SYNTAX_LIST || p->syntax == SYNTAX_PYTHON))
        return drop_comment(p, hash, hash + strlen(hash));
    return 0;
}

static int check_all_closed(const Pass *p) {
    if (p->comment == COMMENT_BLOCK) {
        script_set_line(p->builder, p->comment_line);
        return error_set(p->error, -EBADMSG, "this comment never ends. Close it with */");
    }
    if (p->depth > 0 && !p->conditions[p->depth - 1].is_guard) {
        script_set_line(p->builder, p->conditions[p->depth - 1].line);
        return error_set(p->error, -EBADMSG, "this #if never ends. Close it with #endif");
    }
    script_set_line(p->builder, 0);
    return 0;
}

int preprocess(ScriptBuilder *builder, char *text, Syntax syntax, Error *error) {
    Pass p = {.builder = builder, .error = error, .syntax = syntax, .text = text};

    while (*text) {
        char *end = strchrnul(text, '\n'), ending = *end, *next = end + (ending == '\n');
        int r;

        script_set_line(builder, ++p.line);
        *end = '\0';
        r = process_line(&p, text, next);
        if (r < 0)
            return r;
        *end = ending;
        text = next;
    }
    return check_all_closed(&p);
}
