# interdigital filter of order 2, from filtersweep v0.1.0
# study "interdigital", point 0
# verdict: meets the spec
# measured: return loss 20.44 dB, 1.1412 to 1.3257 GHz
# measured: lossless return loss 20.28 dB, 1.1412 to 1.3257 GHz
# measured: insertion loss 0.240 dB, 1.1412 to 1.3257 GHz
# measured: stop rejection 19.71 dB, at 800 MHz
family: interdigital
geometry:
  medium: "microstrip"
  substrate: "RO4003C"
  permittivity: 3.55
  loss_tangent: 0.0027
  substrate_height_mm: 1.524
  metal_thickness_mm: 0
  metal: "copper"
  conductivity_s_per_m: 58130000
  impedance_ohm: 50
  enclosure: "box"
  box_clearance_mm: 7.62
  box_height_mm: 9.144
  model: "full-wave"
  measure: "full-wave"
  port_width_mm: 3.40791695903065
  feed: "tapped"
  widths_mm: [1.52136657391904, 1.52136657391904]
  gaps_mm: [1.11554283709726]
  lengths_mm: [38.6352178733656, 38.6352178733656]
  via_diameter_mm: 0.6
  tap_mm: 8.4104700370121
  neck_width_mm: 3.40791695903065
  neck_length_mm: 0
passband: {from: 1.14120452388809 GHz, to: 1.32570452388809 GHz, lossless_return_loss: 20 dB}
stopbands:
  - {name: "stop", from: 0.8 GHz, to: 0.8 GHz, rejection: 10 dB}
