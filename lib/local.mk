lib_LTLIBRARIES = lib/libprocamp.la
include_HEADERS = lib/procamp.h
pkgconfig_DATA = lib/libprocamp.pc
EXTRA_DIST += lib/libprocamp.sym

lib_libprocamp_la_SOURCES = \
	lib/arith.h \
	lib/auto-level.c lib/auto-level.h \
	lib/base.c lib/base.h \
	lib/blocks.c \
	lib/cells.c lib/cells.h \
	lib/chip.c \
	lib/choice.c \
	lib/coding.c lib/coding.h \
	lib/decoders.c \
	lib/encoders.c \
	lib/evidence.c \
	lib/fade.c lib/fade.h \
	lib/fall-back.c \
	lib/field-clock.c lib/field-clock.h \
	lib/footprint.c lib/footprint.h \
	lib/further-maps.c \
	lib/gain.c \
	lib/image.c lib/image.h \
	lib/inputs.c \
	lib/plan.c lib/planner.h \
	lib/procamp-private.h \
	lib/reset-values.c \
	lib/scope.c lib/scope.h \
	lib/settings.c lib/settings.h \
	lib/standard.c \
	lib/start.c \
	lib/tables.h \
	lib/wiring.c \
	lib/write-list.c lib/write-list.h
lib_libprocamp_la_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden
lib_libprocamp_la_LDFLAGS = -version-info 3:0:2 -Wl,--version-script=$(srcdir)/lib/libprocamp.sym
EXTRA_lib_libprocamp_la_DEPENDENCIES = lib/libprocamp.sym

noinst_PROGRAMS += examples/plan-writes
examples_plan_writes_LDADD = lib/libprocamp.la
