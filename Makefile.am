ACLOCAL_AMFLAGS = -I m4

confdir = $(sysconfdir)/procamp
statedir = $(localstatedir)/lib/procamp

AM_CPPFLAGS = -include config.h -I$(srcdir)/lib -I$(srcdir)/common -I$(srcdir)/daemon -I$(srcdir)/tools \
	-DCONFIG_FILE='"$(confdir)/procampd.conf"' -DSTATE_DIR='"$(statedir)"' \
	$(SYSTEMD_CFLAGS) $(LIBCONFIG_CFLAGS)
AM_CFLAGS = -std=gnu11 -pthread $(WARNING_CFLAGS)
AM_DISTCHECK_CONFIGURE_FLAGS = --enable-tests

noinst_LTLIBRARIES =
noinst_PROGRAMS =
BUILT_SOURCES =
EXTRA_PROGRAMS =
CLEANFILES = $(EXTRA_PROGRAMS)
EXTRA_DIST = LICENSE README.md CONTRIBUTING.md debian examples/client.py scripts

# Fills in the installation's paths, which configure knows only as ${prefix}/...
substitute = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(SED) -e 's|@sbindir[@]|$(sbindir)|g' $< >$@

include lib/local.mk
if DAEMON
include common/local.mk
include daemon/local.mk
include tools/local.mk
include conf/local.mk
include dbus/local.mk
include systemd/local.mk
endif
include docs/local.mk
include tests/local.mk

print-compile-flags:
	$(info $(DEFS) -I. $(AM_CPPFLAGS) $(tools_procamp_panel_CPPFLAGS) -std=gnu11)

.PHONY: bench check-integration fuzz print-compile-flags
