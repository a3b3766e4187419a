# ladder filter of order 5, from filtersweep v0.0.0-20261225102228-25b409c9100c
# study "elliptic", point 0
# verdict: meets the spec
# measured: return loss 20.05 dB, DC to 150 MHz
# measured: lossless return loss 20.00 dB, DC to 150 MHz
# measured: insertion loss 0.245 dB, DC to 150 MHz
# measured: stop rejection 45.77 dB, 288 to 296 MHz
family: ladder
geometry:
  band: "lowpass"
  first: "shunt"
  impedance_ohm: 50
  load_impedance_ohm: 50
  inductances_nh: [
    0, 66.178785996178, 0, 53.2580972306445,
    0]
  capacitances_pf: [
    18.7572905326129, 0, 32.9612594059558, 0,
    15.1915396305605]
  trap_inductances_nh: [
    0, 0, 0, 0,
    0]
  trap_capacitances_pf: [
    0, 2.43168396707639, 0, 7.01990869671075,
    0]
  inductor_capacitance_pf: 0
  inductor_q: 150
  cutoff_ghz: 0.15
passband: {from: 0 GHz, to: 0.15 GHz, lossless_return_loss: 20 dB}
stopbands:
  - {name: "stop", from: 0.288 GHz, to: 0.296 GHz, rejection: 30 dB}
