# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
. "$ROOT/tests/sim/board.sh"

cat "$ROOT/tests/dt/first-binding.dts"

# control.sh
for host in designware rockchip needs-select; do
	sim_board "$host-cs" wm8214 bus="$host" port=none
done
sim_board designware-gpio wm8214 bus=designware sen=gpio port=none
sim_board cadence-alone wm8214 bus=cadence port=none
sim_board cadence-cs wm8214 bus=cadence shared=1 port=none
sim_board cadence-gpio wm8214 bus=cadence shared=1 sen=gpio port=none
sim_board fast wm8199 bus=spi8
echo '&sim_fast_afe { /delete-property/ spi-max-frequency; };'
sim_board slow-rails wm8213 port=none
echo '&sim_slow_rails_avdd { regulator-enable-ramp-delay = <50000>; };'
echo '&sim_slow_rails_dvdd1 { regulator-enable-ramp-delay = <50000>; };'

# pixels.sh
sim_board cds wm8199 lead_in=0
sim_board cds-raw wm8197 lead_in=0 port=raw
sim_board clamped wm8259 lead_in=0 afe='wlf,single-ended; wlf,clamp-mode = "every-pixel";'
sim_board unclamped wm8259 lead_in=0 input=vinp2 afe='wlf,single-ended;'
sim_board normal wm8214 lead_in=0
sim_board cycling wm8199 lines=auto-cycle length=300 sim='sensor-pin-per-colour;'
sim_board switching wm8259 lines=interrupt length=300
sim_board chan-wm8144 wm8144 lines=interrupt length=300
sim_board chan-wm8214 wm8214 lines=interrupt length=300 sim='sensor-pin-per-colour;' \
	afe='wlf,pin-per-color;'
sim_board video-clamp wm8214 lines=auto-cycle length=300 \
	afe='wlf,single-ended; wlf,clamp-mode = "every-pixel";'

# sensor.sh
sim_board sensor wm8197 sensor=cis afe='wlf,single-ended;'
