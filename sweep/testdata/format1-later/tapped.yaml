family: coupled-line
parameters: {substrate: RO4003C, substrate_height: 32 mil, center: 5.8 GHz, bandwidth: 8 %, return_loss: 20 dB, order: 4, feed: tapped}
stopbands: [{name: stop, at: 5 GHz, rejection: 10 dB}]
