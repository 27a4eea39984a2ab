# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/iio/adc/wlf,wm8144-compensation.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Digital compensation stage of the Wolfson WM8144-10

maintainers:
  - Wmafe maintainers <maintainers@users.noreply.wmafe.example>

description:
  After its ADC the chip applies a gain and an offset to each pixel, from its
  registers or from its CDATA pins, and marks results that are out of range.
  These properties of the chip's node say how that stage is wired.

select: false

properties:
  wlf,external-gain:
    description: Each pixel's gain comes from the CDATA pins (DEFPG clear).
    type: boolean

  wlf,external-offset:
    description: Each pixel's offset comes from the CDATA pins (DEFPO clear).
    type: boolean

  wlf,cdata-partition:
    description:
      Bits of gain, of offset and of data-valid in a CDATA word (PWP, DVMODE).
    $ref: /schemas/types.yaml#/definitions/string
    enum: [12+4, 11+5, 10+6, 11+4+dv, 10+5+dv]
    default: 12+4

  wlf,internal-data-valid:
    description: The DV pin marks the samples of the channels in use (DEFDV).
    type: boolean

  wlf,latch-output:
    description: The pixel pins change only with a DV pulse (LATCHOP).
    type: boolean

  wlf,cdata-output:
    description: The CDATA pins repeat the pixel data (CDATOUT).
    type: boolean

  wlf,bypass-compensation:
    description: Pixels skip the digital gain and offset stage (BYPASS).
    type: boolean

  wlf,orng-wired:
    description: ORNG is wired to bit 0 of the capture port.
    type: boolean

allOf:
  - if:
      anyOf:
        - required: ['wlf,external-gain']
        - required: ['wlf,external-offset']
    then:
      properties:
        wlf,cdata-output: false
        wlf,bypass-compensation: false

  - if:
      properties:
        wlf,cdata-partition:
          enum: [11+4+dv, 10+5+dv]
      required: ['wlf,cdata-partition']
    then:
      properties:
        wlf,internal-data-valid: false
        wlf,cdata-output: false
      if:
        required: [dmas]
      then:
        properties:
          wlf,latch-output: false

  - if:
      required: ['wlf,orng-wired']
    then:
      properties:
        wlf,output-format:
          const: 10-bit

additionalProperties: true
