dist_pkgdata_DATA = conf/procampd.conf conf/adv739x-ntsc-cvbs.txt conf/adv739x-pal-cvbs.txt

# Never over a configuration that somebody has written.
install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(confdir)'
	test -e '$(DESTDIR)$(confdir)/procampd.conf' || \
		$(INSTALL_DATA) $(srcdir)/conf/procampd.conf '$(DESTDIR)$(confdir)/'

uninstall-local:
	if cmp -s $(srcdir)/conf/procampd.conf '$(DESTDIR)$(confdir)/procampd.conf'; then \
		rm '$(DESTDIR)$(confdir)/procampd.conf'; \
	fi
