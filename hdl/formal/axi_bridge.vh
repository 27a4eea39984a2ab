// SPDX-License-Identifier: GPL-2.0 OR MIT
// Each access gets one response, which holds until it is taken. Each write
// reaches the registers once, with its own address and data.

reg        aw_held, w_held, ar_held, b_held, r_held;
reg        b_owed, r_owed, responses, strobes;
reg [11:2] held_awaddr, taken_awaddr;
reg [31:0] held_wdata, taken_wdata, held_rdata;

always @(posedge aclk or negedge axi_resetn)
	if (!axi_resetn) begin
		{aw_held, w_held, ar_held, b_held, r_held, b_owed, r_owed, responses} <= 0;
	end else begin
		aw_held <= awvalid && !write_ready;
		w_held <= wvalid && !write_ready;
		ar_held <= arvalid && !arready;
		b_held <= bvalid && !bready;
		r_held <= rvalid && !rready;
		b_owed <= write_ready || (b_owed && !(bvalid && bready));
		r_owed <= arready || (r_owed && !(rvalid && rready));
		responses <= responses ^ (bvalid && bready);
	end

always @(posedge aclk) begin
	{held_awaddr, held_wdata, held_rdata} <= {awaddr, wdata, data};
	if (write_ready)
		{taken_awaddr, taken_wdata} <= {awaddr, wdata};
end

always @(posedge clk or negedge resetn)
	if (!resetn)
		strobes <= 0;
	else
		strobes <= strobes ^ write;

wire        delivered = strobes != responses;
wire [41:0] the_write = write_ready ? {held_awaddr, held_wdata} : {taken_awaddr, taken_wdata};
wire [5:0]  toggles = {request, request_first, request_seen, answer, answer_first, answer_seen};
wire [4:0]  fronts = toggles[5:1] ^ toggles[4:0];

always @* begin
	// What AXI asks of the master
	if (aw_held)
		assume(awvalid && awaddr == held_awaddr);
	if (w_held)
		assume(wvalid && wdata == held_wdata);
	if (ar_held)
		assume(arvalid);

	if (write_ready)
		assert(aw_held && w_held && !b_owed);
	if (arready)
		assert(ar_held && !r_owed);
	if (bvalid)
		assert(b_owed && delivered);
	if (rvalid)
		assert(r_owed);
	if (b_held)
		assert(bvalid);
	if (r_held)
		assert(rvalid && data == held_rdata);
	if (write)
		assert((write_ready || b_owed) && !delivered && {address, data} == the_write);

	`INVARIANT(waiting ? (fronts & (fronts - 1'd1)) == 0 : fronts == 0);
	`INVARIANT({1'b0, waiting} + bvalid + rvalid <= 1);
	`INVARIANT(write == (serving && writing));
	`INVARIANT(b_owed == (bvalid || (waiting && writing && !write_ready)));
	`INVARIANT(r_owed == (rvalid || (waiting && !writing && !arready)));
	`INVARIANT(delivered == (bvalid || (waiting && writing && answer == request)));
	if (serving)
		`INVARIANT(request_seen != answer);
	if (write_ready || arready)
		`INVARIANT(waiting && answer_first != request && {write_ready, arready} == {writing, !writing});
	if (waiting && writing)
		`INVARIANT({address, data} == the_write);
end

`ALONE(resets resets (resetn, axi_resetn);)
