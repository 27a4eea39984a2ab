#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The reference port's proofs. "make hdl" also sees them fail on broken cores.
exec "$ROOT/hdl/formal/prove" core
