# hairpin filter of order 3, from filtersweep v0.1.0
# study "hairpin", point 0
# verdict: meets the spec
# measured: return loss 20.12 dB, 2.3561 to 2.5269 GHz
# measured: lossless return loss 20.00 dB, 2.3561 to 2.5269 GHz
# measured: insertion loss 1.339 dB, 2.3561 to 2.5269 GHz
# measured: stop rejection 45.31 dB, at 2 GHz
family: hairpin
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
  port_width_mm: 1.77468074305313
  feed: "coupled"
  widths_mm: [0.813475245199224, 0.813475245199224, 0.813475245199224]
  gaps_mm: [0.268099076583614, 0.890394309963499, 0.890394309963499, 0.268099076583614]
  lengths_mm: [19.2160013736983, 19.1427686528462, 19.2160013736983]
  arm_spacings_mm: [1.6, 1.6, 1.6]
  neck_width_mm: 0.813475245199224
  neck_length_mm: 0.480602748926951
passband: {from: 2.3560940425895 GHz, to: 2.5268940425895 GHz, lossless_return_loss: 20 dB}
stopbands:
  - {name: "stop", from: 2 GHz, to: 2 GHz, rejection: 10 dB}
