noinst_LTLIBRARIES += common/libcommon.la common/libclock.la

common_libcommon_la_SOURCES = \
	common/bus-names.h \
	common/chip-names.c common/chip-names.h \
	common/error.c common/error.h \
	common/log.c common/log.h \
	common/macros.h \
	common/names.c common/names.h \
	common/pretty.c common/pretty.h \
	common/quantity.c common/quantity.h \
	common/queue.h \
	common/text.c common/text.h \
	common/text-file.c common/text-file.h \
	common/wiring.c common/wiring.h

# Apart from the rest, so that tests can link a virtual clock in its place.
common_libclock_la_SOURCES = common/clock.c common/clock.h
