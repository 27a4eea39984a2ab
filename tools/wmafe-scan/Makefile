# SPDX-License-Identifier: GPL-2.0
# O names a folder for what is built.

O ?= .
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g -Wall -Wextra

packages := libiio libpng libtiff-4
# A page can pass 2 GiB on a 32-bit board.
own_cflags := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64
sources := $(sort $(wildcard *.c))
objects := $(sources:%.c=$(O)/%.o)

all: $(O)/wmafe-scan

$(O)/wmafe-scan: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(packages)) -lm $(LDLIBS)

$(O)/%.o: %.c $(wildcard *.h) | libraries
	@mkdir -p $(O)
	$(CC) $(own_cflags) $(shell $(PKG_CONFIG) --cflags $(packages)) $(CPPFLAGS) $(CFLAGS) \
		-c -o $@ $<

libraries:
	@$(PKG_CONFIG) --exists $(packages) || { \
		echo "wmafe-scan needs pkg-config and the headers of: $(packages)"; \
		echo "On Debian: apt-get install pkgconf libiio-dev libpng-dev libtiff-dev"; \
		exit 1; } >&2

install: all
	install -D -m 755 $(O)/wmafe-scan "$(DESTDIR)$(BINDIR)/wmafe-scan"
	install -D -m 644 wmafe-scan.1 "$(DESTDIR)$(MANDIR)/man1/wmafe-scan.1"

clean:
	rm -f $(O)/wmafe-scan $(objects)

.PHONY: all libraries install clean
.DELETE_ON_ERROR:
