# coax filter of order 5, from filtersweep v0.0.0-20261225102228-25b409c9100c
# study "sleeved", point 0
# verdict: meets the spec
# measured: return loss 22.01 dB, DC to 2.6 GHz
# measured: lossless return loss 22.00 dB, DC to 2.6 GHz
# measured: insertion loss 0.048 dB, DC to 2.6 GHz
# measured: stop rejection 18.77 dB, at 5 GHz
# warning: the passband starts at DC, where multipactor figures have no meaning: give passband_from or passband.from
family: coax
geometry:
  outer_diameter_mm: 7
  permittivity: 2.1
  loss_tangent: 0.0002
  filling: "low"
  impedance_ohm: 50
  inner_diameters_mm: [
    3.47265598769797, 1.27643891617646, 4.4283623082798, 1.27643891617646,
    3.47265598769797]
  port_diameter_mm: 3.04043291323789
  load_diameter_mm: 3.04043291323789
  lengths_mm: [
    7.13459919900143, 10.8703274412512, 6.83377621743505, 10.8703274412512,
    7.13459919900143]
  permittivities: [
    2.1, 1, 2.1, 1,
    2.1]
  metal: "silver"
  conductivity_s_per_m: 61730000
passband: {from: 0 GHz, to: 2.6 GHz, lossless_return_loss: 22 dB}
stopbands:
  - {name: "stop", from: 5 GHz, to: 5 GHz, rejection: 10 dB}
