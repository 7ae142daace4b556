/* SPDX-License-Identifier: MIT */
#include "model.h"

#include <errno.h>

#include "state/state-format.h"
#include "unit.h"

static unsigned from_environment(const char *name, unsigned otherwise) {
    const char *text = getenv(name);

    return text ? (unsigned)strtoul(text, NULL, 10) : otherwise;
}

unsigned model_begin(int variant) {
    random_seed(from_environment("PROCAMP_MODEL_SEED", 1) * UINT64_C(1000) + (unsigned)variant);
    return from_environment("PROCAMP_MODEL_STEPS", 5000);
}

Values model_saved_settings(const char *chip) {
    Records records = STAILQ_HEAD_INITIALIZER(records);
    _cleanup_free_ char *text = NULL;
    Values settings = {0};
    Error error;

    records_add(&records, "tv", chip)->settings = rig.status.saved;
    require(state_format(&records, &text) == 0, "cannot format");
    records_clear(&records);
    require(state_parse("state.cfg", text, &records, &error) == 0, "%s", error.text);
    if (!STAILQ_EMPTY(&records))
        settings = STAILQ_FIRST(&records)->settings;
    records_clear(&records);
    return settings;
}

static void reset_at_some_step(void) {
    if (random_below(8) > 0)
        return;
    sim_chip_power_cycle(rig.chip);
    rig.after_step = NULL;
}

void model_heal(void) {
    rig.after_step = NULL;
    turn(SIM_FAIL_READS, 0);
    turn(SIM_FAIL_WRITES, 0);
    turn(SIM_FAIL_NEXT, 0);
    turn(SIM_RESET_NEXT, 0);
    turn(SIM_DEAF, 0);
    rig_run(5 * SEC);
}

void model_inject_fault(bool may_reset) {
    static const int causes[] = {EIO, ENXIO, EREMOTEIO, EAGAIN, ETIMEDOUT};

    switch (random_below(8)) {
    case 2:
        turn(SIM_DEAF, !knob(SIM_DEAF));
        break;
    case 3:
        if (may_reset)
            rig.after_step = reset_at_some_step;
        break;
    case 0:
        turn(SIM_FAIL_READS, causes[random_below(ELEMENTSOF(causes))]);
        break;
    case 1:
        turn(SIM_FAIL_WRITES, causes[random_below(ELEMENTSOF(causes))]);
        break;
    default:
        turn(SIM_PASS_NEXT, random_below(5));
        turn(SIM_FAIL_NEXT, 1 + random_below(8));
    }
}
