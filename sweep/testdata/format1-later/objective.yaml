family: corrugated
parameters: {waveguide: WR-75, order: 7, metal: silver, expansion: 23 ppm/K}
passband: {from: 10.7 GHz, to: 11.7 GHz, return_loss: [20 dB, 23 dB]}
stopbands: [{name: stop, from: 14 GHz, to: 14.5 GHz, rejection: 25 dB}]
temperature: {from: -40 °C, to: 85 °C}
at_least: {min_gap_mm: 1.5}
at_most: {max_height_mm: 14}
minimize: length_mm
