// SPDX-License-Identifier: GPL-2.0 OR MIT
// Spreads a number of steps evenly over a number of beats, up to a limit. The
// limit stops the motor even if the processor hangs.

`default_nettype none

module wmafe_stepper (
	input  wire        clk,
	input  wire        resetn,
	input  wire        enable,
	input  wire        beat,	// never in two cycles running
	input  wire [15:0] rate,
	input  wire [30:0] period,
	input  wire [15:0] last_tick,
	input  wire [23:0] limit,
	output reg  [23:0] count,
	output reg         step
);
	// A beat earns the rate and a step costs the period. They share one adder.
	reg [31:0] credit;
	reg        due;
	reg [15:0] ticks_left;

	always @(posedge clk)
		if (!enable) begin
			{credit, due} <= 0;
		end else begin
			due <= beat && !credit[31];
			if (beat || due)
				credit <= credit + (due ? ~{1'b0, period} : {16'd0, rate}) + {31'd0, due};
		end

	always @(posedge clk or negedge resetn)
		if (!resetn) begin
			{step, count} <= 0;
		end else if (step) begin
			step <= ticks_left != 0;
		end else if (enable && due && count != limit) begin
			step <= 1;
			count <= count + 1'd1;
		end

	always @(posedge clk)
		ticks_left <= step ? ticks_left - 1'd1 : last_tick;

`ifdef FORMAL
`include "stepper.vh"
`endif
endmodule

`default_nettype wire
