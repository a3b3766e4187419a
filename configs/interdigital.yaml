# An interdigital band-pass in microstrip, for the 1.16 to 1.3 GHz band of satellite navigation.
#   filtersweep check study.yaml        counts the points and estimates the time
#   filtersweep run study.yaml          writes a row for each to results/interdigital
#   filtersweep families interdigital   lists every parameter and column
name: interdigital
family: interdigital

# Each parameter is a value, a list or a range. Every combination is a point.
parameters:
  substrate: RO4003C                # or permittivity and loss_tangent
  substrate_height: 60 mil
  center: 1.23 GHz                  # or lower_edge and upper_edge
  bandwidth: 15 %                   # or a frequency; these filters suit 5 to 30 %
  return_loss: 20 dB                # or ripple
  order: [3, 4]                     # or auto: the lowest that meets the bands below
  via_diameter: 0.6 mm              # by default half of the resonators' width
  enclosure: box                    # or open, which radiates
  # model: closed-form              # milliseconds a point, roughly; full wave takes about a second
  # feed: coupled                   # tapped unless given
  # resonator_impedance: 60 ohm     # wider strips lose less, and need finer gaps
  # medium: stripline               # substrate_height is then from ground to ground

# What the filter must pass. The design above has margin over it, in band and in return loss.
passband: {from: 1.16 GHz, to: 1.3 GHz, return_loss: 15 dB, insertion_loss: 2 dB}

# Each adds a column, here below_rejection_db and above_rejection_db.
stopbands:
  - {name: below, from: 0.7 GHz, to: 0.9 GHz, rejection: 25 dB}
  - {name: above, from: 1.55 GHz, to: 1.61 GHz, rejection: 25 dB}

# What the board house can etch.
at_least: {min_gap_mm: 0.15, min_width_mm: 0.15}
