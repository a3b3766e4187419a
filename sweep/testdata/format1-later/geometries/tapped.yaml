# coupled-line filter of order 4, from filtersweep v0.1.0
# study "tapped", point 0
# verdict: meets the spec
# measured: return loss 20.02 dB, 5.5726 to 6.0366 GHz
# measured: lossless return loss 20.00 dB, 5.5726 to 6.0366 GHz
# measured: insertion loss 1.525 dB, 5.5726 to 6.0366 GHz
# measured: stop rejection 38.39 dB, at 5 GHz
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
  even_impedances_ohm: [54.8000420913442, 53.7558447616599, 54.8000420913442]
  odd_impedances_ohm: [44.5641214048972, 45.8586852146424, 44.5641214048972]
  widths_mm: [
    1.77981889677322, 1.77981889677322, 1.77981889677322, 1.77981889677322,
    1.77981889677322]
  gaps_mm: [1.01808182555729, 1.32137810753172, 1.01808182555729]
  lengths_mm: [
    7.60271232536478, 7.32406509369603, 7.4430861334133, 7.32406509369603,
    7.60271232536478]
  feed: "tapped"
  tap_mm: 5.62728644505621
passband: {from: 5.57263814548332 GHz, to: 6.03663814548332 GHz, lossless_return_loss: 20 dB}
stopbands:
  - {name: "stop", from: 5 GHz, to: 5 GHz, rejection: 10 dB}
