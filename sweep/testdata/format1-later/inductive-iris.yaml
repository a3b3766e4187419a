family: inductive-iris
parameters:
  {waveguide: WR-112, iris_thickness: 2 mm, cutter_radius: [0 mm, 3 mm], center: 8.2 GHz, bandwidth: 420 MHz, return_loss: 23 dB, order: 3,
   metal: silver, width_tolerance: 20 µm, trials: 5}
passband: {group_delay_variation: report}
stopbands: [{name: stop, from: 7.25 GHz, to: 7.5 GHz, rejection: 10 dB}]
