// SPDX-License-Identifier: GPL-2.0 OR MIT
// A FIFO from the core's clock to an AXI4-Stream. It is opened for a capture.
// Once closed, it empties by reading on with the stream in reset: clearing the
// pointers instead would let the other side see them jump.

`default_nettype none

module wmafe_fifo #(
	parameter ORDER = 10,
	parameter WIDTH = 33
) (
	input  wire             clk,
	input  wire             resetn,
	input  wire             want_open,
	output wire             writable,	// both sides are open
	output reg              closed,		// both are closed, and it is empty
	output wire             full,
	input  wire             write,		// only if writable and not full
	input  wire [WIDTH-1:0] write_data,

	input  wire             aclk,
	input  wire             axi_resetn,
	output reg              stream_resetn,
	output reg              tvalid,
	input  wire             tready,
	output reg  [WIDTH-1:0] tdata
);
	function [ORDER:0] gray(input [ORDER:0] count);
		gray = count ^ (count >> 1);
	endfunction

	reg  [WIDTH-1:0] words[0:(1 << ORDER) - 1];
	reg  [ORDER:0]   writes, writes_gray, reads, reads_gray;
	wire [ORDER:0]   writes_seen, reads_seen;
	reg              open;
	wire             open_seen, opened;
	// verilator lint_off UNUSED
	wire [ORDER:0]   writes_first, reads_first;
	wire             open_first, opened_first;
	// verilator lint_on UNUSED

	wmafe_sync #(.WIDTH(ORDER + 2)) to_reader (
		.clk(aclk), .resetn(axi_resetn), .in({open, writes_gray}),
		.first({open_first, writes_first}), .out({open_seen, writes_seen})
	);
	wmafe_sync #(.WIDTH(ORDER + 2)) to_writer (
		.clk(clk), .resetn(resetn), .in({stream_resetn, reads_gray}),
		.first({opened_first, reads_first}), .out({opened, reads_seen})
	);

	// The writer

	wire at_rest = !open && !opened && writes_gray == reads_seen;

	assign writable = open && opened;
	// A lap apart, Gray counts differ in just their top two bits.
	assign full = writes_gray == {~reads_seen[ORDER:ORDER-1], reads_seen[ORDER-2:0]};

	always @(posedge clk or negedge resetn)
		if (!resetn) begin
			{open, writes, writes_gray} <= 0;
			closed <= 1;
		end else begin
			if (at_rest || writable)
				open <= want_open;
			closed <= at_rest && !want_open;

			if (write) begin
				writes <= writes + 1'd1;
				writes_gray <= gray(writes + 1'd1);
			end
		end

	always @(posedge clk)
		if (write)
			words[writes[ORDER-1:0]] <= write_data;

	// The reader

	wire stalled = tvalid && !tready;
	wire read = reads_gray != writes_seen && !stalled;

	always @(posedge aclk or negedge axi_resetn)
		if (!axi_resetn) begin
			{stream_resetn, tvalid, reads, reads_gray} <= 0;
		end else begin
			stream_resetn <= open_seen;
			tvalid <= open_seen && (read || stalled);

			if (read) begin
				reads <= reads + 1'd1;
				reads_gray <= gray(reads + 1'd1);
			end
		end

	always @(posedge aclk)
		if (read)
			tdata <= words[reads[ORDER-1:0]];

`ifdef FORMAL
`include "fifo.vh"
`endif
endmodule

`default_nettype wire
