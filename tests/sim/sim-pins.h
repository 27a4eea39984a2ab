/* SPDX-License-Identifier: GPL-2.0 */
/* Specifiers for the GPIOs and clocks of an emulated scanner. */
#ifndef WMAFE_SIM_PINS_H
#define WMAFE_SIM_PINS_H

#define SIM_SCK		0
#define SIM_SDI		1
#define SIM_SEN		2
#define SIM_SDO		3
#define SIM_OEB		4
#define SIM_NRESET	5
#define SIM_LINE_START	6
/* The active-low chip select of another device on the bus */
#define SIM_OTHER_CS	7

/* The parallel bus reuses the serial pins, and adds eight from SIM_DATA up. */
#define SIM_RNW		SIM_SCK
#define SIM_DNA		SIM_SDI
#define SIM_STB		SIM_SEN
#define SIM_DATA	8

#define SIM_MCLK	0
#define SIM_VSMP	1
/* Twice MCLK, for the reference port */
#define SIM_CORE	2

/* The pins of the "mechanism" node. Its switches pull theirs low. */
#define SIM_FORWARDS	0
#define SIM_MOTOR_OFF	1
#define SIM_HOME	2
#define SIM_PAPER	3

#endif
