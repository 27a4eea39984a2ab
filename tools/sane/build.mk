# SPDX-License-Identifier: GPL-2.0

# SANE loads backends only from its own folder, whatever PREFIX is.
SANE_LIBDIR ?= $(shell $(PKG_CONFIG) --variable=libdir sane-backends)/sane

backend := libsane-wmafe.so.1

all: $(O)/$(backend)
install: install-sane
built += $(O)/$(backend)

$(call objects_of,sane): | sane-headers

$(O)/$(backend): $(call objects_of,sane) $(library) sane/exports.map
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(backend) -Wl,--as-needed \
		-Wl,--version-script=sane/exports.map -o $@ $(filter-out %.map,$^) \
		$(library_libs) $(LDLIBS)

sane-headers:
	@$(PKG_CONFIG) --exists sane-backends || { \
		echo "The SANE backend needs SANE's headers. On Debian: apt-get install libsane-dev"; \
		echo "For wmafe-scan alone: make -C tools/wmafe-scan"; \
		exit 1; } >&2

# The user's own wmafe.conf stays.
install-sane: $(O)/$(backend)
	install -D -m 644 $< "$(DESTDIR)$(SANE_LIBDIR)/$(backend)"
	install -D -m 644 sane/dll.conf "$(DESTDIR)$(SANE_CONFDIR)/dll.d/wmafe"
	test -e "$(DESTDIR)$(SANE_CONFDIR)/wmafe.conf" || \
		install -m 644 sane/wmafe.conf "$(DESTDIR)$(SANE_CONFDIR)/wmafe.conf"
	install -D -m 644 sane/sane-wmafe.5 "$(DESTDIR)$(MANDIR)/man5/sane-wmafe.5"

.PHONY: sane-headers install-sane
