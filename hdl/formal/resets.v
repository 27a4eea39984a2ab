// SPDX-License-Identifier: GPL-2.0 OR MIT
// What a proof may take for granted of resets. It starts in reset, and may be
// reset again at any time. Two resets begin together, and end when they like.

module resets (
	input wire one,
	input wire other
);
	reg started = 0, was_one, was_other;

	always @($global_clock)
		{started, was_one, was_other} <= {1'b1, one, other};

	always @*
		if (!started || (was_one && !one) || (was_other && !other))
			assume(!one && !other);
endmodule
