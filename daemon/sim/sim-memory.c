/* SPDX-License-Identifier: MIT */
/* Makes or maps a simulated chip's memory, which is private or shared through a file. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "sim-state.h"

#define MAGIC "procamp-sim"

static void initialize(SimChip *sim, const char *chip) {
    SimState *state = sim->state;
    pthread_mutexattr_t attributes;

    /* Robust, because tests kill the daemon at any moment. */
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&state->lock, &attributes);
    pthread_mutexattr_destroy(&attributes);

    snprintf(state->magic, sizeof(state->magic), MAGIC);
    snprintf(state->chip, sizeof(state->chip), "%s", chip);
    state->knobs[SIM_LUMA] = SIM_LUMA_SCENES;
    sim_chip_power_cycle(sim);
}

/* A file of procamp 1.1 ends where the knobs now begin. */
static int upgrade_file(int fd) {
    SimState state = {0};

    if (pread(fd, &state, offsetof(SimState, knobs), 0) < 0)
        return -errno;
    if (strncmp(state.magic, MAGIC, sizeof(state.magic)) != 0)
        return -EMEDIUMTYPE;
    memcpy(state.knobs, state.old_knobs, sizeof(state.old_knobs));
    if (pwrite(fd, state.knobs, sizeof(state.knobs), offsetof(SimState, knobs)) != sizeof(state.knobs))
        return -EIO;
    return 0;
}

/* Returns 1 for a new file. The file stays locked, so that nobody sees it half made. */
static int prepare_file(int fd) {
    struct stat st;

    if (flock(fd, LOCK_EX) < 0 || fstat(fd, &st) < 0)
        return -errno;
    if (S_ISREG(st.st_mode) && st.st_size == 0) {
        int r = -posix_fallocate(fd, 0, sizeof(SimState));

        if (r < 0)
            return r;
        return 1;
    }
    if (st.st_size == offsetof(SimState, knobs))
        return upgrade_file(fd);
    if (st.st_size != sizeof(SimState))
        return -EMEDIUMTYPE;
    return 0;
}

static int attach(SimChip *sim, int fd, bool is_new, const char *chip) {
    void *memory = mmap(NULL, sizeof(SimState), PROT_READ | PROT_WRITE,
                        fd < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED, fd, 0);

    if (memory == MAP_FAILED)
        return -errno;
    sim->state = memory;
    sim->map = sim_map_find(chip);
    if (is_new)
        initialize(sim, chip);
    else if (strcmp(sim->state->magic, MAGIC) != 0 || !sim_name_covers(sim->state->chip, chip))
        return -EMEDIUMTYPE;
    return 0;
}

static int attach_file(SimChip *sim, const char *path, const char *chip) {
    _cleanup_close_ int fd = open(path, O_RDWR | O_CLOEXEC | O_CREAT, 0644);
    int is_new, r;

    if (fd < 0)
        return -errno;
    is_new = prepare_file(fd);
    if (is_new < 0)
        return is_new;
    r = attach(sim, fd, is_new, chip);
    /* The mapping would keep the lock. */
    flock(fd, LOCK_UN);
    return r;
}

static int explain_failure(const char *place, int r, Error *error) {
    const char *reason = strerror(-r);

    if (r == -EMEDIUMTYPE)
        reason = "it holds something else";
    return error_set(error, r, "cannot use %s for a simulated chip: %s.", place, reason);
}

int sim_chip_open(const char *path, const char *chip, SimChip **ret_sim, Error *error) {
    SimChip *sim;
    int r;

    if (!sim_map_find(chip))
        return error_set(error, -EINVAL, "there is no simulated \"%s\".", chip);
    sim = calloc(1, sizeof(*sim));
    if (!sim)
        return error_no_memory(error);

    if (path)
        r = attach_file(sim, path, chip);
    else
        r = attach(sim, -1, true, chip);
    if (r < 0) {
        sim_chip_free(sim);
        return explain_failure(path ? path : "memory", r, error);
    }
    *ret_sim = sim;
    return 0;
}

void sim_chip_free(SimChip *sim) {
    if (sim && sim->state)
        munmap(sim->state, sizeof(SimState));
    free(sim);
}
