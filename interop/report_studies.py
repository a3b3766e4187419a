"""The studies of the report's tests."""

import json

GUIDE: str = """
family: corrugated
parameters:
  waveguide: WR-75
  height: [3 mm, 5 mm, 7 mm]
  cutoff: 12 GHz
  max_attenuation_at: [15 GHz, 16 GHz, 18 GHz]
  return_loss: 22 dB
  order: [9, 13, 17, 21]
passband: {from: 10.7 GHz, to: 11.95 GHz, return_loss: 20 dB}
stopbands: [{name: uplink, from: 13.75 GHz, to: 14.5 GHz, rejection: 50 dB}]
require: [min_gap_mm >= 1.5]
"""
NAME: str = "</script><b id=mine>&amp; λ"
LABELS: list[str] = ["<i id=mine>x</i>", '<a href="#">y</a>']
NAMED: str = f"""
name: {json.dumps(NAME)}
family: ladder
parameters: {{cutoff: 1 GHz, return_loss: 20 dB, order: [3, 5, 7]}}
points: {json.dumps([{"label": label, "inductor_q": 50 + 50 * i} for i, label in enumerate(LABELS)])}
stopbands: [{{name: upper, at: 2 GHz, rejection: 25 dB}}]
"""
DIRECTORY: str = "it's <b> $HOME"

BOARD: str = "substrate: RO4003C, substrate_height: 32 mil, metal_thickness: 0 mm, enclosure: box"
ISM_BAND: str = """
passband: {from: 2.4 GHz, to: 2.4835 GHz, return_loss: 15 dB, insertion_loss: 1.2 dB}
stopbands: [{name: below, from: 1.9 GHz, to: 2.1 GHz, rejection: 30 dB}, {name: above, at: 2.9 GHz, rejection: 30 dB}]
"""
X_BAND: str = """
passband: {from: 7.9 GHz, to: 8.4 GHz, return_loss: 20 dB, insertion_loss: 0.25 dB}
stopbands: [{name: receive, from: 7.25 GHz, to: 7.75 GHz, rejection: 30 dB}]
temperature: {from: -40 °C, to: 85 °C}
"""

# A small study of each family, with designs on both sides of its mask. Each name starts with the family's.
STUDIES: dict[str, str] = {
    # Some miss only in TE20, and some only by a spike that is a few megahertz wide.
    "corrugated": """
parameters: {waveguide: WR-75, height: [4 mm, 6 mm], transformer_sections: 2, passband_from: 10.65 GHz,
  cutoff: 12.85 GHz, return_loss: 26 dB, max_attenuation_at: [22 GHz, 24 GHz], order: [9, 11], metal: aluminium}
passband: {from: 10.7 GHz, to: 12.75 GHz, return_loss: 20 dB}
stopbands:
  - {name: second, from: 21.4 GHz, to: 25.5 GHz, rejection: 40 dB, modes: [TE10, TE20]}
  - {name: every_mode, from: 21.4 GHz, to: 25.5 GHz, modes: all}
""",
    "corrugated optimum": """
parameters: {waveguide: WR-75, order: [7, 11]}
passband: {from: 10.7 GHz, to: 11.95 GHz, return_loss: 20 dB}
stopbands: [{name: uplink, from: 13.75 GHz, to: 14.5 GHz, rejection: 50 dB}]
at_least: {min_gap_mm: 3, min_tooth_mm: 2, min_slot_mm: 2}
at_most: {max_height_mm: 15}
minimize: length_mm
""",
    # No lossy guide is matched at its cutoff, where this passband starts.
    "corrugated from cutoff": """
parameters: {waveguide: WR-75, height: 5 mm, cutoff: 12 GHz, max_attenuation_at: 16 GHz, return_loss: [18 dB, 26 dB],
  order: 9, metal: aluminium}
passband: {return_loss: 20 dB}
""",
    # With no passband given, the return loss is the design's own, and is judged without loss.
    "iris": """
parameters: {waveguide: WR-75, cutoff: 12 GHz, return_loss: 22 dB, order: [7, 15], metal: silver,
  iris_thickness: 1 mm, max_attenuation_at: 18 GHz}
stopbands: [{name: uplink, from: 13.75 GHz, to: 14.5 GHz, rejection: 30 dB}]
""",
    "tapered": """
parameters: {waveguide: WR-75, metal: aluminium, gap: 2 mm, input_width: 23.4 mm, output_width: 16.7 mm, taper: 50 %,
  length_spread: -10 %, cutoff: 15 GHz, electrical_length: 55°, return_loss: 23.2 dB, order: [13, 27]}
passband: {from: 10.7 GHz, to: 12.75 GHz, return_loss: 23 dB}
stopbands: [{name: second, from: 21.4 GHz, to: 25.5 GHz, rejection: 60 dB, modes: propagating}]
""",
    "coax": """
parameters: {outer_diameter: 10 mm, filling: low, permittivity: 2.1, loss_tangent: 0.0002, cutoff: 2.6 GHz,
  max_attenuation_at: 7 GHz, return_loss: 22 dB, order: [5, 11], metal: silver}
passband: {from: 2 GHz, to: 2.5 GHz, return_loss: 20 dB, insertion_loss: 0.15 dB}
stopbands: [{name: harmonics, from: 4.4 GHz, to: 10 GHz, rejection: 40 dB}]
""",
    # The narrower band meets its return loss at 20 °C, and misses it only in the heat and the cold.
    "post": """
parameters: {waveguide: WR-112, center: 8.146 GHz, bandwidth: [504 MHz, 540 MHz], return_loss: 23 dB, order: [6, 8],
  metal: aluminium}"""
    + X_BAND,
    "inductive-iris": """
parameters: {waveguide: WR-112, center: 8.146 GHz, bandwidth: 540 MHz, return_loss: 23 dB, order: [4, 8],
  iris_thickness: 2 mm, metal: silver}"""
    + X_BAND,
    "stepped": f"""
parameters: {{{BOARD}, low_impedance: 20 ohm, high_impedance: 100 ohm, cutoff: 2.5 GHz, return_loss: 20 dB,
  order: [3, 7], model: [closed-form, full-wave]}}
stopbands: [{{name: second, from: 4.8 GHz, to: 5 GHz, rejection: 20 dB}}]
""",
    "stub": f"""
parameters: {{{BOARD}, band: bandstop, center: 2.5 GHz, bandwidth: 80 %, return_loss: 20 dB,
  order: [3, 5]}}
stopbands: [{{name: notch, from: 2.1 GHz, to: 2.9 GHz, rejection: 20 dB}}]
""",
    "coupled-line": f"""
parameters: {{{BOARD}, center: 2.44 GHz, bandwidth: 7 %, return_loss: 20 dB, order: [2, 3]}}"""
    + ISM_BAND,
    "gap-coupled": """
parameters: {medium: ideal, center: 2.44 GHz, bandwidth: 4 %, return_loss: 20 dB, order: [2, 4]}"""
    + ISM_BAND,
    "hairpin": f"""
parameters: {{{BOARD}, center: 2.44 GHz, bandwidth: [3 %, 6 %], return_loss: 20 dB, order: 3}}"""
    + ISM_BAND,
    "interdigital": f"""
parameters: {{{BOARD}, center: 2.44 GHz, bandwidth: 6 %, return_loss: 20 dB, order: [2, 3]}}"""
    + ISM_BAND,
    "ladder": """
parameters: {band: highpass, response: elliptic, cutoff: 140 MHz, stopband_edge: 110 MHz, return_loss: 22 dB,
  order: [5, 7], inductor_q: 120, part_series: [exact, E12]}
passband: {from: 144 MHz, to: 450 MHz, return_loss: 18 dB, insertion_loss: 0.6 dB}
stopbands: [{name: broadcast, from: 1 MHz, to: 108 MHz, rejection: 45 dB}]
""",
    "resonator": """
parameters: {center: 145 MHz, bandwidth: 6 MHz, return_loss: 20 dB, order: [2, 4], inductance: 68 nH, inductor_q: 150}
stopbands: [{name: image, at: 123.6 MHz, rejection: 45 dB}]
""",
}

# Designs on both sides of a limit on the group delay: over temperature, across two passbands, and from DC in full wave.
DELAY_STUDIES: dict[str, str] = {
    "delay-post": """
family: post
parameters: {waveguide: WR-112, center: 8.146 GHz, bandwidth: [520 MHz, 700 MHz], return_loss: 23 dB, order: [5, 8],
  metal: aluminium}
passband: {from: 7.9 GHz, to: 8.4 GHz, return_loss: 20 dB, group_delay_variation: 2.5 ns}
temperature: {from: -40 °C, to: 85 °C}
""",
    "delay-notch": """
family: ladder
parameters: {band: bandstop, center: 100 MHz, bandwidth: 20 %, return_loss: 20 dB, order: [3, 7], inductor_q: 100}
at_most: {group_delay_variation_ns: 40}
""",
    "delay-board": f"""
family: stepped
parameters: {{{BOARD}, low_impedance: 20 ohm, high_impedance: 100 ohm, cutoff: 2.5 GHz, return_loss: 20 dB,
  order: [3, 7], measure: full-wave}}
passband: {{group_delay_variation: 0.1 ns}}
""",
}
