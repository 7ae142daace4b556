/* SPDX-License-Identifier: MIT */
#include "rig.h"

#include <glob.h>

#include "text.h"
#include "unit.h"

Rig rig;

static const char *path_of(const char *name) {
    static char path[300];

    snprintf(path, sizeof(path), "%s/%s", rig.dir, name);
    return path;
}

static void configure(const char *chip, const char *keys, const char *script) {
    char text[512];
    Error error;

    if (script) {
        FILE *file = fopen(path_of("script"), "w");

        require(file && fputs(script, file) >= 0 && fclose(file) == 0, "cannot write the script");
    }
    snprintf(text, sizeof(text),
             "devices = ({ name = \"tv\"; chip = \"%s\"; bus = \"simulated\"; "
             "simulation_file = \"chip\"; %s %s });",
             chip, keys, script ? "init_script = \"script\";" : "");
    require(config_file_parse(path_of("conf"), text, &rig.config, &error) == 0, "%s", error.text);
}

/* Some tests make thousands of rigs, which is three times as fast in memory. */
static const char *scratch_folder(void) {
    if (access("/dev/shm", W_OK) == 0)
        return "/dev/shm";
    return getenv("TMPDIR") ?: "/tmp";
}

void rig_up(const char *chip, const char *keys, const char *script) {
    Values none = {0};
    Error error;

    rig = (Rig){0};
    snprintf(rig.dir, sizeof(rig.dir), "%s/procamp-rig-XXXXXX", scratch_folder());
    require(mkdtemp(rig.dir), "cannot make %s", rig.dir);
    configure(chip, keys, script);
    require(sim_chip_open(path_of("chip"), chip, &rig.chip, &error) == 0, "%s", error.text);
    turn(SIM_BUS_KHZ, 100);
    rig_restart(&none);
}

void rig_reconfigure(const char *keys, const char *script) {
    const char *chip = procamp_chip_name(rig.config.devices[0]->chip);

    driver_free(TAKE(rig.driver));
    config_file_done(&rig.config);
    configure(chip, keys, script);
    rig_restart(&rig.status.saved);
}

void rig_down(void) {
    glob_t files = {0};

    driver_free(rig.driver);
    sim_chip_free(rig.chip);
    config_file_done(&rig.config);
    glob(path_of("*"), 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++)
        unlink(files.gl_pathv[i]);
    globfree(&files);
    rmdir(rig.dir);
}

void rig_restart(const Values *saved) {
    driver_free(rig.driver);
    require(driver_new(rig.config.devices[0], saved, rig.dir, &rig.driver) == 0, "no driver");
    rig.status = *driver_take_status(rig.driver);
    rig.due = 0;
}

static void step(void) {
    const Status *status;

    if (rig.due > clock_now())
        clock_sleep_until(rig.due + random_below(rig.jitter_us + 1));
    rig.due = driver_step(rig.driver);
    status = driver_take_status(rig.driver);
    if (status) {
        rig.status = *status;
        rig.status_updates++;
    }
    if (rig.after_step)
        rig.after_step();
}

void rig_run(uint64_t duration) {
    uint64_t end = clock_now() + duration;

    while (MAX(rig.due, clock_now()) < end)
        step();
    clock_sleep_until(end);
}

void rig_call_all(Request *requests, size_t n) {
    RequestQueue queue = STAILQ_HEAD_INITIALIZER(queue);
    uint64_t limit = clock_now() + 60 * SEC;

    for (size_t i = 0; i < n; i++)
        STAILQ_INSERT_TAIL(&queue, &requests[i], next);
    driver_submit(rig.driver, &queue);
    for (rig.due = 0; n > 0;) {
        require(clock_now() < limit, "a request is never answered");
        step();
        driver_collect(rig.driver, &queue);
        while (request_queue_pop(&queue))
            n--;
    }
}

Request request_to_set(unsigned setting, double value) {
    Request request = {.kind = REQUEST_SET};

    if (setting_type(setting) == PROCAMP_TYPE_SWITCH)
        request.changes.of[setting] = value_of_switch(value > 0);
    else
        request.changes.of[setting] = value_of_number(value);
    return request;
}

int rig_fade(unsigned setting, double value, uint64_t fade_us) {
    Request request = request_to_set(setting, value);

    request.fade_us = fade_us;
    rig_call_all(&request, 1);
    return request.result;
}

int rig_set(unsigned setting, double value) {
    return rig_fade(setting, value, 0);
}

int rig_choose(unsigned setting, const char *choice) {
    Request request = {.kind = REQUEST_SET};

    request.changes.of[setting] = value_of_choice(choice);
    rig_call_all(&request, 1);
    return request.result;
}

void rig_unset(unsigned setting) {
    Request request = {.kind = REQUEST_UNSET};

    request.keys[setting] = true;
    rig_call_all(&request, 1);
    require(request.result == 0, "%s", request.error.text);
}

void rig_restart_daemon(void) {
    rig_restart(&rig.status.saved);
    rig_run(2 * SEC);
}

const char *rig_writes(void) {
    static char text[8192];

    text[0] = '\0';
    for (SimWrite write; sim_chip_take_write(rig.chip, &write);)
        text_append(text, sizeof(text), " ", "%02x=%02x", write.reg, write.value);
    return text;
}

const char *rig_writes_without_pages(void) {
    static char kept[4096];
    char all[4096], *rest = all;

    snprintf(all, sizeof(all), "%s", rig_writes());
    kept[0] = '\0';
    for (const char *write; (write = strsep(&rest, " "));)
        if (*write && !text_after(write, "0e="))
            text_append(kept, sizeof(kept), " ", "%s", write);
    return kept;
}

typedef struct Bits {
    uint16_t reg;
    uint8_t mask;
    uint8_t value;
} Bits;

static Bits take_bits(const char **text) {
    char *end;
    Bits bits = {.reg = (uint16_t)strtoul(*text, &end, 16), .mask = 0xff};

    if (*end == '/')
        bits.mask = (uint8_t)strtoul(end + 1, &end, 16);
    require(*end == '=', "no register at \"%s\"", *text);
    bits.value = (uint8_t)strtoul(end + 1, &end, 16);
    *text = end;
    return bits;
}

void rig_poke(const char *registers) {
    while (*registers) {
        Bits bits = take_bits(&registers);

        poke(bits.reg, (uint8_t)((peek(bits.reg) & ~bits.mask) | bits.value));
    }
}

bool rig_holds_at(int offset, const char *registers) {
    while (*registers) {
        Bits bits = take_bits(&registers);

        if ((peek((uint16_t)(bits.reg + offset)) & bits.mask) != bits.value)
            return false;
    }
    return true;
}
