EXTRA_DIST += docs

if MAN
man_MANS = man/procampd.8 man/procampd.conf.5 man/procampctl.1
if PANEL
man_MANS += man/procamp-panel.1
endif
CLEANFILES += $(man_MANS)

RELEASE_DATE = 2026-12-20

# Keys, paths and options must not be hyphenated. The .nh alone is not enough, because the end of each example
# sets hyphenation from the register HY again.
to_man = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(SED) -E -f $(srcdir)/docs/to-man.sed $< >$@.md && \
	$(LOWDOWN) -s -Tman --out-no-smarty -M title=$(basename $(@F)) -M section=$(subst .,,$(suffix $@)) \
		-M source='procamp $(VERSION)' -M date=$(RELEASE_DATE) -o $@.tmp $@.md && \
	$(SED) 's/^\.TH.*/&\n.nr HY 0\n.nh\n.ad l/' $@.tmp >$@ && rm $@.md $@.tmp

man/procampd.8: docs/procampd.md
	$(to_man)
man/procampd.conf.5: docs/configuration.md
	$(to_man)
man/procampctl.1: docs/procampctl.md
	$(to_man)
man/procamp-panel.1: docs/panel.md
	$(to_man)
endif
