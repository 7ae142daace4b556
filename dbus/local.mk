dbusinterfacesdir = $(datadir)/dbus-1/interfaces
dbusservicesdir = $(datadir)/dbus-1/system-services

dist_dbusinterfaces_DATA = dbus/io.procamp1.xml
dist_dbuspolicy_DATA = dbus/io.procamp1.conf
dbusservices_DATA = dbus/io.procamp1.service
EXTRA_DIST += dbus/io.procamp1.service.in
CLEANFILES += $(dbusservices_DATA)

dbus/io.procamp1.service: dbus/io.procamp1.service.in Makefile
	$(substitute)
