/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Does to the chips' drivers what a capture or display bridge would. The file "bridge" takes these lines:
 *
 *   probe ADDRESS NAME        Declares the chip, as a device tree would, so that its driver binds.
 *   remove ADDRESS            Takes it away again.
 *   attach ADDRESS NODE       Registers the sub-device. NODE is writable, read-only or none.
 *   capture ADDRESS           Gives an attached decoder a video node.
 *   stream ADDRESS ON         s_stream
 *   query ADDRESS             querystd
 *   input ADDRESS N           s_routing on a decoder
 *   output ADDRESS N          s_routing on an encoder
 *   standard ADDRESS ID       s_std
 *   output-standard ADDRESS ID
 *   control ADDRESS ID VALUE
 *   progressive ADDRESS ON    set_fmt, with whole frames or with fields
 *   power ADDRESS ON
 *   suspend ADDRESS
 *   resume ADDRESS
 *
 * The bridge also has a camera, which is none of procamp's business: a sensor's node and a video node.
 */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/uaccess.h>
#include <media/v4l2-common.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>

#include "testboard.h"

#define SENSOR_ADDRESS 0x10
/* This leaves /dev/video0 to a decoder. */
#define CAMERA_NUMBER 9

/* Each chip has a V4L2 device of its own, because that makes nodes of one kind for all its sub-devices. */
struct port {
    struct i2c_client *client;
    struct v4l2_device device;
    struct v4l2_subdev *attached;
    struct capture *capture;
};

static struct port ports[0x80];

static int probe(int address, const char *name) {
    struct i2c_board_info info = {.addr = address};
    struct i2c_client *client;

    strscpy(info.type, name, sizeof(info.type));
    client = i2c_new_client_device(&board_adapter, &info);
    if (IS_ERR(client))
        return PTR_ERR(client);
    ports[address].client = client;
    return client->dev.driver ? 0 : -ENODEV;
}

static int attach(struct port *port, struct v4l2_subdev *subdev, const char *node) {
    int r;

    strscpy(port->device.name, "testboard", sizeof(port->device.name));
    r = v4l2_device_register(NULL, &port->device);
    if (r < 0)
        return r;
    r = v4l2_device_register_subdev(&port->device, subdev);
    if (r < 0)
        return r;
    port->attached = subdev;

    if (!strcmp(node, "writable"))
        return v4l2_device_register_subdev_nodes(&port->device);
    if (!strcmp(node, "read-only"))
        return v4l2_device_register_ro_subdev_nodes(&port->device);
    return strcmp(node, "none") ? -EINVAL : 0;
}

static int add_capture(struct port *port) {
    struct capture *capture;

    if (!port->attached || port->capture)
        return -EINVAL;
    capture = capture_add(port->attached);
    if (IS_ERR(capture))
        return PTR_ERR(capture);
    port->capture = capture;
    return 0;
}

static void remove_chip(struct port *port) {
    if (port->capture)
        capture_remove(port->capture);
    if (port->attached) {
        v4l2_device_unregister_subdev(port->attached);
        /* The driver frees the sub-device even if its node is still open. */
        while (READ_ONCE(port->attached->devnode))
            msleep(1);
    }
    i2c_unregister_device(port->client);
    memset(port, 0, sizeof(*port));
}

static int query_standard(struct v4l2_subdev *subdev) {
    v4l2_std_id standard = V4L2_STD_ALL;

    return v4l2_subdev_call(subdev, video, querystd, &standard);
}

static int set_control(struct v4l2_subdev *subdev, u32 id, int value) {
    struct v4l2_ctrl *control = v4l2_ctrl_find(subdev->ctrl_handler, id);

    if (!control)
        return -ENOENT;
    return v4l2_ctrl_s_ctrl(control, value);
}

static int set_progressive(struct v4l2_subdev *subdev, bool on) {
    struct v4l2_subdev_format format = {
        .which = V4L2_SUBDEV_FORMAT_ACTIVE,
        .format.field = on ? V4L2_FIELD_NONE : V4L2_FIELD_ALTERNATE,
    };

    return v4l2_subdev_call(subdev, pad, set_fmt, NULL, &format);
}

static int call_driver(struct i2c_client *client, const char *verb, int first, int second) {
    const struct dev_pm_ops *pm = client->dev.driver->pm;
    struct v4l2_subdev *subdev = i2c_get_clientdata(client);

    if (!strcmp(verb, "stream"))
        return v4l2_subdev_call(subdev, video, s_stream, first);
    if (!strcmp(verb, "query"))
        return query_standard(subdev);
    if (!strcmp(verb, "input"))
        return v4l2_subdev_call(subdev, video, s_routing, first, 0, 0);
    if (!strcmp(verb, "output"))
        return v4l2_subdev_call(subdev, video, s_routing, 0, first, 0);
    if (!strcmp(verb, "standard"))
        return v4l2_subdev_call(subdev, video, s_std, first);
    if (!strcmp(verb, "output-standard"))
        return v4l2_subdev_call(subdev, video, s_std_output, first);
    if (!strcmp(verb, "control"))
        return set_control(subdev, first, second);
    if (!strcmp(verb, "progressive"))
        return set_progressive(subdev, first);
    if (!strcmp(verb, "power"))
        return v4l2_subdev_call(subdev, core, s_power, first);
    if (!strcmp(verb, "suspend") && pm)
        return pm->suspend(&client->dev);
    if (!strcmp(verb, "resume") && pm)
        return pm->resume(&client->dev);
    return -EINVAL;
}

static int run(const char *line) {
    char verb[20], name[I2C_NAME_SIZE] = "";
    int address, first = 0, second = 0;
    struct port *port;

    if (sscanf(line, "%19s %i %19s", verb, &address, name) < 2 || !chip_at(address))
        return -EINVAL;
    port = &ports[address];
    if (!strcmp(verb, "probe"))
        return probe(address, name);
    if (!strcmp(verb, "remove")) {
        remove_chip(port);
        return 0;
    }
    if (!port->client || !port->client->dev.driver)
        return -ENODEV;
    if (!strcmp(verb, "attach"))
        return attach(port, i2c_get_clientdata(port->client), name);
    if (!strcmp(verb, "capture"))
        return add_capture(port);
    sscanf(line, "%19s %i %i %i", verb, &address, &first, &second);
    return call_driver(port->client, verb, first, second);
}

static ssize_t command_write(struct file *file, const char __user *input, size_t size, loff_t *offset) {
    char line[64] = "";
    int r;

    if (size >= sizeof(line) || copy_from_user(line, input, size))
        return -EINVAL;
    r = run(line);
    if (r < 0)
        return r;
    return size;
}

static const struct file_operations command_operations = {.owner = THIS_MODULE, .write = command_write};

static int add_camera(void) {
    static const struct v4l2_subdev_ops sensor_operations;
    static const struct v4l2_file_operations video_operations = {.owner = THIS_MODULE};
    static struct v4l2_subdev sensor;
    static struct video_device video = {
        .name = "camera",
        .v4l2_dev = &ports[SENSOR_ADDRESS].device,
        .fops = &video_operations,
        .release = video_device_release_empty,
        .device_caps = V4L2_CAP_VIDEO_CAPTURE,
    };
    struct i2c_client *client = i2c_new_dummy_device(&board_adapter, SENSOR_ADDRESS);
    int r;

    if (IS_ERR(client))
        return PTR_ERR(client);
    v4l2_i2c_subdev_init(&sensor, client, &sensor_operations);
    sensor.flags |= V4L2_SUBDEV_FL_HAS_DEVNODE;
    r = attach(&ports[SENSOR_ADDRESS], &sensor, "writable");
    if (r < 0)
        return r;
    return video_register_device(&video, VFL_TYPE_VIDEO, CAMERA_NUMBER);
}

int bridge_init(struct dentry *folder) {
    debugfs_create_file("bridge", 0200, folder, NULL, &command_operations);
    return add_camera();
}
