# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The suites on faults and misuse, whole, on the debug kernel. "make test" runs
# them on the quick one, and only the sample of "sanitized" on this.

unset WMAFE_SUITES
"$ROOT/tests/run" -v -g -k debug faults power random-trees readers stress kunit |
	sed 's/^    //; s/^0 passed, [1-9].*/not ok - the suites run/'
