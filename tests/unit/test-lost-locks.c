/* SPDX-License-Identifier: MIT */
/* The latch in a decoder's register 0x10, and the count of lost locks. */
#include <errno.h>

#include "rig.h"
#include "unit.h"

/* Longer than the time between two checks. */
#define SETTLE_US (2 * SEC)

static const struct {
    const char *chip, *keys, *script;
} decoders[] = {
    {"adv7280", "bring_up = true;", NULL},
    {"adv7180-32", "bring_up = true; single_bytes = true;", NULL},
    {"adv7280", "", "0x0f 0x80\ndelay 10\n0x0f 0x00\ndelay 500\n0x14 0x11\n"},
    {"adv7184", "defaults = { hue = 45; };", NULL},
};

static void start(int i) {
    rig_up(decoders[i].chip, decoders[i].keys, decoders[i].script);
    rig_run(SETTLE_US);
    ck_assert(rig.status.locked);
}

static void drop_out(uint64_t duration) {
    turn(SIM_DROPOUT_US, (int64_t)duration);
}

#define assert_losses(n) ck_assert_uint_eq(statistics()->lock_losses, (n))

static uint8_t read_lock_bits(void) {
    uint8_t byte = 0;

    ck_assert_int_eq(sim_chip_read(rig.chip, 0x10, &byte, 1), 0);
    return byte & 0x03;
}

START_TEST(the_simulated_latch_lasts_until_the_first_read_with_a_lock) {
    start(0);
    ck_assert_uint_eq(read_lock_bits(), 0x01);
    drop_out(40 * MSEC);
    ck_assert_uint_eq(read_lock_bits(), 0x02);
    ck_assert_uint_eq(read_lock_bits(), 0x02);
    clock_sleep_until(clock_now() + 40 * MSEC);
    ck_assert_uint_eq(peek(0x10) & 0x03, 0x03);
    ck_assert_uint_eq(read_lock_bits(), 0x03);
    ck_assert_uint_eq(read_lock_bits(), 0x01);
}
END_TEST

/* The pauses vary, so that polls and checks both come first, before and after the lock is back. */
START_TEST(each_short_loss_counts_once) {
    start(_i);
    random_seed(1);
    for (unsigned n = 1; n <= 200; n++) {
        drop_out(40 * MSEC);
        rig_run(300 * MSEC);
        require(statistics()->lock_losses == n && rig.status.lock_drops == n, "loss %u", n);
        rig_run((200 + random_below(1500)) * MSEC);
        require(rig.status.locked, "no lock after loss %u", n);
    }
    assert_losses(200);
}
END_TEST

START_TEST(a_long_loss_counts_once) {
    start(_i);
    drop_out(10 * SEC);
    rig_run(300 * MSEC);
    ck_assert(!rig.status.locked);
    assert_losses(1);
    rig_run(20 * SEC);
    ck_assert(rig.status.locked);
    assert_losses(1);
}
END_TEST

START_TEST(a_reset_is_no_loss) {
    start(_i);
    for (unsigned n = 1; n <= 20; n++) {
        sim_chip_power_cycle(rig.chip);
        rig_run(6 * SEC + 70 * MSEC * n);
        ck_assert_uint_eq(statistics()->resets, n);
    }
    assert_losses(0);
    drop_out(40 * MSEC);
    rig_run(SETTLE_US);
    assert_losses(1);
}
END_TEST

START_TEST(a_restart_neither_adds_a_loss_nor_hides_one) {
    start(_i);
    for (unsigned n = 0; n < 2; n++) {
        Request restart = {.kind = REQUEST_RESTART};

        drop_out(n * MSEC);
        rig_call_all(&restart, 1);
        rig_run(SETTLE_US);
        ck_assert(rig.status.locked);
        ck_assert_uint_eq(rig.status.lock_drops, n);
        assert_losses(n);
    }
}
END_TEST

START_TEST(reapplying_hides_no_loss) {
    start(0);
    drop_out(MSEC);
    rig_call_all(&(Request){.kind = REQUEST_REAPPLY}, 1);
    rig_run(SETTLE_US);
    assert_losses(1);
}
END_TEST

START_TEST(a_new_daemon_counts_from_its_own_start) {
    start(_i);
    drop_out(MSEC);
    rig_restart_daemon();
    assert_losses(0);
}
END_TEST

START_TEST(a_bus_fault_neither_adds_a_loss_nor_hides_one) {
    start(0);
    for (unsigned n = 0; n < 2; n++) {
        turn(SIM_FAIL_READS, EREMOTEIO);
        drop_out(n * MSEC);
        rig_run(5 * SEC);
        ck_assert(!rig.status.online);
        turn(SIM_FAIL_READS, 0);
        rig_run(5 * SEC);
        assert_losses(n);
    }
}
END_TEST

START_TEST(a_hidden_lock_neither_adds_a_loss_nor_hides_one) {
    rig_up("adv7280", "", NULL);
    poke(0x0f, 0x00);
    turn(SIM_BINDING, 1);
    rig_run(SETTLE_US);
    for (unsigned n = 0; n < 2; n++) {
        poke(0x0e, 0x40);
        rig_run(3 * SEC);
        ck_assert(rig.status.lock_is_hidden);
        drop_out(n * MSEC);
        poke(0x0e, 0x00);
        rig_run(3 * SEC);
        ck_assert(rig.status.locked);
        assert_losses(n);
    }
}
END_TEST

/* It resets the chip as it probes. */
START_TEST(a_kernel_drivers_arrival_is_no_loss) {
    start(3);
    turn(SIM_BINDING, 1);
    sim_chip_power_cycle(rig.chip);
    rig_run(5 * SEC);
    ck_assert(rig.status.locked);
    assert_losses(0);
}
END_TEST

static int64_t transfers_in_a_minute(void) {
    int64_t before = knob(SIM_TRANSFERS);

    rig_run(60 * SEC);
    return knob(SIM_TRANSFERS) - before;
}

START_TEST(a_lasting_loss_costs_no_more_transfers_than_a_lock) {
    int64_t with_lock;

    start(0);
    with_lock = transfers_in_a_minute();
    turn(SIM_INPUT, -1);
    rig_run(SETTLE_US);
    ck_assert_int_le(transfers_in_a_minute(), with_lock * 103 / 100);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    tcase_add_test(tests, the_simulated_latch_lasts_until_the_first_read_with_a_lock);
    add_table_test(tests, each_short_loss_counts_once, decoders);
    add_table_test(tests, a_long_loss_counts_once, decoders);
    add_table_test(tests, a_reset_is_no_loss, decoders);
    tcase_add_loop_test(tests, a_restart_neither_adds_a_loss_nor_hides_one, 0, 3);
    tcase_add_test(tests, reapplying_hides_no_loss);
    add_table_test(tests, a_new_daemon_counts_from_its_own_start, decoders);
    tcase_add_test(tests, a_bus_fault_neither_adds_a_loss_nor_hides_one);
    tcase_add_test(tests, a_hidden_lock_neither_adds_a_loss_nor_hides_one);
    tcase_add_test(tests, a_kernel_drivers_arrival_is_no_loss);
    tcase_add_test(tests, a_lasting_loss_costs_no_more_transfers_than_a_lock);
}
