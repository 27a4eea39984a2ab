# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# One line as numbers.

line() {
	"$TOOL" line --line-length 80 "$@"
}

# worst_mv DARK_SHARE MODEL [OPTION]...: the furthest that red is from the model's formulas.
worst_mv() (
	dark_share=$1 model=$2
	shift 2
	on "$model" line "$@" | awk -F , -v dark_share="$dark_share" 'NR > 1 {
		x = $1
		light = x < 11 || x > 75 ? 0 : (x == 11 ? 500 : 1000) * (1 - 0.003 * x - 0.08 * sin(2.3 * x))
		error = $2 - light - dark_share * (2 * sin(1.7 * x) - 10)
		if (error * error > worst) worst = error * error
	} END { if (NR == 81) print sqrt(worst) }'
)

check_near "a line is the light on each pixel, in mV" 0 "$(worst_mv 0 '' --lamp ./lamp)" 0.5
check_near "whatever the gain" 0 "$(worst_mv 0 '' --lamp ./lamp --gain 1.7)" 0.5
check_near "or the dark levels" 0 "$(worst_mv 0 'DIES_MV=150 PEDESTAL_MV=1800' --lamp ./lamp)" 0.5
check_near "one line alone is four times as noisy" 1.4 "$(worst_mv 0 '' --lamp ./lamp -n 1)" 0.7
check_near "shielded pixels give black, but for each pixel's own part" 2 \
	"$(worst_mv 0 ODD_EVEN_MV=60 --shielded 0:10)" 0.8
check_near "--no-dark subtracts nothing" 0 "$(worst_mv 1 '' --no-dark)" 0.5
line --lamp ./lamp --channel blue --active 20:2 -o line.csv
check_match "the CSV has a heading, and the pixels and colour asked for" \
	'^pixel,blue_mv 20,[0-9]+\.[0-9]{3} 21,[0-9]+\.[0-9]{3}$' "$(xargs <line.csv)"
# shellcheck disable=SC2154
check_equal "the settings and the lamp are put back" "$untouched 7" \
	"$(grep -v ^captures model.state | cut -d ' ' -f 1-5) $(cat lamp/brightness)"
check_status "pixels that clip are named" 0 'clipped red pixels: 65, from pixel 11' \
	line --lamp ./lamp --gain 4 -o line.csv
check_status "shielded pixels that see light are named" 0 'far below dark: check --shielded' \
	line --shielded 30:10 -o line.csv
check_status "a gain in dB is named" 1 "outside this chip's 0.66 to 8" line --no-dark --gain 12
check_status "a wrong line length is named" 1 'repeats every 80' line --no-dark --line-length 81
