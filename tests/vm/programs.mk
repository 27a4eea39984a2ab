# SPDX-License-Identifier: GPL-2.0
# Cross-builds the guest's programs into bin/ and lib/ of the current folder.

lib := $(SYSROOT)/usr/lib/$(TRIPLET)
export PKG_CONFIG_SYSROOT_DIR := $(SYSROOT)
export PKG_CONFIG_LIBDIR := $(lib)/pkgconfig

CC := $(TRIPLET)-gcc --sysroot=$(SYSROOT)
CFLAGS := -O2 -Wall -Wextra
LDFLAGS := -L$(lib) -Wl,-rpath-link,$(lib):$(SYSROOT)/lib/$(TRIPLET) -Wl,--as-needed

all: $(patsubst src/tests/guest/%.c,bin/%,$(wildcard src/tests/guest/*.c))
all: bin/wmafe-scan

bin/%: src/tests/guest/%.c $(wildcard src/tests/guest/*.h)
	$(CC) $(CFLAGS) -Isrc/include $(LDFLAGS) -o $@ $< -liio -lm -pthread

bin/wmafe-scan: $(shell find src/tools ! -type d)
	mkdir -p tool
	$(MAKE) -C src/tools O=$(CURDIR)/tool CC='$(CC)' CFLAGS='$(CFLAGS)' \
		LDFLAGS='$(LDFLAGS)' PKG_CONFIG=pkg-config
	install -D -s --strip-program=$(TRIPLET)-strip -t lib/$(TRIPLET)/sane tool/libsane-wmafe.so.1
	cp tool/wmafe-scan $@

.PHONY: all
.DELETE_ON_ERROR:
