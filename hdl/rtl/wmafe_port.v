// SPDX-License-Identifier: GPL-2.0 OR MIT
// The reference port: it clocks a line sensor and a Wolfson front end, streams
// the pixels, and steps a motor. Documentation/iio/wmafe/port-core.rst gives its
// ports, registers and tables.

`default_nettype none

module wmafe_port #(
	parameter FIFO_ORDER = 10,	// 2 or more
	parameter WRAPPER_TICKS = 0
) (
	input  wire        aclk,
	input  wire        aresetn,

	// verilator lint_off UNUSED
	input  wire [11:0] s_axi_awaddr,
	input  wire [11:0] s_axi_araddr,
	// verilator lint_on UNUSED
	input  wire        s_axi_awvalid,
	output wire        s_axi_awready,
	input  wire [31:0] s_axi_wdata,
	input  wire        s_axi_wvalid,
	output wire        s_axi_wready,
	output wire [1:0]  s_axi_bresp,
	output wire        s_axi_bvalid,
	input  wire        s_axi_bready,
	input  wire        s_axi_arvalid,
	output wire        s_axi_arready,
	output wire [31:0] s_axi_rdata,
	output wire [1:0]  s_axi_rresp,
	output wire        s_axi_rvalid,
	input  wire        s_axi_rready,

	output wire        m_axis_resetn,
	output wire [31:0] m_axis_tdata,
	output wire        m_axis_tlast,
	output wire        m_axis_tvalid,
	input  wire        m_axis_tready,

	input  wire        clk,
	output reg         irq,
	output wire        mclk,
	output wire [1:0]  vsmp,
	output wire [1:0]  rsmp,
	input  wire [15:0] op_first,
	input  wire [15:0] op_second,
	output wire [7:0]  sensor,
	output wire [2:0]  led,
	output wire        line_start,
	output wire        step
);
	localparam [1:0] OKAY = 0;

	// Both domains enter reset together, and each leaves it on its own clock.
	wire axi_resetn, resetn;
	// verilator lint_off UNUSED
	wire axi_resetn_first, resetn_first;
	// verilator lint_on UNUSED

	wmafe_sync axi_reset (
		.clk(aclk), .resetn(aresetn), .in(1'b1), .first(axi_resetn_first), .out(axi_resetn)
	);
	wmafe_sync core_reset (
		.clk(clk), .resetn(aresetn), .in(1'b1), .first(resetn_first), .out(resetn)
	);

	wire [11:2] address;
	wire [31:0] data, read_data;
	wire        write;

	assign s_axi_wready = s_axi_awready;
	assign s_axi_rdata = data;
	assign s_axi_bresp = OKAY;
	assign s_axi_rresp = OKAY;

	wmafe_axi_bridge bridge (
		.aclk(aclk), .axi_resetn(axi_resetn),
		.awaddr(s_axi_awaddr[11:2]), .awvalid(s_axi_awvalid),
		.wdata(s_axi_wdata), .wvalid(s_axi_wvalid), .write_ready(s_axi_awready),
		.bvalid(s_axi_bvalid), .bready(s_axi_bready),
		.araddr(s_axi_araddr[11:2]), .arvalid(s_axi_arvalid), .arready(s_axi_arready),
		.rvalid(s_axi_rvalid), .rready(s_axi_rready),
		.address(address), .data(data),
		.clk(clk), .resetn(resetn), .write(write), .read_data(read_data)
	);

	wire        run, pad, irq_enable, dark, busy, overflow;
	wire        legacy, rsmp_as_vsmp, ramp, mark_packets, write_pattern, write_segment;
	wire        step_enable, step_locked;
	wire [1:0]  width;
	wire [4:0]  delay_pixels;
	wire [7:0]  loop_segment, idle_pins, shutter_width;
	wire [11:0] last_mclk;
	wire [13:0] delay_quarters;
	wire [15:0] strobes, step_last_tick, step_rate;
	wire [23:0] shutter_last, packet_last, step_limit, step_count;
	wire [30:0] step_period;
	wire [63:0] stored;

	wmafe_registers #(.FIFO_ORDER(FIFO_ORDER), .WRAPPER_TICKS(WRAPPER_TICKS)) registers (
		.clk(clk), .resetn(resetn),
		.address(address), .write(write), .data(data), .read_data(read_data),
		.busy(busy), .overflow(overflow), .stored(stored), .step_count(step_count),
		.run(run), .pad(pad), .irq_enable(irq_enable), .dark(dark),
		.last_mclk(last_mclk), .legacy(legacy), .rsmp_as_vsmp(rsmp_as_vsmp),
		.loop_segment(loop_segment), .idle_pins(idle_pins),
		.shutter_last(shutter_last), .shutter_width(shutter_width),
		.delay_quarters(delay_quarters), .delay_pixels(delay_pixels),
		.strobes(strobes), .width(width), .ramp(ramp),
		.packet_last(packet_last), .mark_packets(mark_packets),
		.write_pattern(write_pattern), .write_segment(write_segment),
		.step_enable(step_enable), .step_locked(step_locked), .step_last_tick(step_last_tick),
		.step_rate(step_rate), .step_period(step_period), .step_limit(step_limit)
	);

	// A capture starts only from rest, however quickly RUN is cleared and set.
	reg  active, go;
	wire running, fifo_writable, fifo_closed;
	wire start = run && !busy;

	assign busy = active || running || !fifo_closed;

	always @(posedge clk or negedge resetn)
		if (!resetn) begin
			{active, go, irq} <= 0;
		end else begin
			active <= start || (active && run);
			go <= active && run && fifo_writable;
			irq <= overflow && irq_enable;
		end

	wire        advance, move, store, segment_rsmp, pattern_rsmp;
	wire [12:0] tick;

	wmafe_timing timing (
		.clk(clk), .resetn(resetn), .go(go),
		.last_mclk(last_mclk), .legacy(legacy), .rsmp_as_vsmp(rsmp_as_vsmp),
		.segment_rsmp(segment_rsmp), .pattern_rsmp(pattern_rsmp),
		.running(running), .advance(advance), .tick(tick),
		.mclk(mclk), .vsmp(vsmp), .rsmp(rsmp)
	);

	wmafe_sequencer sequencer (
		.clk(clk), .resetn(resetn), .running(running), .advance(advance), .tick(tick),
		.write_pattern(write_pattern), .write_segment(write_segment),
		.write_index(address[9:2]), .write_data(data),
		.loop_segment(loop_segment), .idle_pins(idle_pins),
		.shutter_last(shutter_last), .shutter_width(shutter_width), .dark(dark),
		.move(move), .store(store), .segment_rsmp(segment_rsmp), .pattern_rsmp(pattern_rsmp),
		.sensor(sensor), .led(led), .line_start(line_start)
	);

	wire        word_valid;
	wire [31:0] word;

	wmafe_capture capture (
		.clk(clk), .go(go), .advance(advance), .tick(tick), .store(store),
		.delay_quarters(delay_quarters), .delay_pixels(delay_pixels),
		.strobes(strobes), .width(width), .op_first(op_first), .op_second(op_second),
		.word_valid(word_valid), .word(word)
	);

	wire        fifo_full, fifo_write, fifo_last;
	wire [31:0] fifo_data;

	wmafe_store storage (
		.clk(clk), .resetn(resetn), .start(start), .go(go),
		.word_valid(word_valid), .word(word), .ramp(ramp), .ramp_low_first(width[1]),
		.packet_last(packet_last), .mark_packets(mark_packets), .pad(pad),
		.full(fifo_full), .write(fifo_write), .write_data(fifo_data), .write_last(fifo_last),
		.overflow(overflow), .stored(stored)
	);

	wmafe_fifo #(.ORDER(FIFO_ORDER), .WIDTH(33)) fifo (
		.clk(clk), .resetn(resetn), .want_open(active), .writable(fifo_writable),
		.closed(fifo_closed), .full(fifo_full),
		.write(fifo_write), .write_data({fifo_last, fifo_data}),
		.aclk(aclk), .axi_resetn(axi_resetn), .stream_resetn(m_axis_resetn),
		.tvalid(m_axis_tvalid), .tready(m_axis_tready), .tdata({m_axis_tlast, m_axis_tdata})
	);

	reg beat;

	always @(posedge clk)
		beat <= step_locked ? running && tick == 0 && move && !overflow : tick[0];

	wmafe_stepper stepper (
		.clk(clk), .resetn(resetn), .enable(step_enable), .beat(beat),
		.rate(step_rate), .period(step_period), .last_tick(step_last_tick),
		.limit(step_limit), .count(step_count), .step(step)
	);

`ifdef FORMAL
`include "port.vh"
`endif
endmodule

`default_nettype wire
