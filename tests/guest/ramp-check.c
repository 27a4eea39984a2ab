// SPDX-License-Identifier: GPL-2.0
/* Checks that a stream of scans is the emulator's ramp, bit for bit. */

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "ramp.h"

#define SHOWN_BYTES 12

enum { RAMP_RIGHT, RAMP_WRONG, BAD_USAGE, READ_FAILED };

static const char usage_text[] =
	"usage: ramp-check [-c COLOURS] [-f BITS] [-n SCANS] [-s FIRST] [-r BYTES] [FILE]\n"
	"  -c  the channels in the stream, of the letters r, g and b (rgb)\n"
	"  -f  bits in a sample: 16, 10 or 8 (16)\n"
	"  -n  read just so many scans, and fail on fewer (all, and fail on none)\n"
	"  -s  the number of the first scan (0)\n"
	"  -r  bytes to ask of each read() (262144)\n"
	"Prints \"N scans\" for the right ones, and \", then ...\" if something is amiss.\n"
	"Exits with 1 for wrong or missing data, and with 3 if read() fails.\n";

static void usage(void)
{
	fputs(usage_text, stderr);
	exit(BAD_USAGE);
}

static uint64_t parse_number(const char *text)
{
	char *end;
	uint64_t value = strtoull(text, &end, 10);

	if (*text < '0' || *text > '9' || *end)
		usage();
	return value;
}

static unsigned int parse_colours(const char *text)
{
	if (!*text || text[strspn(text, "rgb")])
		usage();
	return (strchr(text, 'r') ? 1 : 0) | (strchr(text, 'g') ? 2 : 0) |
	       (strchr(text, 'b') ? 4 : 0);
}

static void print_good_scans(const struct ramp *ramp)
{
	printf("%" PRIu64 " scans", ramp->good_bytes / ramp->scan_bytes);
}

static void print_difference(const struct ramp *ramp, const uint8_t *data, size_t bytes)
{
	if (bytes > SHOWN_BYTES)
		bytes = SHOWN_BYTES;

	printf(", then from byte %zu of the next", ramp->position % ramp->scan_bytes);
	for (size_t i = 0; i < bytes; i++)
		printf(" %02x", data[i]);
	printf(" instead of");
	for (size_t i = 0; i < bytes; i++)
		printf(" %02x", ramp->period[(ramp->position + i) % ramp->period_bytes]);
	putchar('\n');
}

/* @scans is 0 to read to the end. */
static int check(struct ramp *ramp, int fd, uint64_t scans, uint8_t *data, size_t read_bytes)
{
	uint64_t left = scans ? scans * ramp->scan_bytes : UINT64_MAX;

	while (left) {
		ssize_t got = read(fd, data, left < read_bytes ? left : read_bytes);
		size_t right;

		if (!got)
			break;
		if (got < 0) {
			const char *reason = strerror(errno);

			print_good_scans(ramp);
			printf(", then %s\n", reason);
			return READ_FAILED;
		}

		right = ramp_match(ramp, data, got);
		if (right < (size_t)got) {
			print_good_scans(ramp);
			print_difference(ramp, data + right, got - right);
			return RAMP_WRONG;
		}
		left -= got;
	}

	print_good_scans(ramp);
	if ((scans && left) || !ramp->good_bytes || ramp->good_bytes % ramp->scan_bytes) {
		puts(", then the stream ends too soon");
		return RAMP_WRONG;
	}
	putchar('\n');
	return RAMP_RIGHT;
}

int main(int argc, char **argv)
{
	uint64_t bits = 16, scans = 0, first_scan = 0, read_bytes = 262144;
	int fd = STDIN_FILENO, option;
	unsigned int colours = 7;
	struct ramp ramp;
	uint8_t *data;

	while ((option = getopt(argc, argv, "c:f:n:s:r:")) != -1) {
		if (option == 'c')
			colours = parse_colours(optarg);
		else if (option == 'f')
			bits = parse_number(optarg);
		else if (option == 'n')
			scans = parse_number(optarg);
		else if (option == 's')
			first_scan = parse_number(optarg);
		else if (option == 'r')
			read_bytes = parse_number(optarg);
		else
			usage();
	}
	if ((bits != 16 && bits != 10 && bits != 8) || !read_bytes || read_bytes > INT32_MAX ||
	    argc - optind > 1)
		usage();

	data = malloc(read_bytes);
	if (!data || !ramp_init(&ramp, colours, bits, first_scan)) {
		perror("ramp-check");
		return BAD_USAGE;
	}
	if (optind < argc)
		fd = open(argv[optind], O_RDONLY);
	if (fd < 0) {
		perror(argv[optind]);
		return READ_FAILED;
	}
	return check(&ramp, fd, scans, data, read_bytes);
}
