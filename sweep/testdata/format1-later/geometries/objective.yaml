# corrugated filter of order 7, from filtersweep v0.0.0-20261225102228-25b409c9100c
# study "objective", point 0
# verdict: meets the spec
# measured: return loss 23.09 dB, 10.7 to 11.7 GHz
# measured: insertion loss 0.042 dB, 10.7 to 11.7 GHz
# measured: stop rejection 28.09 dB, 14 to 14.5 GHz
# measured: min_gap_mm 1.500 mm
# measured: max_height_mm 14.000 mm
family: corrugated
geometry:
  waveguide: "WR-75"
  width_mm: 19.05
  height_mm: 9.525
  symmetry: "symmetric"
  metal: "silver"
  conductivity_s_per_m: 61730000
  source_height_mm: 9.525
  load_height_mm: 9.525
  heights_mm: [
    2.97628760024516, 14, 13.8613819801987, 1.5,
    13.8613819801987, 14, 2.97628760024516]
  lengths_mm: [
    0.95, 1.6, 0.95, 0.95,
    0.95, 1.6, 0.95]
  cutter_radius_mm: 0
  edge_radius_mm: 0
  expansion_ppm_per_k: 23
passband: {from: 10.7 GHz, to: 11.7 GHz, return_loss: 20 dB}
stopbands:
  - {name: "stop", from: 14 GHz, to: 14.5 GHz, rejection: 25 dB}
temperature: {from: -40 degC, to: 85 degC}
at_least: {min_gap_mm: 1.5}
at_most: {max_height_mm: 14}
