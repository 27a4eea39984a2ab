// SPDX-License-Identifier: GPL-2.0
/*
 * Makes a capture port of the first UART of QEMU's smdkc210, whose output is
 * looped back. Its receive FIFO has a request line to a PL330, so the engine
 * moves just the bytes that are sent, when they are sent.
 */

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "prime-ramp.h"

#define UART_BASE	0x13800000
#define UCON		0x04
#define UCON_RX_DMA	0x02
#define UFCON		0x08
#define UFCON_ENABLE	0x01
#define UFSTAT		0x18
#define UFSTAT_RX_COUNT	0xff
#define UTXH		0x20
#define URXH		0x24
#define UINTP		0x30
#define UINTP_RX	0x01

/*
 * QEMU takes a FIFO with all its 256 bytes for an empty one. An arrival shows
 * only that the piece before is wholly there, so two must fit.
 */
#define PIECE_BYTES	120

static const char usage_text[] =
	"usage: uart-port COLOURS SCANS BYTES_PER_SECOND\n"
	"Empties the FIFO, prints \"ready\", and sends the 16-bit prime ramp at no more\n"
	"than that rate. While nothing reads the FIFO, it waits.\n";

static uint32_t *registers;

static uint32_t get(unsigned int offset)
{
	return __atomic_load_n(&registers[offset / 4], __ATOMIC_SEQ_CST);
}

static void put(unsigned int offset, uint32_t value)
{
	__atomic_store_n(&registers[offset / 4], value, __ATOMIC_SEQ_CST);
}

static void empty(void)
{
	put(UFCON, UFCON_ENABLE);
	put(UCON, UCON_RX_DMA);
	/* Reading is also what makes QEMU drop the request. */
	do
		get(URXH);
	while (get(UFSTAT) & UFSTAT_RX_COUNT);
}

static void send_piece(struct ramp *ramp, size_t bytes)
{
	put(UINTP, UINTP_RX);
	while (bytes--)
		put(UTXH, ramp->period[ramp->position++ % ramp->period_bytes]);

	while (!(get(UINTP) & UINTP_RX) || get(UFSTAT) & UFSTAT_RX_COUNT)
		usleep(100);
}

static void send_ramp(struct ramp *ramp, size_t scans, unsigned int bytes_per_s)
{
	for (size_t left = scans * ramp->scan_bytes; left;) {
		size_t bytes = left < PIECE_BYTES ? left : PIECE_BYTES;
		uint64_t next_us = now_us() + bytes * 1000000 / bytes_per_s;
		int64_t early_us;

		send_piece(ramp, bytes);
		left -= bytes;
		early_us = next_us - now_us();
		if (early_us > 0)
			usleep(early_us);
	}
}

int main(int argc, char **argv)
{
	struct ramp ramp;
	int fd;

	if (argc != 4 || atoi(argv[3]) <= 0) {
		fputs(usage_text, stderr);
		return 2;
	}

	fd = open("/dev/mem", O_RDWR | O_SYNC);
	registers = mmap(NULL, getpagesize(), PROT_READ | PROT_WRITE, MAP_SHARED, fd, UART_BASE);
	if (registers == MAP_FAILED)
		give_up("/dev/mem");

	prime_ramp_init(&ramp, argv[1], 16);
	empty();
	puts("ready");
	fflush(stdout);
	send_ramp(&ramp, atoi(argv[2]), atoi(argv[3]));
	return 0;
}
