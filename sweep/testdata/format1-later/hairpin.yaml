family: hairpin
parameters:
  {substrate: RO4003C, substrate_height: 32 mil, center: 2.44 GHz, bandwidth: 7 %, return_loss: 20 dB, order: 3, feed: [coupled, tapped],
   model: closed-form}
stopbands: [{name: stop, at: 2 GHz, rejection: 10 dB}]
