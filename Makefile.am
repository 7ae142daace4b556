ACLOCAL_AMFLAGS = -I m4

confdir = $(sysconfdir)/procamp
statedir = $(localstatedir)/lib/procamp

AM_CPPFLAGS = -include config.h -I$(srcdir)/lib -I$(srcdir)/common -I$(srcdir)/daemon \
	-DCONFIG_FILE='"$(confdir)/procampd.conf"' -DSTATE_DIR='"$(statedir)"' \
	$(SYSTEMD_CFLAGS) $(LIBCONFIG_CFLAGS)
AM_CFLAGS = -std=gnu11 -pthread $(WARNING_CFLAGS)
AM_DISTCHECK_CONFIGURE_FLAGS = --enable-tests

noinst_LTLIBRARIES =
noinst_PROGRAMS =
EXTRA_PROGRAMS =
CLEANFILES = $(EXTRA_PROGRAMS)
EXTRA_DIST = LICENSE README.md docs scripts

# Fills in the installation's paths, which configure knows only as ${prefix}/...
substitute = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(SED) \
	-e 's|@sbindir[@]|$(sbindir)|g' -e 's|@confdir[@]|$(confdir)|g' -e 's|@statedir[@]|$(statedir)|g' \
	-e 's|@pkgdatadir[@]|$(pkgdatadir)|g' -e 's|@VERSION[@]|$(VERSION)|g' $< >$@

include lib/local.mk
if DAEMON
include common/local.mk
include daemon/local.mk
include conf/local.mk
include dbus/local.mk
include systemd/local.mk
endif
include tests/local.mk

print-compile-flags:
	$(info $(DEFS) -I. $(AM_CPPFLAGS) -std=gnu11)

.PHONY: print-compile-flags
