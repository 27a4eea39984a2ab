#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The reference port's core, between pin models of the chips and sensors.
exec "$ROOT/hdl/bench/run"
