/* SPDX-License-Identifier: GPL-2.0 */
/* The GPIOs of the bridge, for device trees too. */
#ifndef WMAFE_COSIM_PINS_H
#define WMAFE_COSIM_PINS_H

#define COSIM_SCK		0
#define COSIM_SDI		1
#define COSIM_SEN		2
#define COSIM_LAMP		3
/* Inputs; the last two can interrupt. */
#define COSIM_SDO		4
#define COSIM_LINE_START	5
#define COSIM_PORT_IRQ		6
#define COSIM_PINS		7

#endif
