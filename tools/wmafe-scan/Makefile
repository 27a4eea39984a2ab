# SPDX-License-Identifier: GPL-2.0
# Builds or installs wmafe-scan alone. O names a folder for what is built.

O ?= .

all install clean:
	$(MAKE) -C .. O=$(abspath $(O)) programs=wmafe-scan $@

.PHONY: all install clean
