/* SPDX-License-Identifier: MIT */
/* For LD_PRELOAD with glibc: counts allocations in the eight-byte file that ALLOCATION_COUNT names. */
#include <fcntl.h>
#include <stdint.h>
#include <sys/mman.h>

#include "macros.h"

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t nmemb, size_t size);
void *__libc_realloc(void *ptr, size_t size);

static _Atomic uint64_t early, *count = &early;

__attribute__((constructor)) static void share_count(void) {
    const char *path = getenv("ALLOCATION_COUNT");
    _cleanup_close_ int fd = -1;

    if (!path)
        abort();
    fd = open(path, O_RDWR | O_CLOEXEC);
    count = mmap(NULL, sizeof(*count), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (count == MAP_FAILED)
        abort();
}

void *malloc(size_t size) {
    ++*count;
    return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size) {
    ++*count;
    return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size) {
    ++*count;
    return __libc_realloc(ptr, size);
}
