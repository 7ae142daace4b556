# `make fuzz` needs clang and -fsanitize=fuzzer-no-link; scripts/test-sanitizers sets that up.
fuzzers = tests/fuzz/fuzz-config tests/fuzz/fuzz-export tests/fuzz/fuzz-script tests/fuzz/fuzz-state tests/fuzz/fuzz-typed
EXTRA_PROGRAMS += $(fuzzers)
EXTRA_DIST += tests/fuzz/fuzz.h tests/fuzz/script.dict tests/fuzz/seeds

fuzz_libs = daemon/libchip.la common/libclock.la lib/libprocamp.la
tests_fuzz_fuzz_config_LDADD = $(fuzz_libs)
tests_fuzz_fuzz_export_SOURCES = tests/fuzz/fuzz-export.c tools/ctl/export-file.c
tests_fuzz_fuzz_export_LDADD = $(fuzz_libs)
tests_fuzz_fuzz_script_LDADD = $(fuzz_libs)
tests_fuzz_fuzz_state_LDADD = $(fuzz_libs)
tests_fuzz_fuzz_typed_SOURCES = tests/fuzz/fuzz-typed.c tools/ctl/i2cdump.c tools/ctl/parse.c tools/ctl/properties.c
tests_fuzz_fuzz_typed_LDADD = $(fuzz_libs)

fuzz: all
	$(MAKE) $(AM_MAKEFLAGS) LDFLAGS='$(LDFLAGS) -fsanitize=fuzzer' $(fuzzers)
	for fuzzer in $(fuzzers); do \
		rm -rf $$fuzzer.corpus && mkdir $$fuzzer.corpus && \
		dict=$(srcdir)/tests/fuzz/$${fuzzer##*-}.dict && \
		$$fuzzer $$(test -f $$dict && echo -dict=$$dict) -seed=$${FUZZ_SEED:-1} -runs=$${FUZZ_RUNS:-30000} -max_len=2048 -timeout=20 -verbosity=0 -print_final_stats=1 \
			$$fuzzer.corpus $(srcdir)/tests/fuzz/seeds/$${fuzzer##*-} >$$fuzzer.log 2>&1 || \
			{ tail -n 60 $$fuzzer.log; exit 1; }; \
		echo "$$fuzzer: $$(grep executed_units $$fuzzer.log)"; \
	done
