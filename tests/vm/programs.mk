# SPDX-License-Identifier: GPL-2.0
# Cross-builds the guest's programs into bin/ of the current folder.

lib := $(SYSROOT)/usr/lib/$(TRIPLET)
export PKG_CONFIG_SYSROOT_DIR := $(SYSROOT)
export PKG_CONFIG_LIBDIR := $(lib)/pkgconfig

CC := $(TRIPLET)-gcc --sysroot=$(SYSROOT)
CFLAGS := -O2 -Wall -Wextra
LDFLAGS := -L$(lib) -Wl,-rpath-link,$(lib):$(SYSROOT)/lib/$(TRIPLET) -Wl,--as-needed
tool := src/tools/wmafe-scan

all: $(patsubst src/tests/guest/%.c,bin/%,$(wildcard src/tests/guest/*.c))
all: $(if $(wildcard $(tool)/Makefile),bin/wmafe-scan)

bin/%: src/tests/guest/%.c $(wildcard src/tests/guest/*.h)
	$(CC) $(CFLAGS) -Isrc/include $(LDFLAGS) -o $@ $< -liio -lm -pthread

bin/wmafe-scan: $(shell find src/tools ! -type d)
	mkdir -p tool
	$(MAKE) -C $(tool) O=$(CURDIR)/tool CC='$(CC)' CFLAGS='$(CFLAGS)' \
		LDFLAGS='$(LDFLAGS)' PKG_CONFIG=pkg-config
	cp tool/wmafe-scan $@

.PHONY: all
.DELETE_ON_ERROR:
