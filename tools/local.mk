bin_PROGRAMS = tools/procampctl
tools_procampctl_SOURCES = \
	tools/ctl/ctl.h \
	tools/ctl/export-file.c tools/ctl/export-file.h \
	tools/ctl/goal.c tools/ctl/goal.h \
	tools/ctl/hints.c tools/ctl/hints.h \
	tools/ctl/i2cdump.c tools/ctl/i2cdump.h \
	tools/ctl/input.c tools/ctl/input.h \
	tools/ctl/keyboard.c tools/ctl/keyboard.h \
	tools/ctl/local-chip.c tools/ctl/local-chip.h \
	tools/ctl/main.c \
	tools/ctl/parse.c tools/ctl/parse.h \
	tools/ctl/properties.c tools/ctl/properties.h \
	tools/ctl/usage.c tools/ctl/usage.h \
	tools/ctl/bus/change-warnings.c tools/ctl/bus/change-warnings.h \
	tools/ctl/bus/changes.c tools/ctl/bus/changes.h \
	tools/ctl/bus/client.c tools/ctl/bus/client.h \
	tools/ctl/bus/remote.c tools/ctl/bus/remote.h \
	tools/ctl/bus/service-warnings.c tools/ctl/bus/service-warnings.h \
	tools/ctl/bus/variant.c tools/ctl/bus/variant.h \
	tools/ctl/commands/calc.c \
	tools/ctl/commands/chips.c \
	tools/ctl/commands/complete.c \
	tools/ctl/commands/decode.c \
	tools/ctl/commands/doctor.c \
	tools/ctl/commands/export.c \
	tools/ctl/commands/get.c \
	tools/ctl/commands/help.c \
	tools/ctl/commands/import.c \
	tools/ctl/commands/manager.c \
	tools/ctl/commands/monitor.c \
	tools/ctl/commands/preset.c \
	tools/ctl/commands/restart.c \
	tools/ctl/commands/script.c \
	tools/ctl/commands/set.c \
	tools/ctl/commands/status.c \
	tools/ctl/commands/wait.c \
	tools/ctl/commands/watch.c \
	tools/ctl/print/adi-export.c tools/ctl/print/adi-export.h \
	tools/ctl/print/graph.c tools/ctl/print/graph.h \
	tools/ctl/print/json.c tools/ctl/print/json.h \
	tools/ctl/print/output.c tools/ctl/print/output.h \
	tools/ctl/print/readable.c tools/ctl/print/readable.h \
	tools/ctl/print/writes.c tools/ctl/print/writes.h
tools_procampctl_LDADD = daemon/libsetup.la common/libclock.la lib/libprocamp.la $(SYSTEMD_LIBS) -lm

dist_bashcompletion_DATA = tools/completion/procampctl

if PANEL
bin_PROGRAMS += tools/procamp-panel
tools_procamp_panel_SOURCES = \
	tools/panel/descriptions.c tools/panel/descriptions.h \
	tools/panel/editor-choice.c \
	tools/panel/editor-color.c \
	tools/panel/editor-number.c \
	tools/panel/editor-switch.c \
	tools/panel/graph.c \
	tools/panel/history.c tools/panel/history.h \
	tools/panel/keys.c tools/panel/keys.h \
	tools/panel/main.c \
	tools/panel/page.c \
	tools/panel/panel.h \
	tools/panel/plot.c tools/panel/plot.h \
	tools/panel/plot-bars.c \
	tools/panel/plot-vectorscope.c \
	tools/panel/plot-waveform.c \
	tools/panel/preset-actions.c tools/panel/preset-actions.h \
	tools/panel/presets.c \
	tools/panel/reading.c tools/panel/reading.h \
	tools/panel/row.c tools/panel/row.h \
	tools/panel/scopes.c \
	tools/panel/slider.c \
	tools/panel/snapshot.c tools/panel/snapshot.h \
	tools/panel/style.c \
	tools/panel/summary.c \
	tools/panel/trim.c tools/panel/trim.h \
	tools/panel/window.c
tools_procamp_panel_CPPFLAGS = $(AM_CPPFLAGS) -isystem tools/panel $(GTK_CFLAGS:-I%=-isystem%)
tools_procamp_panel_LDADD = tools/panel/libproxies.la common/libcommon.la lib/libprocamp.la $(GTK_LIBS) -lm

applicationsdir = $(datadir)/applications
dist_applications_DATA = tools/panel/procamp-panel.desktop

# A library of its own, because generated code is not held to our warnings.
noinst_LTLIBRARIES += tools/panel/libproxies.la
nodist_tools_panel_libproxies_la_SOURCES = tools/panel/proxies.c tools/panel/proxies.h
tools_panel_libproxies_la_CFLAGS = $(GTK_CFLAGS) -w
BUILT_SOURCES += $(nodist_tools_panel_libproxies_la_SOURCES)
CLEANFILES += $(nodist_tools_panel_libproxies_la_SOURCES)

codegen = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(GDBUS_CODEGEN) --interface-prefix io.procamp1. --c-namespace Pa \
	--c-generate-object-manager --output $@

tools/panel/proxies.h: dbus/io.procamp1.xml
	$(codegen) --header $<
tools/panel/proxies.c: dbus/io.procamp1.xml
	$(codegen) --body $<
endif
