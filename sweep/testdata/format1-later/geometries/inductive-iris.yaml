# inductive-iris filter of order 3, from filtersweep v0.0.0-20261225102228-25b409c9100c
# study "inductive-iris", point 0
# verdict: meets the spec
# measured: return loss 23.03 dB, 7.9927 to 8.4127 GHz
# measured: lossless return loss 23.00 dB, 7.9927 to 8.4127 GHz
# measured: insertion loss 0.070 dB, 7.9927 to 8.4127 GHz
# measured: delay variation 0.451 ns, 7.9927 to 8.4127 GHz
# measured: stop rejection 25.48 dB, 7.25 to 7.5 GHz
# warning: the design has no margin in passband.return_loss, so almost any error fails it: design for more return_loss than passband.return_loss asks, over a wider band
family: inductive-iris
geometry:
  waveguide: "WR-112"
  width_mm: 28.4988
  height_mm: 12.6238
  cutter_radius_mm: 0
  widths_mm: [
    15.2434206458607, 28.4988, 10.7750497119279, 28.4988,
    10.7750497119279, 28.4988, 15.2434206458607]
  lengths_mm: [
    2, 18.2864083307434, 2, 20.3826085756963,
    2, 18.2864083307434, 2]
  metal: "silver"
  conductivity_s_per_m: 61730000
  width_tolerance_mm: 0.02
  trials: 5
passband: {from: 7.99268858362915 GHz, to: 8.41268858362915 GHz, lossless_return_loss: 23 dB, group_delay_variation: report}
stopbands:
  - {name: "stop", from: 7.25 GHz, to: 7.5 GHz, rejection: 10 dB}
