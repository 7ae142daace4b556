/* SPDX-License-Identifier: MIT */
#include "text-file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>

typedef struct Encoding {
    size_t width;
    bool big_endian;
} Encoding;

/* Our files begin with a mark or with ASCII, so the zero bytes of the first character tell the rest. */
static Encoding detect_encoding(const uint8_t *data, size_t size) {
    if (size >= 4 && !data[0] && !data[1])
        return (Encoding){4, true};
    if (size >= 4 && !data[2] && !data[3])
        return (Encoding){4, false};
    if (size >= 2 && (!data[0] || (data[0] == 0xfe && data[1] == 0xff)))
        return (Encoding){2, true};
    if (size >= 2 && (!data[1] || (data[0] == 0xff && data[1] == 0xfe)))
        return (Encoding){2, false};
    return (Encoding){1, false};
}

static uint32_t unit_at(Encoding encoding, const uint8_t *data) {
    uint32_t unit = 0;

    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | data[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

static unsigned continuation_bytes(uint32_t code) {
    if (code < 0x80)
        return 0;
    if (code < 0x800)
        return 1;
    return code < 0x10000 ? 2 : 3;
}

static char *put_utf8(char *out, uint32_t code) {
    static const uint8_t first_byte_marks[] = {0x00, 0xc0, 0xe0, 0xf0};
    unsigned tail = continuation_bytes(code);

    *out++ = (char)(first_byte_marks[tail] | code >> 6 * tail);
    while (tail-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * tail & 0x3f));
    return out;
}

/* By hand, because small boards ship without iconv's modules. Needs room for twice the size. */
static char *convert_to_utf8(Encoding encoding, const uint8_t *data, size_t size, char *out) {
    if (size == 0)
        return out;
    if (encoding.width == 1)
        return mempcpy(out, data, size);

    for (size_t i = 0; i < size; i += encoding.width) {
        uint32_t code = unit_at(encoding, data + i);

        if (encoding.width == 2 && (code & 0xfc00) == 0xd800 && i + 2 < size &&
            (unit_at(encoding, data + i + 2) & 0xfc00) == 0xdc00) {
            i += 2;
            code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(encoding, data + i) & 0x3ff));
        }
        out = put_utf8(out, code > 0x10ffff ? 0xfffd : code);
    }
    return out;
}

int text_decode(const char *name, const void *data, size_t size, char **ret_text, Error *error) {
    Encoding encoding = detect_encoding(data, size);
    _cleanup_free_ char *text = calloc(2, size + 1);
    char *out = text, *end;
    unsigned line = 1;

    if (!text)
        return error_no_memory(error);
    if (size % encoding.width != 0)
        return error_set(error, -EBADMSG, "%s: not a text file, or UTF-16 that was cut short", name);

    end = convert_to_utf8(encoding, data, size, text);
    /* DOS tools end a file with Ctrl-Z. */
    if (end > text && end[-1] == 0x1a)
        end--;
    *end = '\0';

    for (const char *in = text; in < end; in++) {
        bool starts_line = out == text || out[-1] == '\n';

        if (!*in)
            return error_set(error, -EBADMSG, "%s:%u: a zero byte; this is not a text file", name, line);
        /* Joining files leaves marks in the middle too. */
        if (starts_line && strncmp(in, "\xef\xbb\xbf", 3) == 0)
            in += 2;
        else if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n' && !(in[1] == '\r' && in[2] == '\n'))
            *out++ = '\n';
        line += *in == '\n';
    }
    if (out > text && out[-1] != '\n')
        *out++ = '\n';
    *out = '\0';

    *ret_text = TAKE(text);
    return 0;
}

static int cannot_read(const char *name, Error *error) {
    int r = -errno;

    return error_set(error, r, "cannot read %s: %s", name, strerror(-r));
}

int text_read_fd(const char *name, int fd, size_t limit, char **ret_text, Error *error) {
    _cleanup_free_ char *data = NULL;
    size_t size = 0, room = 0;

    for (ssize_t n = 1; n > 0; size += (size_t)n) {
        if (size > limit)
            return error_set(error, -EFBIG, "%s: larger than the limit of %zu MiB", name, limit / MIB);
        if (size == room) {
            char *larger;

            room = MIN(2 * room + 4096, limit + 1);
            larger = realloc(data, room);
            if (!larger)
                return error_no_memory(error);
            data = larger;
        }
        do
            n = read(fd, data + size, room - size);
        while (n < 0 && errno == EINTR);
        if (n < 0)
            return cannot_read(name, error);
    }
    return text_decode(name, data, size, ret_text, error);
}

int text_read_file(const char *path, size_t limit, char **ret_text, Error *error) {
    _cleanup_close_ int fd = -1;
    struct stat st;

    if (stat(path, &st) < 0)
        return cannot_read(path, error);
    if (S_ISDIR(st.st_mode))
        return error_set(error, -EINVAL, "cannot read %s: it is a folder", path);
    if (!S_ISREG(st.st_mode))
        return error_set(error, -EINVAL, "cannot read %s: it is not a regular file", path);
    fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (fd < 0)
        return cannot_read(path, error);
    return text_read_fd(path, fd, limit, ret_text, error);
}
