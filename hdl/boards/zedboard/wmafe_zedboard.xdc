# SPDX-License-Identifier: GPL-2.0 OR MIT
# Constraints for wmafe_zedboard.v on a ZedBoard's Pmod connectors. They have not been
# through the vendor's tools.

# JA1 to JA4, JA7 and JA8: the sensor's clock drivers. JA9: the motor's step.
set_property -dict {PACKAGE_PIN Y11  IOSTANDARD LVCMOS33} [get_ports {sensor[0]}]
set_property -dict {PACKAGE_PIN AA11 IOSTANDARD LVCMOS33} [get_ports {sensor[1]}]
set_property -dict {PACKAGE_PIN Y10  IOSTANDARD LVCMOS33} [get_ports {sensor[2]}]
set_property -dict {PACKAGE_PIN AA9  IOSTANDARD LVCMOS33} [get_ports {sensor[3]}]
set_property -dict {PACKAGE_PIN AB11 IOSTANDARD LVCMOS33} [get_ports {sensor[4]}]
set_property -dict {PACKAGE_PIN AB10 IOSTANDARD LVCMOS33} [get_ports {sensor[5]}]
set_property -dict {PACKAGE_PIN AB9  IOSTANDARD LVCMOS33} [get_ports {step}]

# JB1 and JB2: SPI 0. JB3, JB4 and JB7: EMIO GPIOs 0 to 2, as SEN, OEB and the lamp.
set_property -dict {PACKAGE_PIN W12  IOSTANDARD LVCMOS33} [get_ports {sck}]
set_property -dict {PACKAGE_PIN W11  IOSTANDARD LVCMOS33} [get_ports {sdi}]
set_property -dict {PACKAGE_PIN V10  IOSTANDARD LVCMOS33} [get_ports {gpio[0]}]
set_property -dict {PACKAGE_PIN W8   IOSTANDARD LVCMOS33} [get_ports {gpio[1]}]
set_property -dict {PACKAGE_PIN V12  IOSTANDARD LVCMOS33} [get_ports {gpio[2]}]

# JC1_P to JC3_P: the chip's clocks, one to a pair. Ground the other track of each.
set_property -dict {PACKAGE_PIN AB7  IOSTANDARD LVCMOS33} [get_ports {mclk}]
set_property -dict {PACKAGE_PIN Y4   IOSTANDARD LVCMOS33} [get_ports {vsmp}]
set_property -dict {PACKAGE_PIN R6   IOSTANDARD LVCMOS33} [get_ports {rsmp}]
set_property SLEW FAST [get_ports {mclk vsmp rsmp}]

# JD1_P, JD1_N and so on to JD4_N: the pixel bus.
set_property -dict {PACKAGE_PIN V7   IOSTANDARD LVCMOS33} [get_ports {op[0]}]
set_property -dict {PACKAGE_PIN W7   IOSTANDARD LVCMOS33} [get_ports {op[1]}]
set_property -dict {PACKAGE_PIN V5   IOSTANDARD LVCMOS33} [get_ports {op[2]}]
set_property -dict {PACKAGE_PIN V4   IOSTANDARD LVCMOS33} [get_ports {op[3]}]
set_property -dict {PACKAGE_PIN W6   IOSTANDARD LVCMOS33} [get_ports {op[4]}]
set_property -dict {PACKAGE_PIN W5   IOSTANDARD LVCMOS33} [get_ports {op[5]}]
set_property -dict {PACKAGE_PIN U6   IOSTANDARD LVCMOS33} [get_ports {op[6]}]
set_property -dict {PACKAGE_PIN U5   IOSTANDARD LVCMOS33} [get_ports {op[7]}]

# The core treats its two clocks as unrelated, though one is made from the other here.
# The Gray-coded counts that cross must arrive within a period of the faster one.
set axi_clock [get_clocks clk_fpga_0]
set core_clock [get_clocks -of_objects [get_pins -hierarchical -filter {NAME =~ */mmcm/CLKOUT1}]]
set_max_delay -datapath_only -from $axi_clock -to $core_clock 10.0
set_max_delay -datapath_only -from $core_clock -to $axi_clock 10.0

# The pins' registers sit in their pads, so placement cannot change their timing, and they
# have no constraint. report_datasheet gives their share of wlf,bus-delay-ps.
