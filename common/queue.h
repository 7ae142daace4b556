/* SPDX-License-Identifier: MIT */
/* Queues whose links lie in their items. They have the names of queue(3), which musl does not provide. */
#pragma once

#include <stddef.h>

/* Singly linked. `end` is the address of the NULL that ends the queue, so a head cannot be copied. */
#define STAILQ_HEAD(name, type) \
    struct name {               \
        struct type *first;     \
        struct type **end;      \
    }
#define STAILQ_ENTRY(type)  \
    struct {                \
        struct type *after; \
    }
#define STAILQ_HEAD_INITIALIZER(queue) \
    { .end = &(queue).first }

#define STAILQ_FIRST(queue) ((queue)->first)
#define STAILQ_NEXT(item, link) ((item)->link.after)
#define STAILQ_EMPTY(queue) (!(queue)->first)
#define STAILQ_FOREACH(item, queue, link) for ((item) = (queue)->first; (item); (item) = (item)->link.after)

#define STAILQ_INIT(queue)              \
    ({                                  \
        (queue)->first = NULL;          \
        (queue)->end = &(queue)->first; \
    })

#define STAILQ_INSERT_TAIL(queue, item, link) \
    ({                                        \
        (item)->link.after = NULL;            \
        *(queue)->end = (item);               \
        (queue)->end = &(item)->link.after;   \
    })

#define STAILQ_REMOVE_HEAD(queue, link)              \
    ({                                               \
        (queue)->first = (queue)->first->link.after; \
        if (!(queue)->first)                         \
            (queue)->end = &(queue)->first;          \
    })

/* Moves all of `other` to the end of `queue`. */
#define STAILQ_CONCAT(queue, other)         \
    ({                                      \
        if ((other)->first) {               \
            *(queue)->end = (other)->first; \
            (queue)->end = (other)->end;    \
            STAILQ_INIT(other);             \
        }                                   \
    })

/* The same, but each item also knows the pointer that leads to it, so that any item can be removed. */
#define TAILQ_HEAD STAILQ_HEAD
#define TAILQ_ENTRY(type)    \
    struct {                 \
        struct type *after;  \
        struct type **place; \
    }

#define TAILQ_HEAD_INITIALIZER STAILQ_HEAD_INITIALIZER
#define TAILQ_FIRST STAILQ_FIRST
#define TAILQ_NEXT STAILQ_NEXT
#define TAILQ_EMPTY STAILQ_EMPTY
#define TAILQ_FOREACH STAILQ_FOREACH
#define TAILQ_INIT STAILQ_INIT

#define TAILQ_INSERT_TAIL(queue, item, link)   \
    ({                                         \
        (item)->link.place = (queue)->end;     \
        STAILQ_INSERT_TAIL(queue, item, link); \
    })

#define TAILQ_REMOVE(queue, item, link)                          \
    ({                                                           \
        *(item)->link.place = (item)->link.after;                \
        if ((item)->link.after)                                  \
            (item)->link.after->link.place = (item)->link.place; \
        else                                                     \
            (queue)->end = (item)->link.place;                   \
    })
