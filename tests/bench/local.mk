bench_programs = tests/bench/round-trip tests/bench/flood tests/bench/bare-poll tests/bench/trace-level
EXTRA_PROGRAMS += $(bench_programs)
EXTRA_LTLIBRARIES = tests/bench/count-allocations.la
CLEANFILES += $(EXTRA_LTLIBRARIES)
EXTRA_DIST += tests/bench/bench.py tests/bench/plot-level

tests_bench_round_trip_LDADD = $(SYSTEMD_LIBS)
tests_bench_flood_LDADD = common/libclock.la $(SYSTEMD_LIBS)
tests_bench_bare_poll_LDADD = daemon/libsim.la common/libcommon.la common/libclock.la lib/libprocamp.la
tests_bench_trace_level_LDADD = lib/libprocamp.la
tests_bench_count_allocations_la_LDFLAGS = -module -avoid-version -rpath /nowhere

bench: all
	$(MAKE) $(AM_MAKEFLAGS) $(bench_programs) $(EXTRA_LTLIBRARIES) $(integration_helpers)
	$(test_environment) PYTHONPATH='$(srcdir)/tests/integration' $(PYTHON) $(srcdir)/tests/bench/bench.py $(BENCH)
