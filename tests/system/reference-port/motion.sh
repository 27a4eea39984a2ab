# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The carriage and the feeder, moved through the driver and watched in the emulator.

# use_motor BOARD: sets MOTION, and takes a lease.
use_motor() {
	use_device "$1-port"
	MOTION=$DEV
	use_port "$1" g
	sim_source document
	put "$MOTION/lease" 10000
}

is_still() {
	read -r state <"$MOTION/state" && [ "$state" != moving ]
}

# move N|home: and wait for its end. The state is then in REPLY.
move() {
	put "$MOTION/lease" 10000
	put "$MOTION/move" "$1"
	wait_until 10 is_still
	read -r REPLY <"$MOTION/state"
}

# sheet ROWS: a black one.
sheet() {
	{ echo "P6 32 $1 255" && head -c $((96 * $1)) /dev/zero; } >"$SCANNER/document"
}

# dark_lines LINES STEPS_PER_LINE: feed, and say in REPLY where dark runs start and end.
dark_lines() {
	put "$MOTION/lease" 10000
	put "$MOTION/feed" "$(($1 * $2)) $2 1"
	start_capture g
	REPLY=$(head -c $((128 * $1)) "$NODE" | od -An -v -tu1 -w128 | awk '{
		# Black, and three pixels too far apart for one speck of dust
		signal = 3 * $3 - $73 - $93 - $113
		if (NR == 1)
			white = signal
		if ((signal < white / 2) != dark)
			printf "%s%d", edges++ ? " " : "", NR - 1
		dark = signal < white / 2
	}')
	wait_until 10 is_still
	stop_capture
}

flatbed() {
	use_motor flatbed
	sheet 20
	move home
	check_state "homing brings the carriage to where the switch lets go" carriage 0
	move 360
	check_state "a free move makes just its steps" carriage 360
	# Green trails red by 4 rows, and the first line was lit before the first step.
	dark_lines 60 4
	check_equal "locked to lines, the page lies where the glass begins" "15 35" "$REPLY"
	check_state "a feed makes just its steps" carriage 600
	move -240
	dark_lines 30 8
	check_equal "at twice the steps it takes half the lines" "8 18" "$REPLY"
	check_state "no step was lost" lost_steps 0

	sim_control jam 100
	move 1000
	check_state "a jammed carriage stays behind" carriage 700
	sim_control defaults
	move home
	check_equal "the driver finds that out at the switch" slipped "$REPLY"
	check_state "and switches the motor off" motor 0

	sim_control home-switch 0
	move home
	check_equal "a missing home switch is an error" no-home "$REPLY"
	check_match "the search for it crashes into the end" "crashed into an end" \
		"$(cat "$SCANNER/violations")"
	echo >"$SCANNER/violations"
}

feeder() {
	use_motor feeder
	read -r REPLY _ <"$MOTION/paper"
	check_equal "an empty feeder has no paper at its switch" 0 "$REPLY"
	sheet 10 && sheet 30
	read -r REPLY _ <"$MOTION/paper"
	check_equal "a sheet that is put in closes it" 1 "$REPLY"
	dark_lines 380 4
	check_equal "two sheets pass the sensor, a gap apart" "105 115 315 345" "$REPLY"
	check_state "and leave the feeder" sheets 0
	put "$MOTION/lease" 0
	check_state "the end of the lease switches the motor off" motor 0
}
