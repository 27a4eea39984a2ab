// SPDX-License-Identifier: GPL-2.0 OR MIT
// From an opening, the stream's nth word is the nth that was written, for any n,
// and the stream keeps AXI's rules.

localparam DEPTH = 1 << ORDER;

(* anyconst *) reg [ORDER:0] watched;
reg [WIDTH-1:0] watched_data, stalled_data;
reg [ORDER:0]   put, taken;
reg             was_stalled, was_waiting;

always @(posedge clk or negedge resetn)
	if (!resetn)
		put <= 0;
	else
		put <= put + write;

always @(posedge clk)
	if (write && put == watched)
		watched_data <= write_data;

always @(posedge aclk or negedge axi_resetn)
	if (!axi_resetn) begin
		{taken, was_stalled, was_waiting, stalled_data} <= 0;
	end else begin
		taken <= stream_resetn ? taken + (tvalid && tready) : put;
		was_stalled <= tvalid && !tready;
		was_waiting <= stream_resetn && !tvalid && gray(taken) != writes_seen;
		stalled_data <= tdata;
	end

function [ORDER:0] binary(input [ORDER:0] code);
	integer i;
	for (i = 0; i <= ORDER; i = i + 1)
		binary[i] = ^(code >> i);
endfunction

// How far each copy of a count is ahead of the oldest
wire [ORDER:0] oldest = binary(reads_seen);
wire [ORDER:0] to_reads_first = binary(reads_first) - oldest;
wire [ORDER:0] to_reads = reads - oldest;
wire [ORDER:0] to_writes_seen = binary(writes_seen) - oldest;
wire [ORDER:0] to_writes_first = binary(writes_first) - oldest;
wire [ORDER:0] to_writes = writes - oldest;
wire [ORDER:0] to_watched = watched - oldest;
wire [ORDER:0] on_offer = reads - tvalid;

wire [5:0] opening = {open, open_first, open_seen, stream_resetn, opened_first, opened};
wire [4:0] fronts = opening[5:1] ^ opening[4:0];

always @* begin
	if (write)
		`EXPECT(writable && !full);

	if (tvalid)
		assert(stream_resetn && taken != put);
	if (tvalid && taken == watched)
		assert(tdata == watched_data);
	if (writable)
		assert(stream_resetn);
	if (stream_resetn && was_stalled)
		assert(tvalid && tdata == stalled_data);
	if (stream_resetn && was_waiting)
		assert(tvalid);
	if (closed)
		assert(!stream_resetn);

	`INVARIANT(put == writes && writes_gray == gray(writes) && reads_gray == gray(reads));
	`INVARIANT(to_reads_first <= to_reads && to_reads <= to_writes_seen);
	`INVARIANT(to_writes_seen <= to_writes_first && to_writes_first <= to_writes);
	`INVARIANT(to_writes <= DEPTH);
	`INVARIANT((fronts & (fronts - 1'd1)) == 0);
	if (open && !opened)
		`INVARIANT(to_writes == 0);
	if (closed)
		`INVARIANT(at_rest);
	if (stream_resetn)
		`INVARIANT(taken == on_offer);
	if (to_watched >= to_reads && to_watched < to_writes)
		`INVARIANT(words[watched[ORDER-1:0]] == watched_data);
end

`ALONE(resets resets (resetn, axi_resetn);)
