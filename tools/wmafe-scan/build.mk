# SPDX-License-Identifier: GPL-2.0

# The packages' changelog is the one place that has the version.
version := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' packaging/debian/changelog)
$(O)/objects/wmafe-scan/arguments.o: own_cflags += -DWMAFE_VERSION='"$(version)"'
$(O)/objects/wmafe-scan/arguments.o: packaging/debian/changelog

all: $(O)/wmafe-scan
install: install-wmafe-scan
built += $(O)/wmafe-scan

$(O)/wmafe-scan: $(call objects_of,wmafe-scan) $(library)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(library_libs) $(LDLIBS)

install-wmafe-scan: $(O)/wmafe-scan
	install -D -m 755 $< "$(DESTDIR)$(BINDIR)/wmafe-scan"
	install -D -m 644 wmafe-scan/wmafe-scan.1 "$(DESTDIR)$(MANDIR)/man1/wmafe-scan.1"

.PHONY: install-wmafe-scan
