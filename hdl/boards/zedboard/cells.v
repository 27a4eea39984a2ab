// SPDX-License-Identifier: GPL-2.0 OR MIT
// Ideal stand-ins for the vendor's cells, for lint and test.v. Leave them out of a design.

`timescale 1ns / 1ps

module BUFG (input I, output O);
	assign O = I;
endmodule

module MMCME2_BASE #(
	parameter real CLKIN1_PERIOD = 0, CLKFBOUT_MULT_F = 1, CLKOUT2_PHASE = 0,
	parameter CLKOUT1_DIVIDE = 1, CLKOUT2_DIVIDE = 1
) (
	input CLKIN1, RST, PWRDWN, CLKFBIN,
	output LOCKED, CLKFBOUT,
	output reg CLKOUT1 = 1,
	output reg CLKOUT2 = 1
);
	localparam real VCO_NS = CLKIN1_PERIOD / CLKFBOUT_MULT_F;

	assign #100 LOCKED = !RST;
	always #(VCO_NS * CLKOUT1_DIVIDE / 2) CLKOUT1 = !CLKOUT1;
	initial #(VCO_NS * CLKOUT2_DIVIDE * CLKOUT2_PHASE / 360)
		forever #(VCO_NS * CLKOUT2_DIVIDE / 2) CLKOUT2 = !CLKOUT2;
endmodule

module ODDR #(parameter DDR_CLK_EDGE = "") (input C, CE, R, S, D1, D2, output reg Q);
	reg second;

	always @(C)
		if (C)
			{Q, second} <= {D1, D2};
		else
			Q <= second;
endmodule

module IDDR #(parameter DDR_CLK_EDGE = "") (input C, CE, R, S, D, output reg Q1, Q2);
	reg first, second;

	always @(posedge C) {first, Q1, Q2} <= {D, first, second};
	always @(negedge C) second <= D;
endmodule
