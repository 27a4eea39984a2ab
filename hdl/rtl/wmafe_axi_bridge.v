// SPDX-License-Identifier: GPL-2.0 OR MIT
// Carries AXI4-Lite accesses into the core's clock domain, one at a time.
// Only a toggle crosses each way; the address and data rest meanwhile.

`default_nettype none

module wmafe_axi_bridge (
	input  wire        aclk,
	input  wire        axi_resetn,
	input  wire [11:2] awaddr,
	input  wire        awvalid,
	input  wire [31:0] wdata,
	input  wire        wvalid,
	output reg         write_ready,	// AWREADY and WREADY
	output reg         bvalid,
	input  wire        bready,
	input  wire [11:2] araddr,
	input  wire        arvalid,
	output reg         arready,
	output reg         rvalid,
	input  wire        rready,
	output reg  [11:2] address,
	output reg  [31:0] data,	// to be written, and then RDATA

	input  wire        clk,
	input  wire        resetn,
	output reg         write,	// for one cycle
	input  wire [31:0] read_data
);
	reg        request, answer;
	reg        waiting, writing;
	reg [31:0] result;
	wire       request_seen, answer_seen;
	// verilator lint_off UNUSED
	wire       request_first, answer_first;
	// verilator lint_on UNUSED

	wmafe_sync request_sync (
		.clk(clk), .resetn(resetn), .in(request), .first(request_first), .out(request_seen)
	);
	wmafe_sync answer_sync (
		.clk(aclk), .resetn(axi_resetn), .in(answer), .first(answer_first), .out(answer_seen)
	);

	wire idle = !waiting && !bvalid && !rvalid;
	wire answered = waiting && answer_seen == request;
	// When both wait they take turns, so that neither starves.
	wire take_write = idle && awvalid && wvalid && !(arvalid && writing);
	wire take_read = idle && arvalid && !take_write;

	always @(posedge aclk or negedge axi_resetn)
		if (!axi_resetn) begin
			{write_ready, arready, bvalid, rvalid} <= 0;
			{request, waiting, writing} <= 0;
		end else begin
			write_ready <= take_write;
			arready <= take_read;
			bvalid <= bvalid ? !bready : answered && writing;
			rvalid <= rvalid ? !rready : answered && !writing;

			if (take_write || take_read) begin
				request <= !request;
				waiting <= 1;
				writing <= take_write;
			end else if (answered) begin
				waiting <= 0;
			end
		end

	always @(posedge aclk) begin
		if (idle)
			address <= take_write ? awaddr : araddr;
		if (idle || answered)
			data <= idle ? wdata : result;
	end

	reg  serving;
	wire asked = request_seen != answer && !serving;

	always @(posedge clk or negedge resetn)
		if (!resetn) begin
			{serving, write, answer} <= 0;
		end else begin
			serving <= asked;
			write <= asked && writing;
			answer <= answer ^ serving;
		end

	always @(posedge clk)
		if (asked)
			result <= read_data;

`ifdef FORMAL
`include "axi_bridge.vh"
`endif
endmodule

`default_nettype wire
