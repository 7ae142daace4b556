noinst_LTLIBRARIES += daemon/libsetup.la daemon/libsim.la daemon/libchip.la
sbin_PROGRAMS = daemon/procampd

# The configuration, and what it refers to. procampctl uses these too.
daemon_libsetup_la_SOURCES = \
	daemon/chip/device-config.c daemon/chip/device-config.h \
	daemon/config/bring-up-keys.c daemon/config/bring-up-keys.h \
	daemon/config/config-file.c daemon/config/config-file.h \
	daemon/config/conflicts.c daemon/config/conflicts.h \
	daemon/config/document-write.c daemon/config/document-write.h \
	daemon/config/document.c daemon/config/document.h \
	daemon/config/precheck.c daemon/config/precheck.h \
	daemon/config/values-group.c daemon/config/values-group.h \
	daemon/i2c/adapter.c daemon/i2c/adapter.h \
	daemon/i2c/sysfs.c daemon/i2c/sysfs.h \
	daemon/model/request.h \
	daemon/model/setting.c daemon/model/setting.h \
	daemon/model/status.h \
	daemon/model/value.c daemon/model/value.h \
	daemon/model/values.c daemon/model/values.h \
	daemon/script/adi.c \
	daemon/script/builder.c daemon/script/builder.h \
	daemon/script/c-array.c \
	daemon/script/c-source.c daemon/script/c-source.h \
	daemon/script/c-table.c daemon/script/c-table.h \
	daemon/script/choose.c \
	daemon/script/form.c daemon/script/form.h \
	daemon/script/grow.h \
	daemon/script/maps.c daemon/script/maps.h \
	daemon/script/numbers.c daemon/script/numbers.h \
	daemon/script/pairs.c \
	daemon/script/route.c daemon/script/route.h \
	daemon/script/steps.c daemon/script/steps.h \
	daemon/script/transcript.h \
	daemon/script/u-boot.c \
	daemon/script/script-name.c daemon/script/script-name.h \
	daemon/script/script.c daemon/script/script.h \
	daemon/script/i2c-tools.c daemon/script/i2c-tools.h \
	daemon/script/shell-arithmetic.c daemon/script/shell-arithmetic.h \
	daemon/script/shell-builtins.c daemon/script/shell-builtins.h \
	daemon/script/shell-expand.c daemon/script/shell-expand.h \
	daemon/script/shell-lexer.c daemon/script/shell-lexer.h \
	daemon/script/shell-parser.c daemon/script/shell-parser.h \
	daemon/script/shell-paste.c daemon/script/shell-paste.h \
	daemon/script/shell-programs.c daemon/script/shell-programs.h \
	daemon/script/shell-run.c daemon/script/shell-run.h \
	daemon/script/shell-state.c daemon/script/shell-state.h \
	daemon/script/shell.c daemon/script/shell.h
daemon_libsetup_la_LIBADD = common/libcommon.la $(LIBCONFIG_LIBS)

daemon_libsim_la_SOURCES = \
	daemon/sim/sim-chip.c daemon/sim/sim-chip.h \
	daemon/sim/sim-decoder.c \
	daemon/sim/sim-encoder.c \
	daemon/sim/sim-map.c daemon/sim/sim-map.h \
	daemon/sim/sim-memory.c \
	daemon/sim/sim-state.h

# All that runs without D-Bus.
daemon_libchip_la_SOURCES = \
	daemon/chip/access/extra-maps.c daemon/chip/access/extra-maps.h \
	daemon/chip/access/link.c daemon/chip/access/link.h \
	daemon/chip/access/paging.c daemon/chip/access/paging.h \
	daemon/chip/access/registers.c daemon/chip/access/registers.h \
	daemon/chip/backlog.c daemon/chip/backlog.h \
	daemon/chip/checker.c daemon/chip/checker.h \
	daemon/chip/driver.c daemon/chip/driver.h \
	daemon/chip/health.c daemon/chip/health.h \
	daemon/chip/jobs.c daemon/chip/jobs.h \
	daemon/chip/kernel/cures.c daemon/chip/kernel/cures.h \
	daemon/chip/kernel/ownership.c daemon/chip/kernel/ownership.h \
	daemon/chip/kernel/sharing.c daemon/chip/kernel/sharing.h \
	daemon/chip/kernel/watch.c daemon/chip/kernel/watch.h \
	daemon/chip/picture.c daemon/chip/picture.h \
	daemon/chip/reporter.c daemon/chip/reporter.h \
	daemon/chip/sampler.c daemon/chip/sampler.h \
	daemon/chip/start-up/base-file.c daemon/chip/start-up/base-file.h \
	daemon/chip/start-up/bringup.c daemon/chip/start-up/bringup.h \
	daemon/chip/start-up/read-back.c daemon/chip/start-up/read-back.h \
	daemon/chip/warnings.c daemon/chip/warnings.h \
	daemon/chip/worker.c daemon/chip/worker.h \
	daemon/i2c/i2c-dev.c daemon/i2c/i2c-dev.h \
	daemon/i2c/transport.h \
	daemon/sim/sim-transport.c daemon/sim/sim-transport.h \
	daemon/state/durable-file.c daemon/state/durable-file.h \
	daemon/state/records.c daemon/state/records.h \
	daemon/state/renaming.c daemon/state/renaming.h \
	daemon/state/save-pace.h \
	daemon/state/state-files.c daemon/state/state-files.h \
	daemon/state/state-format.c daemon/state/state-format.h \
	daemon/state/store.c daemon/state/store.h \
	daemon/v4l2/adv7180.c daemon/v4l2/adv7180.h \
	daemon/v4l2/subdev.c daemon/v4l2/subdev.h
daemon_libchip_la_LIBADD = daemon/libsetup.la daemon/libsim.la $(I2C_LIBS) $(SYSTEMD_LIBS)

daemon_procampd_SOURCES = \
	daemon/dbus/auto-level-interface.c \
	daemon/dbus/call-gate.c daemon/dbus/call-gate.h \
	daemon/dbus/calls.c daemon/dbus/calls.h \
	daemon/dbus/decoder-interface.c \
	daemon/dbus/detect-interface.c \
	daemon/dbus/device-interface.c \
	daemon/dbus/device-object.c daemon/dbus/device-object.h \
	daemon/dbus/flush.c daemon/dbus/flush.h \
	daemon/dbus/interface.h \
	daemon/dbus/manager-object.c daemon/dbus/manager-object.h \
	daemon/dbus/picture-interface.c \
	daemon/dbus/presets-interface.c \
	daemon/dbus/setting-properties.c daemon/dbus/setting-properties.h \
	daemon/dbus/value-message.c daemon/dbus/value-message.h \
	daemon/device.c daemon/device.h \
	daemon/main.c \
	daemon/manager.c daemon/manager.h \
	daemon/options.c daemon/options.h \
	daemon/reloader.c daemon/reloader.h
daemon_procampd_LDADD = daemon/libchip.la common/libclock.la lib/libprocamp.la

noinst_PROGRAMS += daemon/sim/procamp-sim
daemon_sim_procamp_sim_LDADD = daemon/libsim.la common/libcommon.la common/libclock.la lib/libprocamp.la
