# A hairpin band-pass in microstrip, for the 2.4 to 2.4835 GHz band.
#   filtersweep check study.yaml   counts the points and estimates the time
#   filtersweep run study.yaml     writes a row for each to results/hairpin
#   filtersweep families hairpin   lists every parameter and column
name: hairpin
family: hairpin

# Each parameter is a value, a list or a range. Every combination is a point.
parameters:
  substrate: RO4003C                # or permittivity and loss_tangent
  substrate_height: 32 mil
  center: 2.44 GHz                  # or lower_edge and upper_edge
  bandwidth: [6 %, 7 %]             # or a frequency; hairpins suit 5 to 20 %
  return_loss: 20 dB                # or ripple
  order: 3                          # or auto: the lowest that meets the bands below
  enclosure: box                    # or open, which radiates
  # model: closed-form              # milliseconds a point, roughly; full wave takes about a second
  # feed: coupled                   # tapped unless given
  # resonator_impedance: 60 ohm     # wider strips lose less, and need finer gaps
  # arm_spacing: 2 mm
  # medium: stripline               # substrate_height is then from ground to ground

# What the filter must pass. The design above has margin over it, in band and in return loss.
passband: {from: 2.4 GHz, to: 2.4835 GHz, return_loss: 15 dB, insertion_loss: 3 dB}

# Each adds a column, here below_rejection_db and above_rejection_db.
stopbands:
  - {name: below, from: 1.7 GHz, to: 1.99 GHz, rejection: 25 dB}
  - {name: above, from: 2.9 GHz, to: 3.1 GHz, rejection: 25 dB}

# What the board house can etch.
at_least: {min_gap_mm: 0.15, min_width_mm: 0.15}
