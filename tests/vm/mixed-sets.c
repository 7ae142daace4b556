/* SPDX-License-Identifier: MIT */
/*
 * mixed-sets NODE OBJECT COUNT: two processes change one decoder at once, COUNT times each, one through its
 * V4L2 node and one through D-Bus. Starting v4l2-ctl and busctl that often would take many minutes.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <systemd/sd-bus.h>
#include <unistd.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define V4L2_PAUSE_US 5000

static const struct {
    unsigned id;
    int minimum;
} controls[] = {
    {V4L2_CID_HUE, -127},
    {V4L2_CID_BRIGHTNESS, -128},
    {V4L2_CID_CONTRAST, 0},
    {V4L2_CID_SATURATION, 0},
};

static const struct {
    const char *name;
    double minimum, maximum;
} properties[] = {
    {"Hue", -89, 89},       {"Brightness", -29, 29}, {"LumaScale", 0, 1.9},
    {"Saturation", 0, 1.9}, {"Peaking", -1, 1},      {"CbOffset", -300, 300},
};

/* The same on every run. */
static unsigned pick(unsigned count) {
    static unsigned state = 1;

    state = state * 1103515245 + 12345;
    return (state >> 16) % count;
}

static void set_through_v4l2(const char *node, long count) {
    int fd = open(node, O_RDWR | O_CLOEXEC);

    if (fd < 0)
        err(EXIT_FAILURE, "%s", node);
    while (count-- > 0) {
        unsigned i = pick(COUNT_OF(controls));
        struct v4l2_control control = {controls[i].id, controls[i].minimum + (int)pick(256)};

        if (ioctl(fd, VIDIOC_S_CTRL, &control) < 0)
            err(EXIT_FAILURE, "control %#x", control.id);
        /* Without a pause, this side would be done before the other had begun. */
        usleep(V4L2_PAUSE_US);
    }
    close(fd);
}

static void set_through_dbus(const char *object, long count) {
    sd_bus_error error = SD_BUS_ERROR_NULL;
    sd_bus *bus;

    if (sd_bus_open_system(&bus) < 0)
        errx(EXIT_FAILURE, "cannot reach the system bus");
    while (count-- > 0) {
        unsigned i = pick(COUNT_OF(properties));
        double span = properties[i].maximum - properties[i].minimum;

        if (sd_bus_set_property(bus, "io.procamp1", object, "io.procamp1.Picture", properties[i].name, &error,
                                "d", properties[i].minimum + span * pick(1000) / 1000) < 0)
            errx(EXIT_FAILURE, "%s: %s", properties[i].name, error.message);
    }
    sd_bus_unref(bus);
}

int main(int argc, char **argv) {
    int status;
    long count;
    pid_t child;

    if (argc != 4)
        errx(EXIT_FAILURE, "usage: mixed-sets NODE OBJECT COUNT");
    count = strtol(argv[3], NULL, 10);

    child = fork();
    if (child < 0)
        err(EXIT_FAILURE, "fork");
    if (child == 0) {
        set_through_v4l2(argv[1], count);
        return EXIT_SUCCESS;
    }
    set_through_dbus(argv[2], count);
    if (waitpid(child, &status, 0) < 0 || status != 0)
        return EXIT_FAILURE;
    return EXIT_SUCCESS;
}
