family: ladder
parameters:
  {response: elliptic, cutoff: 150 MHz, stopband_edge: 250 MHz, return_loss: 20 dB, order: 5, inductor_q: 150, inductor_capacitance: [0 pF, 0.2 pF]}
stopbands: [{name: stop, from: 288 MHz, to: 296 MHz, rejection: 30 dB}]
