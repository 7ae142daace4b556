EXTRA_DIST += tests/baseline tests/integration tests/scripts tests/support/leaks.supp tests/support/use-installation tests/vm

if WITH_TESTS
AM_CPPFLAGS += $(CHECK_CFLAGS) $(UMOCKDEV_CFLAGS:-I%=-isystem%)

check_LTLIBRARIES = tests/unit/libunit.la
tests_unit_libunit_la_SOURCES = tests/unit/main.c tests/unit/unit.h tests/unit/images.c tests/unit/images.h
tests_unit_libunit_la_LIBADD = lib/libprocamp.la $(CHECK_LIBS) -lm

# Programs that set no LDADD of their own are tests of the library.
LDADD = tests/unit/libunit.la
TESTS = tests/unit/test-values tests/unit/test-plan tests/unit/test-field-clock tests/unit/test-auto-level
TESTS += tests/unit/test-arith
TESTS += tests/unit/test-scope
check_PROGRAMS = $(TESTS)

if DAEMON
check_LTLIBRARIES += tests/unit/librig.la
tests_unit_librig_la_SOURCES = tests/unit/rig.c tests/unit/rig.h tests/unit/virtual-clock.c \
	tests/unit/facts.c tests/unit/facts.h tests/unit/model.c tests/unit/model.h \
	tests/unit/boards.c tests/unit/boards.h
tests_unit_librig_la_LIBADD = daemon/libchip.la tests/unit/libunit.la

TESTS += tests/unit/test-config tests/unit/test-script tests/unit/test-state \
	tests/unit/test-driver-faults tests/unit/test-driver-fields tests/unit/test-model
TESTS += tests/unit/test-signal tests/unit/test-bring-up tests/unit/test-driver-signal \
	tests/unit/test-model-signal tests/unit/test-sim
tests_unit_test_config_LDADD = tests/unit/librig.la
tests_unit_test_script_LDADD = tests/unit/librig.la
tests_unit_test_state_LDADD = tests/unit/librig.la
TESTS += tests/unit/test-state-round-trip
tests_unit_test_state_round_trip_LDADD = tests/unit/librig.la
tests_unit_test_driver_faults_LDADD = tests/unit/librig.la
tests_unit_test_driver_fields_LDADD = tests/unit/librig.la
TESTS += tests/unit/test-resets
tests_unit_test_resets_LDADD = tests/unit/librig.la
TESTS += tests/unit/test-base tests/unit/test-stuck tests/unit/test-one-picture tests/unit/test-fault-sweep
tests_unit_test_stuck_LDADD = tests/unit/librig.la
tests_unit_test_base_LDADD = tests/unit/librig.la
tests_unit_test_one_picture_LDADD = tests/unit/librig.la
tests_unit_test_fault_sweep_LDADD = tests/unit/librig.la
TESTS += tests/unit/test-sharing
tests_unit_test_sharing_SOURCES = tests/unit/test-sharing.c tests/unit/kernel-driver.c tests/unit/kernel-driver.h
tests_unit_test_sharing_LDADD = tests/unit/librig.la
TESTS += tests/unit/test-ownership
tests_unit_test_ownership_SOURCES = tests/unit/test-ownership.c tests/unit/kernel-driver.c tests/unit/kernel-driver.h
tests_unit_test_ownership_LDADD = tests/unit/librig.la
tests_unit_test_model_LDADD = tests/unit/librig.la
TESTS += tests/unit/test-shell
tests_unit_test_shell_LDADD = tests/unit/librig.la
tests_unit_test_sim_LDADD = tests/unit/librig.la
tests_unit_test_signal_LDADD = tests/unit/librig.la
tests_unit_test_bring_up_LDADD = tests/unit/librig.la
tests_unit_test_driver_signal_LDADD = tests/unit/librig.la
tests_unit_test_model_signal_LDADD = tests/unit/librig.la

include tests/fuzz/local.mk

if UMOCKDEV
integration_helpers = tests/support/fake-i2c
check_PROGRAMS += $(integration_helpers)
tests_support_fake_i2c_LDADD = daemon/libsim.la common/libcommon.la common/libclock.la lib/libprocamp.la $(UMOCKDEV_LIBS)

# Debian's Python, which has the packages that scripts/test installs.
PYTHON = /usr/bin/python3
test_environment = PROCAMP_BUILD='$(abs_builddir)' PYTHONDONTWRITEBYTECODE=1

# The tests mostly wait, so each core takes several.
PYTEST_JOBS ?= $(shell jobs=$$((4 * $$(nproc))); echo $$((jobs < 16 ? jobs : 16)))
has_xdist = $(shell $(PYTHON) -c 'import xdist' 2>/dev/null && echo yes)
# With no groups, loadgroup deals the tests out one by one. The default's batches leave workers idle at the end.
parallel_flags = $(if $(and $(filter-out 0 1,$(PYTEST_JOBS)),$(has_xdist)),-n $(PYTEST_JOBS) --dist=loadgroup)

check-integration: all
	$(MAKE) $(AM_MAKEFLAGS) $(integration_helpers)
	$(test_environment) $(PYTHON) -m pytest -p no:cacheprovider -q $(parallel_flags) $(PYTEST_FLAGS) \
		$(srcdir)/tests/integration

include tests/bench/local.mk
endif
endif
endif
