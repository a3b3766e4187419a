family: tapered
parameters:
  {waveguide: WR-75, gap: 2 mm, input_width: 22 mm, output_width: 17 mm, length_spread: -10 %, cutoff: 15 GHz, electrical_length: 53°,
   return_loss: 20 dB, order: 7}
passband: {from: 10.7 GHz, to: 12.75 GHz}
stopbands: [{name: stop, from: 21.4 GHz, to: 21.5 GHz, rejection: 10 dB, modes: [TE10]}, {name: others, at: 22 GHz, modes: [TE01, TM11]}]
