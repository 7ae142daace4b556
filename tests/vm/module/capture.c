/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A decoder's video node, which behaves like that of the Raspberry Pi's Unicam in legacy mode. It passes on
 * the standard and the controls, and powers the decoder while it is open. Its frames are blank, and ready at
 * once.
 */
#include <linux/module.h>
#include <media/v4l2-device.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-v4l2.h>
#include <media/videobuf2-vmalloc.h>

#include "testboard.h"

#define WIDTH 720
#define BYTES_PER_LINE (2 * WIDTH)

struct capture {
    struct video_device video;
    struct vb2_queue queue;
    struct mutex lock;
    struct completion released;
    struct v4l2_subdev *decoder;
    atomic_t users;
    /* As in a real bridge, this follows only the standards that are set here. */
    unsigned height;
};

static int update_height(struct capture *capture) {
    v4l2_std_id standard;
    int r = v4l2_subdev_call(capture->decoder, video, g_std, &standard);

    if (r < 0)
        return r;
    capture->height = standard & V4L2_STD_525_60 ? 480 : 576;
    return 0;
}

static int set_up_queue(struct vb2_queue *queue, unsigned *n_buffers, unsigned *n_planes, unsigned sizes[],
                        struct device *allocators[]) {
    const struct capture *capture = vb2_get_drv_priv(queue);

    *n_planes = 1;
    sizes[0] = BYTES_PER_LINE * capture->height;
    return 0;
}

static void fill_buffer(struct vb2_buffer *buffer) {
    const struct capture *capture = vb2_get_drv_priv(buffer->vb2_queue);

    to_vb2_v4l2_buffer(buffer)->field = V4L2_FIELD_NONE;
    vb2_set_plane_payload(buffer, 0, BYTES_PER_LINE * capture->height);
    vb2_buffer_done(buffer, VB2_BUF_STATE_DONE);
}

static int start_streaming(struct vb2_queue *queue, unsigned count) {
    struct capture *capture = vb2_get_drv_priv(queue);

    return v4l2_subdev_call(capture->decoder, video, s_stream, 1);
}

static void stop_streaming(struct vb2_queue *queue) {
    struct capture *capture = vb2_get_drv_priv(queue);

    v4l2_subdev_call(capture->decoder, video, s_stream, 0);
}

static const struct vb2_ops queue_operations = {
    .queue_setup = set_up_queue,
    .buf_queue = fill_buffer,
    .start_streaming = start_streaming,
    .stop_streaming = stop_streaming,
};

static int describe(struct file *file, void *handle, struct v4l2_capability *capability) {
    strscpy(capability->driver, "testboard", sizeof(capability->driver));
    strscpy(capability->card, "capture", sizeof(capability->card));
    return 0;
}

static int get_format(struct file *file, void *handle, struct v4l2_format *format) {
    const struct capture *capture = video_drvdata(file);

    format->fmt.pix = (struct v4l2_pix_format){
        .width = WIDTH,
        .height = capture->height,
        .pixelformat = V4L2_PIX_FMT_UYVY,
        .field = V4L2_FIELD_NONE,
        .bytesperline = BYTES_PER_LINE,
        .sizeimage = BYTES_PER_LINE * capture->height,
        .colorspace = V4L2_COLORSPACE_SMPTE170M,
    };
    return 0;
}

static int get_standard(struct file *file, void *handle, v4l2_std_id *standard) {
    struct capture *capture = video_drvdata(file);

    return v4l2_subdev_call(capture->decoder, video, g_std, standard);
}

static int set_standard(struct file *file, void *handle, v4l2_std_id standard) {
    struct capture *capture = video_drvdata(file);
    v4l2_std_id present;
    int r = get_standard(file, handle, &present);

    if (r < 0)
        return r;
    if (standard == present)
        return 0;
    if (vb2_is_busy(&capture->queue))
        return -EBUSY;
    r = v4l2_subdev_call(capture->decoder, video, s_std, standard);
    if (r < 0)
        return r;
    return update_height(capture);
}

static int query_standard(struct file *file, void *handle, v4l2_std_id *standard) {
    struct capture *capture = video_drvdata(file);

    return v4l2_subdev_call(capture->decoder, video, querystd, standard);
}

static const struct v4l2_ioctl_ops ioctl_operations = {
    .vidioc_querycap = describe,
    .vidioc_g_fmt_vid_cap = get_format,
    .vidioc_g_std = get_standard,
    .vidioc_s_std = set_standard,
    .vidioc_querystd = query_standard,
    .vidioc_reqbufs = vb2_ioctl_reqbufs,
    .vidioc_querybuf = vb2_ioctl_querybuf,
    .vidioc_qbuf = vb2_ioctl_qbuf,
    .vidioc_dqbuf = vb2_ioctl_dqbuf,
    .vidioc_streamon = vb2_ioctl_streamon,
    .vidioc_streamoff = vb2_ioctl_streamoff,
};

static int open_node(struct file *file) {
    struct capture *capture = video_drvdata(file);
    int r = v4l2_fh_open(file);

    if (r < 0)
        return r;
    if (atomic_inc_return(&capture->users) == 1)
        v4l2_subdev_call(capture->decoder, core, s_power, 1);
    return 0;
}

static int close_node(struct file *file) {
    struct capture *capture = video_drvdata(file);
    int r = vb2_fop_release(file);

    if (atomic_dec_and_test(&capture->users))
        v4l2_subdev_call(capture->decoder, core, s_power, 0);
    return r;
}

static const struct v4l2_file_operations file_operations = {
    .owner = THIS_MODULE,
    .open = open_node,
    .release = close_node,
    .unlocked_ioctl = video_ioctl2,
    .poll = vb2_fop_poll,
    .mmap = vb2_fop_mmap,
};

static void release_node(struct video_device *video) {
    complete(&container_of(video, struct capture, video)->released);
}

static int init_queue(struct capture *capture) {
    struct vb2_queue *queue = &capture->queue;

    queue->type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
    queue->io_modes = VB2_MMAP;
    queue->drv_priv = capture;
    queue->buf_struct_size = sizeof(struct vb2_v4l2_buffer);
    queue->ops = &queue_operations;
    queue->mem_ops = &vb2_vmalloc_memops;
    queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
    queue->lock = &capture->lock;
    return vb2_queue_init(queue);
}

static int register_node(struct capture *capture) {
    struct video_device *video = &capture->video;
    int r = update_height(capture);

    if (r < 0)
        return r;
    r = init_queue(capture);
    if (r < 0)
        return r;

    strscpy(video->name, "capture", sizeof(video->name));
    video->v4l2_dev = capture->decoder->v4l2_dev;
    video->ctrl_handler = capture->decoder->ctrl_handler;
    video->fops = &file_operations;
    video->ioctl_ops = &ioctl_operations;
    video->release = release_node;
    video->device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING;
    video->tvnorms = V4L2_STD_ALL;
    video->queue = &capture->queue;
    video->lock = &capture->lock;
    video_set_drvdata(video, capture);
    return video_register_device(video, VFL_TYPE_VIDEO, -1);
}

struct capture *capture_add(struct v4l2_subdev *decoder) {
    struct capture *capture = kzalloc(sizeof(*capture), GFP_KERNEL);
    int r;

    if (!capture)
        return ERR_PTR(-ENOMEM);
    capture->decoder = decoder;
    mutex_init(&capture->lock);
    init_completion(&capture->released);
    r = register_node(capture);
    if (r < 0) {
        kfree(capture);
        return ERR_PTR(r);
    }
    return capture;
}

/* Waits until nobody has the node open. */
void capture_remove(struct capture *capture) {
    video_unregister_device(&capture->video);
    wait_for_completion(&capture->released);
    kfree(capture);
}
