noinst_LTLIBRARIES += daemon/libsetup.la daemon/libsim.la daemon/libdrive.la
sbin_PROGRAMS = daemon/procampd

# The configuration and the adapters that it names. procampctl's doctor uses these too.
daemon_libsetup_la_SOURCES = \
	daemon/config/cfg-scan.c daemon/config/cfg-scan.h \
	daemon/config/cfg.c daemon/config/cfg.h \
	daemon/config/conf.c daemon/config/conf.h \
	daemon/config/script-adi.c \
	daemon/config/script-builder.h \
	daemon/config/script-shell.c \
	daemon/config/script.c daemon/config/script.h \
	daemon/config/settings-cfg.c daemon/config/settings-cfg.h \
	daemon/i2c/adapter.c daemon/i2c/adapter.h \
	daemon/log.c daemon/log.h \
	daemon/settings.c daemon/settings.h
daemon_libsetup_la_LIBADD = common/libcommon.la $(LIBCONFIG_LIBS) -lm

daemon_libsim_la_SOURCES = \
	daemon/sim/sim-chip.c daemon/sim/sim-chip.h \
	daemon/sim/sim-map.c daemon/sim/sim-map.h \
	daemon/sim/sim-memory.c \
	daemon/sim/sim-state.h

# All that runs without D-Bus.
daemon_libdrive_la_SOURCES = \
	daemon/drive/bringup.c daemon/drive/bringup.h \
	daemon/drive/driver.c daemon/drive/driver.h \
	daemon/drive/link.c daemon/drive/link.h \
	daemon/drive/picture.c daemon/drive/picture.h \
	daemon/drive/registers.c daemon/drive/registers.h \
	daemon/drive/request.h \
	daemon/drive/sampler.c daemon/drive/sampler.h \
	daemon/drive/status.h \
	daemon/drive/worker.c daemon/drive/worker.h \
	daemon/i2c/i2c-dev.c \
	daemon/i2c/transport.h \
	daemon/sim/sim-transport.c \
	daemon/state/records.c daemon/state/records.h \
	daemon/state/save-pace.h \
	daemon/state/state-files.c daemon/state/state-files.h \
	daemon/state/state-format.c daemon/state/state-format.h \
	daemon/state/store.c daemon/state/store.h
daemon_libdrive_la_LIBADD = daemon/libsetup.la daemon/libsim.la $(I2C_LIBS) $(SYSTEMD_LIBS)

daemon_procampd_SOURCES = \
	daemon/dbus/auto-level-interface.c \
	daemon/dbus/decoder-interface.c \
	daemon/dbus/detect-interface.c \
	daemon/dbus/device-interface.c \
	daemon/dbus/device-object.c daemon/dbus/device-object.h \
	daemon/dbus/encoder-interface.c \
	daemon/dbus/interface.c daemon/dbus/interface.h \
	daemon/dbus/manager-object.c daemon/dbus/manager-object.h \
	daemon/dbus/picture-interface.c \
	daemon/dbus/presets-interface.c \
	daemon/device.c daemon/device.h \
	daemon/main.c \
	daemon/manager.c daemon/manager.h \
	daemon/options.c daemon/options.h
daemon_procampd_LDADD = daemon/libdrive.la common/libclock.la lib/libprocamp.la

noinst_PROGRAMS += daemon/sim/procamp-sim
daemon_sim_procamp_sim_LDADD = daemon/libsim.la common/libcommon.la common/libclock.la lib/libprocamp.la
