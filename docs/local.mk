EXTRA_DIST += docs

if MAN
man_MANS = man/procampd.8 man/procampd.conf.5 man/procampctl.1
if PANEL
man_MANS += man/procamp-panel.1
endif
CLEANFILES += $(man_MANS)

# A man page is a page of docs/ whose title line, "# name: summary", becomes its NAME section.
to_man = $(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(SED) -E -e '1s/^\# ([^:]*): (.*)/\# NAME\n\n\1 - \2/' -e 's/^\#\# (.*)/\# \U\1/' -e 's/^\#\#\# /\#\# /' \
		-e '/^!\[/d' -e 's/\[([^]]*)\]\([a-z-]*\.md[^)]*\)/\1/g' $< | \
	$(LOWDOWN) -s -Tman --out-no-smarty -M title=$(basename $(@F)) -M section=$(subst .,,$(suffix $@)) \
		-M source='procamp $(VERSION)' -M date=2026-12-20 -o $@

man/procampd.8: docs/procampd.md
	$(to_man)
man/procampd.conf.5: docs/configuration.md
	$(to_man)
man/procampctl.1: docs/procampctl.md
	$(to_man)
man/procamp-panel.1: docs/panel.md
	$(to_man)
endif
