# tapered filter of order 7, from filtersweep v0.0.0-20261225102228-25b409c9100c
# study "tapered", point 0
# verdict: meets the spec
# measured: return loss 25.34 dB, 10.7 to 12.75 GHz
# measured: lossless return loss 25.31 dB, 10.7 to 12.75 GHz
# measured: insertion loss 0.036 dB, 10.7 to 12.75 GHz
# measured: stop rejection 20.14 dB, 21.4 to 21.5 GHz in TE10, worst in TE10
# measured: others rejection 288.41 dB, at 22 GHz in TE01, TM11, worst in TE01
family: tapered
geometry:
  waveguide: "WR-75"
  width_mm: 19.05
  height_mm: 9.525
  metal: "aluminium"
  conductivity_s_per_m: 38160000
  source_height_mm: 9.525
  load_height_mm: 9.525
  widths_mm: [
    20.0333333333333, 21.0166666666667, 22, 21.1666666666667,
    20.3333333333333, 19.5, 18.6666666666667, 17.8333333333333,
    17, 17.6833333333333, 18.3666666666667]
  heights_mm: [
    7.65151511541815, 4.71985701006429, 3.09945117941619, 4.30216268013581,
    2.35331390465188, 4.96124432999765, 2, 4.38434981307844,
    2.23634963607995, 4.10842847429226, 7.13544973875985]
  lengths_mm: [
    8.31622784112868, 7.75470702166802, 3.12082601254137, 3.90622153285954,
    2.75523769697389, 3.78893971634711, 2.58236916854722, 3.65097507465572,
    2.5865898226386, 8.85578999115327, 8.67667043707467]
passband: {from: 10.7 GHz, to: 12.75 GHz, lossless_return_loss: 20 dB}
stopbands:
  - {name: "stop", from: 21.4 GHz, to: 21.5 GHz, rejection: 10 dB, modes: [TE10]}
  - {name: "others", from: 22 GHz, to: 22 GHz, modes: [TE01, TM11]}
