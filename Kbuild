# SPDX-License-Identifier: GPL-2.0
# The external build. A kernel tree reaches the driver through its own Makefiles.

obj-y += drivers/iio/adc/wmafe/

ifeq ($(WMAFE_TESTS),y)
wmafe-test-dirs := vm sim bench $(if $(CONFIG_KUNIT),kunit)
obj-y += $(foreach d,$(wmafe-test-dirs),$(if $(wildcard $(src)/tests/$(d)/Kbuild),tests/$(d)/))
endif
