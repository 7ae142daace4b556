/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Stands in for the adv7180 driver of the Raspberry Pi's Linux 6.18, which no Debian kernel has. It was
 * written from a list of that driver's writes, and shares no code with it. It differs from the driver of 6.12
 * in this:
 *
 *   - s_std only remembers the standard.
 *   - Stream on writes the input, the standard and every control, and powers the chip. Stream off powers it
 * down.
 *   - A probe and a resume write the input and the controls too.
 *   - It has the parameter dbg_input, and no s_power.
 *
 * It leaves out interrupts, formats, the deinterlacer and the MIPI transmitter, and knows only three parts.
 */
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/version.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>

#define PAGE_REGISTER 0x0e
#define POWER_REGISTER 0x0f
#define POWER_ON 0x04
#define POWER_OFF 0x24
#define POWER_RESET 0x80
#define STATUS_REGISTER 0x10
#define AUTODETECT 0
#define FAST_SWITCHING 0x00981970
#define PATTERN_OFF 4

static int dbg_input;
module_param(dbg_input, int, 0644);
MODULE_PARM_DESC(dbg_input, "The INSEL code to select");

/* A register is its page times 256 plus its address. A list of these ends with register 0. */
struct write {
    u16 reg;
    u8 value;
};

struct part {
    bool is_adv728x;
    u32 inputs; /* a bit for each INSEL code */
    struct write fixed[10];
};

struct decoder {
    struct v4l2_subdev subdev;
    struct v4l2_ctrl_handler controls;
    struct mutex lock;
    struct i2c_client *client;
    const struct part *part;
    u8 page, input;
    v4l2_std_id standard;
    bool is_streaming;
};

/* clang-format off */

static const struct part adv7180 = {.inputs = 0x07ff, .fixed = {{0x04, 0xc5}, {0xe6, 0x4f}}};
static const struct part adv7280 = {
    .is_adv728x = true, .inputs = 0x130f,
    .fixed = {{0x80, 0x51}, {0x81, 0x51}, {0x82, 0x68}, {0x03, 0x0c}, {0x04, 0x17}, {0x1d, 0x40}, {0xfd, 0x84}},
};
static const struct part adv7280_m = {
    .is_adv728x = true, .inputs = 0x3fff,
    .fixed = {{0x80, 0x51}, {0x81, 0x51}, {0x82, 0x68}, {0x03, 0x4e}, {0x04, 0x57}, {0x1d, 0xc0}, {0xfd, 0x84},
              {0xfe, 0x88}},
};

static const struct write clamp_reset[] = {{0x809c, 0x00}, {0x809c, 0xff}, {}};
static const struct write cvbs_tuning[] = {{0x17, 0x41}, {0x52, 0xcd}, {0x53, 0x4e}, {0x54, 0x80}, {}};
static const struct write s_video_tuning[] = {{0x17, 0x01}, {0x52, 0x0b}, {0x53, 0xce}, {0x54, 0x80}, {}};
static const struct write ypbpr_tuning[] = {{0x17, 0x01}, {0x52, 0x0b}, {0x53, 0x4e}, {0x54, 0xc0}, {}};
static const struct write single_ended_tuning[] = {
    {0x5f, 0xf0}, {0x5a, 0xd0}, {0x60, 0x10}, {0x80b6, 0x9c}, {0x80c0, 0x00}, {},
};

/* clang-format on */

static struct decoder *decoder_of(struct v4l2_subdev *subdev) {
    return container_of(subdev, struct decoder, subdev);
}

/* The driver trusts its own copy of the page, and stays on the last one that it used. */
static void select_page(struct decoder *decoder, u8 page) {
    if (page != decoder->page)
        i2c_smbus_write_byte_data(decoder->client, PAGE_REGISTER, page);
    decoder->page = page;
}

/* The board's chips always answer, so neither of these reports an error. */
static void put(struct decoder *decoder, u16 reg, u8 value) {
    select_page(decoder, reg >> 8);
    i2c_smbus_write_byte_data(decoder->client, reg & 0xff, value);
}

static u8 get(struct decoder *decoder, u16 reg) {
    select_page(decoder, reg >> 8);
    return i2c_smbus_read_byte_data(decoder->client, reg & 0xff);
}

static void put_all(struct decoder *decoder, const struct write *writes) {
    for (; writes->reg; writes++)
        put(decoder, writes->reg, writes->value);
}

/* Returns VID_SEL. Of a set of several standards, PAL comes first and NTSC second. */
static int code_of_standard(v4l2_std_id standard) {
    switch (standard) {
    case V4L2_STD_PAL_60:
        return 0x6;
    case V4L2_STD_NTSC_443:
        return 0x7;
    case V4L2_STD_PAL_N:
        return 0x9;
    case V4L2_STD_PAL_M:
        return 0xa;
    case V4L2_STD_PAL_Nc:
        return 0xc;
    }
    if (standard & V4L2_STD_PAL)
        return 0x8;
    if (standard & V4L2_STD_NTSC)
        return 0x5;
    return standard & V4L2_STD_SECAM ? 0xe : -EINVAL;
}

static void write_standard(struct decoder *decoder, u8 code) {
    if (decoder->part->is_adv728x)
        put(decoder, 0x02, code << 4 | 0x04);
    else
        put(decoder, 0x00, code << 4 | decoder->input);
}

static void write_input(struct decoder *decoder) {
    if (!decoder->part->is_adv728x) {
        put(decoder, 0x00, (get(decoder, 0x00) & 0xf0) | decoder->input);
        return;
    }
    put(decoder, 0x00, decoder->input);
    put_all(decoder, clamp_reset);
    if (decoder->input < 0x8)
        put_all(decoder, cvbs_tuning);
    else
        put_all(decoder, decoder->input < 0xc ? s_video_tuning : ypbpr_tuning);
    put_all(decoder, single_ended_tuning);
}

/* The parameter is compared with the remembered input, and never with the chip. */
static void follow_dbg_input(struct decoder *decoder) {
    unsigned wanted = READ_ONCE(dbg_input);

    if (wanted == decoder->input)
        return;
    if (wanted >= 32 || !(decoder->part->inputs & BIT(wanted))) {
        dbg_input = decoder->input;
        return;
    }
    decoder->input = wanted;
    write_input(decoder);
}

static void write_pattern(struct decoder *decoder, int pattern) {
    static const u8 codes[] = {0, 1, 2, 5, 0};
    u8 free_run = get(decoder, 0x0c);

    put(decoder, 0x14, codes[pattern]);
    put(decoder, 0x0c, pattern == PATTERN_OFF ? free_run & ~0x01 : free_run | 0x03);
}

static int write_control(struct v4l2_ctrl *control) {
    struct decoder *decoder = container_of(control->handler, struct decoder, controls);

    switch (control->id) {
    case V4L2_CID_BRIGHTNESS:
        put(decoder, 0x0a, control->val);
        break;
    case V4L2_CID_CONTRAST:
        put(decoder, 0x08, control->val);
        break;
    case V4L2_CID_SATURATION:
        put(decoder, 0xe3, control->val);
        put(decoder, 0xe4, control->val);
        break;
    case V4L2_CID_HUE:
        put(decoder, 0x0b, -control->val);
        break;
    case FAST_SWITCHING:
        put(decoder, 0x80d9, control->val ? 0x44 : 0xc4);
        put(decoder, 0x40e0, control->val);
        break;
    case V4L2_CID_TEST_PATTERN:
        write_pattern(decoder, control->val);
        break;
    }
    return 0;
}

static void write_all_remembered(struct decoder *decoder) {
    write_input(decoder);
    write_standard(decoder, code_of_standard(decoder->standard));
    __v4l2_ctrl_handler_setup(&decoder->controls);
}

static void start_chip(struct decoder *decoder) {
    mutex_lock(&decoder->lock);
    put(decoder, POWER_REGISTER, POWER_RESET);
    msleep(5);
    put_all(decoder, decoder->part->fixed);
    write_all_remembered(decoder);
    if (decoder->is_streaming || !decoder->part->is_adv728x)
        put(decoder, POWER_REGISTER, POWER_ON);
    mutex_unlock(&decoder->lock);
}

static int get_standard(struct v4l2_subdev *subdev, v4l2_std_id *ret_standard) {
    struct decoder *decoder = decoder_of(subdev);

    mutex_lock(&decoder->lock);
    follow_dbg_input(decoder);
    *ret_standard = decoder->standard;
    mutex_unlock(&decoder->lock);
    return 0;
}

static int set_standard(struct v4l2_subdev *subdev, v4l2_std_id standard) {
    struct decoder *decoder = decoder_of(subdev);

    if (code_of_standard(standard) < 0)
        return -EINVAL;
    mutex_lock(&decoder->lock);
    follow_dbg_input(decoder);
    decoder->standard = standard;
    mutex_unlock(&decoder->lock);
    return 0;
}

/* Leaves autodetection on. The board has only two kinds of signal. */
static int query_standard(struct v4l2_subdev *subdev, v4l2_std_id *ret_standard) {
    struct decoder *decoder = decoder_of(subdev);
    int r = -EBUSY;

    mutex_lock(&decoder->lock);
    if (!decoder->is_streaming) {
        write_standard(decoder, AUTODETECT);
        msleep(100);
        *ret_standard = get(decoder, STATUS_REGISTER) & 0x70 ? V4L2_STD_PAL : V4L2_STD_NTSC;
        r = 0;
    }
    mutex_unlock(&decoder->lock);
    return r;
}

static int set_stream(struct v4l2_subdev *subdev, int on) {
    struct decoder *decoder = decoder_of(subdev);

    mutex_lock(&decoder->lock);
    follow_dbg_input(decoder);
    put(decoder, POWER_REGISTER, POWER_OFF);
    if (on) {
        write_all_remembered(decoder);
        put(decoder, POWER_REGISTER, POWER_ON);
    }
    decoder->is_streaming = on;
    mutex_unlock(&decoder->lock);
    return 0;
}

static const struct v4l2_subdev_video_ops video_operations = {
    .g_std = get_standard,
    .s_std = set_standard,
    .querystd = query_standard,
    .s_stream = set_stream,
};
static const struct v4l2_subdev_ops subdev_operations = {.video = &video_operations};

static int add_controls(struct decoder *decoder) {
    static const char *const patterns[] = {"Flat", "Bars", "Ramp", "Box", "Off"};
    static const struct v4l2_ctrl_ops operations = {.s_ctrl = write_control};
    static const struct v4l2_ctrl_config fast_switching = {
        .ops = &operations,
        .id = FAST_SWITCHING,
        .name = "Fast Switching",
        .type = V4L2_CTRL_TYPE_BOOLEAN,
        .max = 1,
        .step = 1,
    };
    struct v4l2_ctrl_handler *controls = &decoder->controls;

    v4l2_ctrl_handler_init(controls, 6);
    controls->lock = &decoder->lock;
    v4l2_ctrl_new_std(controls, &operations, V4L2_CID_BRIGHTNESS, -128, 127, 1, 0);
    v4l2_ctrl_new_std(controls, &operations, V4L2_CID_CONTRAST, 0, 255, 1, 128);
    v4l2_ctrl_new_std(controls, &operations, V4L2_CID_SATURATION, 0, 255, 1, 128);
    v4l2_ctrl_new_std(controls, &operations, V4L2_CID_HUE, -127, 128, 1, 0);
    v4l2_ctrl_new_custom(controls, &fast_switching, NULL);
    if (decoder->part->is_adv728x)
        v4l2_ctrl_new_std_menu_items(controls, &operations, V4L2_CID_TEST_PATTERN, PATTERN_OFF, 0,
                                     PATTERN_OFF, patterns);
    decoder->subdev.ctrl_handler = controls;
    return controls->error;
}

static const struct i2c_device_id names[] = {
    {"adv7180", (kernel_ulong_t)&adv7180},
    {"adv7280", (kernel_ulong_t)&adv7280},
    {"adv7280-m", (kernel_ulong_t)&adv7280_m},
    {},
};

static int bind_chip(struct i2c_client *client) {
    struct decoder *decoder = devm_kzalloc(&client->dev, sizeof(*decoder), GFP_KERNEL);
    int r;

    if (!decoder)
        return -ENOMEM;
    decoder->client = client;
    decoder->part = (const struct part *)i2c_match_id(names, client)->driver_data;
    decoder->standard = V4L2_STD_NTSC;
    mutex_init(&decoder->lock);
    v4l2_i2c_subdev_init(&decoder->subdev, client, &subdev_operations);
    decoder->subdev.flags |= V4L2_SUBDEV_FL_HAS_DEVNODE;
    r = add_controls(decoder);
    if (r < 0) {
        v4l2_ctrl_handler_free(&decoder->controls);
        return r;
    }
    start_chip(decoder);
    return 0;
}

static int suspend(struct device *device) {
    struct decoder *decoder = decoder_of(dev_get_drvdata(device));

    mutex_lock(&decoder->lock);
    put(decoder, POWER_REGISTER, POWER_OFF);
    mutex_unlock(&decoder->lock);
    return 0;
}

static int resume(struct device *device) {
    start_chip(decoder_of(dev_get_drvdata(device)));
    return 0;
}

static void unbind_chip(struct i2c_client *client) {
    v4l2_ctrl_handler_free(&decoder_of(i2c_get_clientdata(client))->controls);
}

static DEFINE_SIMPLE_DEV_PM_OPS(power_operations, suspend, resume);

static struct i2c_driver model_driver = {
    .driver = {.name = "adv7180", .pm = &power_operations},
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
    .probe_new = bind_chip,
#else
    .probe = bind_chip,
#endif
    .remove = unbind_chip,
    .id_table = names,
};
module_i2c_driver(model_driver);

MODULE_DESCRIPTION("A model of the newest adv7180 driver, for procamp's tests");
MODULE_LICENSE("Dual MIT/GPL");
