/* SPDX-License-Identifier: MIT */
#include "level-note.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "log.h"
#include "marker.h"
#include "text-file.h"
#include "text.h"

static void read_value(LevelNote *note, const char *text, Setting setting) {
    const char *name = strstr(text, setting_name(setting)), *digits;
    double number;
    char *end;

    if (!name)
        return;
    digits = name + strlen(setting_name(setting));
    number = strtod(digits, &end);
    if (end > digits && *end == '\n' && isfinite(number))
        note->values.of[setting] = value_of_number(number);
}

int level_note_init(LevelNote *note, const DeviceConfig *config, const char *dir) {
    _cleanup_free_ char *text = NULL;
    Error ignored;

    *note = (LevelNote){.config = config};
    if (!dir || !setting_exists(config->chip, PROCAMP_AUTO_LEVEL))
        return 0;
    note->path = marker_path(config, dir, "level");
    if (!note->path)
        return -ENOMEM;
    if (text_read_file(note->path, MIB, &text, &ignored) < 0)
        return 0;
    FOREACH_CONTROL(control)
        if (procamp_level_moves(control) && setting_is_stored(config->chip, control))
            read_value(note, text, control);
    return 0;
}

void level_note_release(LevelNote *note) {
    free(note->path);
}

void level_note_update(LevelNote *note, const Values *values) {
    _cleanup_close_ int fd = -1;
    char text[256];

    if (!note->path || values_equal(&note->values, values))
        return;
    note->values = *values;

    text[0] = '\0';
    FOREACH_SETTING(setting)
        if (values_have(values, setting))
            text_append(text, sizeof(text), "\n", "%s %.17g", setting_name(setting),
                        values->of[setting].number);
    if (!text[0]) {
        unlink(note->path);
        return;
    }
    fd = open(note->path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
    if (fd < 0 || dprintf(fd, "%s\n", text) < 0)
        log_warning(
            "%s: cannot write %s (%s), so a crash would leave automatic level's correction in the chip.",
            note->config->name, note->path, strerror(errno));
}
