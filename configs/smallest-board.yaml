# The smallest band-pass for 2.4 to 2.4835 GHz that a board house can etch, over topologies and substrates.
# A dataset holds one family, so run the study for each, and compare the results:
#   filtersweep run configs/smallest-board.yaml --out results/interdigital --set via_diameter=0.3mm
#   filtersweep run configs/smallest-board.yaml --out results/hairpin --set family=hairpin
#   filtersweep run configs/smallest-board.yaml --out results/coupled-line --set family=coupled-line
#   filtersweep best results/interdigital results/hairpin results/coupled-line --minimize area_mm2 --by substrate
# The smallest design has no margin, and few boards would pass. Ask for a yield over the laminate's spread:
#   filtersweep refine results/interdigital --where 'substrate == "FR-4"' --out results/margin \
#       --set permittivity_tolerance=4.5% --set etch_tolerance=20um --set at_least.yield_pct=90
# The closed forms choose in seconds. Then tune the one that you will order in full wave:
#   filtersweep refine results/margin --where meets_spec --set model=full-wave --out results/chosen
#   filtersweep export results/chosen --point 0 --to filter.kicad_mod --to filter.zip
name: smallest-board
family: interdigital

parameters:
  substrate: [FR-4, RO4003C, RO3010]
  substrate_height: 0.8 mm
  order: [2, 3]
  feed: tapped
  model: closed-form

passband: {from: 2.4 GHz, to: 2.4835 GHz, return_loss: 15 dB, insertion_loss: 4 dB}
stopbands:
  - {name: below, from: 1.7 GHz, to: 1.99 GHz, rejection: 20 dB}
  - {name: above, from: 3 GHz, to: 3.3 GHz, rejection: 20 dB}

at_least: {min_gap_mm: 0.15, min_width_mm: 0.15}
minimize: area_mm2
