family: interdigital
parameters:
  {substrate: RO4003C, substrate_height: 60 mil, metal_thickness: 0 mm, center: 1.23 GHz, bandwidth: 15 %, return_loss: 20 dB, order: 2,
   via_diameter: 0.6 mm, enclosure: box}
stopbands: [{name: stop, at: 0.8 GHz, rejection: 10 dB}]
