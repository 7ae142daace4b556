systemdsystemunit_DATA = systemd/procampd.service
dist_sysusers_DATA = systemd/sysusers.d/procamp.conf
dist_modulesload_DATA = systemd/modules-load.d/procamp.conf
dist_udevrules_DATA = systemd/60-procamp.rules
EXTRA_DIST += systemd/procampd.service.in
CLEANFILES += $(systemdsystemunit_DATA)

systemd/procampd.service: systemd/procampd.service.in Makefile
	$(substitute)
