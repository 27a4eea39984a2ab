# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What a refill costs the reader, and the highest rate in libiio's default refills.
pair default | guest refills
