// SPDX-License-Identifier: GPL-2.0 OR MIT
// Latches the wanted parts of the pixel bus, and packs them into words.

`default_nettype none

module wmafe_capture (
	input  wire        clk,
	input  wire        go,
	input  wire        advance,
	input  wire [12:0] tick,
	input  wire        store,

	input  wire [13:0] delay_quarters,
	input  wire [4:0]  delay_pixels,
	input  wire [15:0] strobes,
	input  wire [1:0]  width,

	input  wire [15:0] op_first,
	input  wire [15:0] op_second,

	output reg         word_valid,
	output reg  [31:0] word
);
	// A pixel's samples leave the chip some pixels later; its flag waits for them.
	reg  [30:0] earlier_store;
	wire [31:0] store_history = {earlier_store, store};

	// Three stages, as from tick to MCLK's pin, back through op_*, and into bus.
	reg        at_delay, wanted, samples_begin;
	reg [15:0] strobes_left;
	reg [15:0] bus;

	always @(posedge clk) begin
		bus <= delay_quarters[0] ? op_second : op_first;
		at_delay <= tick == delay_quarters[13:1];

		if (!go) begin
			{earlier_store, wanted, samples_begin, strobes_left} <= 0;
		end else begin
			if (advance)
				earlier_store <= store_history[30:0];
			wanted <= store_history[delay_pixels];
			samples_begin <= at_delay && wanted;
			strobes_left <= samples_begin ? strobes : strobes_left >> 1;
		end
	end

	localparam [1:0] NIBBLE = 0, BYTE = 1;

	reg  [2:0] nibbles;
	wire [3:0] next_nibbles = nibbles + (width == NIBBLE ? 4'd1 : width == BYTE ? 4'd2 : 4'd4);

	always @(posedge clk) begin
		if (!go)
			nibbles <= 0;
		else if (strobes_left[0])
			nibbles <= next_nibbles[2:0];

		word_valid <= go && strobes_left[0] && next_nibbles[3];

		// Bytes enter at the top, so that the first ends up in bits 7:0.
		if (strobes_left[0]) begin
			if (width == NIBBLE && nibbles[0])
				word[27:24] <= bus[15:12];
			else if (width == NIBBLE || width == BYTE)
				word <= {bus[15:8], word[31:8]};
			else
				word <= {bus, word[31:16]};
		end
	end
endmodule

`default_nettype wire
