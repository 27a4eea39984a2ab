# SPDX-License-Identifier: GPL-2.0
# Builds wmafe-scan and its test programs for the host, under ASan and UBSan,
# into the current folder.

tool := $(ROOT)/tools/wmafe-scan
VPATH := $(tool) $(ROOT)/tests/scan
CC := clang
CFLAGS := -std=gnu11 -D_GNU_SOURCE -O1 -g -Wall -Wextra -Werror -I$(tool) \
	-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
	$(shell pkg-config --cflags libiio libpng libtiff-4)
LDLIBS := $(shell pkg-config --libs libiio libpng libtiff-4) -lm
headers := $(wildcard $(tool)/*.h)
logic := $(filter-out afe.o,$(notdir $(patsubst %.c,%.o,$(wildcard $(tool)/*.c))))

scan-real: $(logic) afe.o
scan-model: $(logic) model.o
reprint: reprint.o calfile.o output.o util.o
scan-real scan-model reprint:
	$(CC) $(CFLAGS) -o $@ $^ $(LDLIBS)

# Coverage of the renderer's tables would only slow the search.
fuzz: fuzz.c calfile.c util.c render.o output.o $(headers)
	$(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $(filter-out %.h,$^) -lm

%.o: %.c $(headers)
	$(CC) $(CFLAGS) -c -o $@ $<

.DELETE_ON_ERROR:
