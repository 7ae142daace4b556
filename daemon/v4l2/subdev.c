/* SPDX-License-Identifier: MIT */
#include "subdev.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>
#include <string.h>
#include <sys/ioctl.h>

#include "text-file.h"
#include "text.h"

/* POSIX and musl take an int, which the numbers of V4L2 overflow. */
#ifdef __GLIBC__
typedef unsigned long IoctlRequest;
#else
typedef int IoctlRequest;
#endif

static int find_node(const char *folder, char node[SUBDEV_NODE_SIZE]) {
    char path[PATH_MAX];
    const struct dirent *entry;
    int r = -ENOENT;
    DIR *dir;

    snprintf(path, sizeof(path), "%s/video4linux", folder);
    dir = opendir(path);
    if (!dir)
        return -ENOENT;
    while ((entry = readdir(dir)))
        if (text_after(entry->d_name, "v4l-subdev")) {
            snprintf(node, SUBDEV_NODE_SIZE, "/dev/%.20s", entry->d_name);
            r = 0;
        }
    closedir(dir);
    return r;
}

int subdev_open(const char *folder, char ret_node[SUBDEV_NODE_SIZE], Error *error) {
    int fd, r = find_node(folder, ret_node);

    if (r < 0)
        return r;
    fd = open(ret_node, O_RDWR | O_CLOEXEC | O_NONBLOCK);
    if (fd >= 0)
        return fd;

    r = -errno;
    /* The node is just coming or going. */
    if (r == -ENOENT || r == -ENODEV || r == -ENXIO)
        return -ENOENT;
    return error_set(error, r,
                     "Cannot open %s (%s), so V4L2 and procamp do not see each other's changes. Install "
                     "procamp's udev rule, and run: udevadm trigger -s video4linux",
                     ret_node, strerror(-r));
}

static int get_standard(int fd, int64_t *ret_value) {
    v4l2_std_id standard = 0;

    if (ioctl(fd, (IoctlRequest)VIDIOC_SUBDEV_G_STD, &standard) < 0)
        return -errno;
    *ret_value = (int64_t)standard;
    return 0;
}

static int set_standard(int fd, v4l2_std_id standard) {
    if (ioctl(fd, (IoctlRequest)VIDIOC_SUBDEV_S_STD, &standard) < 0)
        return -errno;
    return 0;
}

int subdev_get(int fd, uint32_t id, int64_t *ret_value) {
    struct v4l2_control control = {.id = id};

    if (id == SUBDEV_STANDARD)
        return get_standard(fd, ret_value);
    if (ioctl(fd, (IoctlRequest)VIDIOC_G_CTRL, &control) < 0)
        return -errno;
    *ret_value = control.value;
    return 0;
}

int subdev_set(int fd, uint32_t id, int64_t value) {
    struct v4l2_control control = {.id = id, .value = (int32_t)value};

    if (id == SUBDEV_STANDARD)
        return set_standard(fd, (v4l2_std_id)value);
    if (ioctl(fd, (IoctlRequest)VIDIOC_S_CTRL, &control) < 0)
        return -errno;
    return 0;
}

int subdev_debug_input(void) {
    _cleanup_free_ char *text = NULL;
    unsigned long code;
    Error ignored;
    int r = text_read_file(SUBDEV_DEBUG_INPUT, MIB, &text, &ignored);

    if (r < 0)
        return r;
    if (!text_to_unsigned(text_trim(text), 10, UINT8_MAX, &code))
        return -EINVAL;
    return (int)code;
}
