family: hairpin
parameters:
  substrate: RO4003C
  substrate_height: 20 mil
  center: {from: 2 GHz, to: 6 GHz, count: 20}
  bandwidth: {from: 5 %, to: 15 %, count: 10}
  return_loss: 20 dB
  order: 5
  model: closed-form
