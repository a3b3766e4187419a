family: coupled-line
parameters:
  {substrate: RO4003C, substrate_height: 32 mil, center: 5.8 GHz, bandwidth: 7 %, return_loss: 20 dB, order: 3, etch_tolerance: 10 µm, trials: 5}
stopbands: [{name: stop, at: 5 GHz, rejection: 10 dB}]
at_least: {min_gap_mm: 0.1}
