# coupled-line filter of order 3, from filtersweep v0.0.0-20261225102228-25b409c9100c
# study "coupled-line", point 0
# verdict: meets the spec
# measured: return loss 20.34 dB, 5.6006 to 6.0066 GHz
# measured: lossless return loss 20.00 dB, 5.6006 to 6.0066 GHz
# measured: insertion loss 0.978 dB, 5.6006 to 6.0066 GHz
# measured: stop rejection 31.29 dB, at 5 GHz
# measured: min_gap_mm 0.190 mm
# warning: the design has no margin in passband.return_loss, so almost any error fails it: design for more return_loss than passband.return_loss asks, over a wider band
family: coupled-line
geometry:
  medium: "microstrip"
  substrate: "RO4003C"
  permittivity: 3.55
  loss_tangent: 0.0027
  substrate_height_mm: 0.8128
  metal_thickness_mm: 0.035
  metal: "copper"
  conductivity_s_per_m: 58130000
  impedance_ohm: 50
  enclosure: "open"
  model: "closed-form"
  measure: "closed-form"
  port_width_mm: 1.77981889677322
  even_impedances_ohm: [74.2086707258761, 56.0032932475469, 56.0032932475469, 74.2086707258761]
  odd_impedances_ohm: [38.702985585464, 45.3421776600202, 45.3421776600202, 38.702985585464]
  widths_mm: [1.31289096862236, 1.72269734552548, 1.72269734552548, 1.31289096862236]
  gaps_mm: [0.189863003382838, 1.00611258903221, 1.00611258903221, 0.189863003382838]
  lengths_mm: [7.50368785015228, 7.35522456730728, 7.35522456730728, 7.50368785015228]
  etch_tolerance_mm: 0.01
  trials: 5
passband: {from: 5.60055141271274 GHz, to: 6.00655141271274 GHz, lossless_return_loss: 20 dB}
stopbands:
  - {name: "stop", from: 5 GHz, to: 5 GHz, rejection: 10 dB}
at_least: {min_gap_mm: 0.1}
