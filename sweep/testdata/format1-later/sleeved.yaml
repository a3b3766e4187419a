family: coax
parameters:
  {outer_diameter: 7 mm, filling: low, permittivity: 2.1, loss_tangent: 0.0002, cutoff: 2.6 GHz, max_attenuation_at: 7 GHz, return_loss: 22 dB,
   order: 5, metal: silver}
stopbands: [{name: stop, at: 5 GHz, rejection: 10 dB}]
output: {format: arrow, compression: zstd}
