/* SPDX-License-Identifier: GPL-2.0 */
/* SANE's header, made to declare the names that its loader looks for. Include it first. */
#ifndef SANE_NAMES_H
#define SANE_NAMES_H

#define sane_init			sane_wmafe_init
#define sane_exit			sane_wmafe_exit
#define sane_get_devices		sane_wmafe_get_devices
#define sane_open			sane_wmafe_open
#define sane_close			sane_wmafe_close
#define sane_get_option_descriptor	sane_wmafe_get_option_descriptor
#define sane_control_option		sane_wmafe_control_option
#define sane_get_parameters		sane_wmafe_get_parameters
#define sane_start			sane_wmafe_start
#define sane_read			sane_wmafe_read
#define sane_cancel			sane_wmafe_cancel
#define sane_set_io_mode		sane_wmafe_set_io_mode
#define sane_get_select_fd		sane_wmafe_get_select_fd

#include <sane/sane.h>

#endif
