/* SPDX-License-Identifier: MIT */
/* A real driver on a simulated chip, in virtual time. */
#pragma once

#include "chip/driver.h"
#include "clock.h"
#include "config/config-file.h"
#include "sim/sim-chip.h"

typedef struct Rig {
    char dir[256];
    Config config;
    SimChip *chip;
    Driver *driver;
    Status status;
    unsigned status_updates;
    unsigned jitter_us;
    uint64_t due;
    void (*after_step)(void);
} Rig;

extern Rig rig;
extern uint64_t virtual_time_suspended;

/* `keys` go into the device's configuration. `script` may be NULL. The driver does not run yet. */
void rig_up(const char *chip, const char *keys, const char *script);
void rig_down(void);

/* A new driver, as after a restart of the daemon. The old one gets no chance to tidy up. */
void rig_restart(const Values *saved);

/* The same with the values that are saved now. It then runs until it has settled. */
void rig_restart_daemon(void);

/* As rig_restart(), with another configuration. */
void rig_reconfigure(const char *keys, const char *script);

void rig_run(uint64_t duration);

/* Runs until all are answered. */
void rig_call_all(Request *requests, size_t n);
int rig_fade(unsigned setting, double value, uint64_t fade_us);
int rig_set(unsigned setting, double value);
int rig_choose(unsigned setting, const char *choice);
void rig_unset(unsigned setting);
Request request_to_set(unsigned setting, double value);

/* The register writes since the last call, as "a0=97 87=04". */
const char *rig_writes(void);

/* The same, without those that select a page. */
const char *rig_writes_without_pages(void);

/* Both take "80=11 87/20=00": register, any mask, value. */
void rig_poke(const char *registers);
bool rig_holds_at(int offset, const char *registers);

#define assert_registers(registers) \
    ck_assert_msg(rig_holds_at(0, (registers)), "the chip lacks %s", (registers))

#define peek(reg) sim_chip_peek(rig.chip, (reg))
#define poke(reg, value) sim_chip_poke(rig.chip, (reg), (value))
#define knob(name) sim_chip_get(rig.chip, (name))
#define turn(name, value) sim_chip_set(rig.chip, (name), (value))
#define statistics() driver_statistics(rig.driver)
