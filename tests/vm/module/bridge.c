/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Does to the chips' drivers what a capture or display bridge would. The file "bridge" takes these lines:
 *
 *   probe ADDRESS NAME        Declares the chip, as a device tree would, so that its driver binds.
 *   remove ADDRESS            Takes it away again.
 *   attach ADDRESS READ_ONLY  Registers the sub-device, and its node if it asks for one.
 *   input ADDRESS N           s_routing on a decoder
 *   output ADDRESS N          s_routing on an encoder
 *   standard ADDRESS ID       s_std
 *   output-standard ADDRESS ID
 *   control ADDRESS ID VALUE
 *   power ADDRESS ON
 *   suspend ADDRESS
 *   resume ADDRESS
 *
 * The bridge also has a camera, which is none of procamp's business: a sensor's node and a video node.
 */
#include <linux/module.h>
#include <linux/uaccess.h>
#include <media/v4l2-common.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>

#include "testboard.h"

#define SENSOR_ADDRESS 0x10

static struct v4l2_device bridge = {.name = "testboard"};
static struct i2c_client *clients[0x80];

static int probe(int address, const char *name) {
    struct i2c_board_info info = {.addr = address};
    struct i2c_client *client;

    strscpy(info.type, name, sizeof(info.type));
    client = i2c_new_client_device(&board_adapter, &info);
    if (IS_ERR(client))
        return PTR_ERR(client);
    clients[address] = client;
    return client->dev.driver ? 0 : -ENODEV;
}

static int attach(struct v4l2_subdev *subdev, bool read_only) {
    int r = v4l2_device_register_subdev(&bridge, subdev);

    if (r < 0)
        return r;
    if (read_only)
        return v4l2_device_register_ro_subdev_nodes(&bridge);
    return v4l2_device_register_subdev_nodes(&bridge);
}

static int set_control(struct v4l2_subdev *subdev, u32 id, int value) {
    struct v4l2_ctrl *control = v4l2_ctrl_find(subdev->ctrl_handler, id);

    if (!control)
        return -ENOENT;
    return v4l2_ctrl_s_ctrl(control, value);
}

static int call_driver(struct i2c_client *client, const char *verb, int first, int second) {
    const struct dev_pm_ops *pm = client->dev.driver->pm;
    struct v4l2_subdev *subdev = i2c_get_clientdata(client);

    if (!strcmp(verb, "attach"))
        return attach(subdev, first);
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

    if (sscanf(line, "%19s %i %19s", verb, &address, name) < 2 || !chip_at(address))
        return -EINVAL;
    if (!strcmp(verb, "probe"))
        return probe(address, name);
    if (!strcmp(verb, "remove")) {
        i2c_unregister_device(clients[address]);
        clients[address] = NULL;
        return 0;
    }
    if (!clients[address] || !clients[address]->dev.driver)
        return -ENODEV;
    sscanf(line, "%19s %i %i %i", verb, &address, &first, &second);
    return call_driver(clients[address], verb, first, second);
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
        .v4l2_dev = &bridge,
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
    r = attach(&sensor, false);
    if (r < 0)
        return r;
    return video_register_device(&video, VFL_TYPE_VIDEO, -1);
}

int bridge_init(struct dentry *folder) {
    int r = v4l2_device_register(NULL, &bridge);

    if (r < 0)
        return r;
    debugfs_create_file("bridge", 0200, folder, NULL, &command_operations);
    return add_camera();
}
