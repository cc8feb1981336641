# An example register with invented equipment. Replace it with your own, then run:
#
#   reliefcheck check register.yaml --pdf report.pdf
#
# Only `tag` is required. Leave out what you do not know: those verdicts read `incomplete`,
# and `reliefcheck missing` lists what to collect next.
# Give every quantity its unit, in SI or US customary. A pressure level says gauge or absolute: barg, bara, psig, psia.

site: Example plant

devices:
  - tag: PSV-101
    description: Fuel gas drum
    plant_unit: Utilities
    type: conventional          # or bellows, pilot, modulating-pilot, remote-sense-pilot, thermal, rupture-disk
    size: 2J3                   # inlet size, orifice letter, outlet size
    protects: D-101
    set_pressure: 9.5 barg
    mawp: 10 barg
    blowdown: 8 %
    inlet:                      # pipes in the order of flow
      - {size: 3 in, schedule: 40, length: 0.4 m}
    outlet:
      - {size: 6 in, schedule: 40, length: 4 m, fittings: {elbow-90-lr: 1}}
    discharges_to: FLARE-1      # a header, or atmosphere
    scenarios:
      - name: blocked outlet
        required_flow: 5000 kg/h
        fluid: {phase: gas, molar_mass: 19.5, k: 1.27, z: 0.96}    # or a name, such as nitrogen or steam
        temperature: 35 degC

headers:
  - tag: FLARE-1
    description: Flare header
    plant_unit: Utilities
    size: 10 in
    schedule: 40
    length: 80 m
    outlet_pressure: 0.1 barg

lines:
  - tag: L-101
    description: Fuel gas to the boilers
    plant_unit: Utilities
    service: process            # or vent, tailpipe, header
    size: 4 in
    schedule: 40
    scenarios:
      - name: normal
        flow: 4000 kg/h
        fluid: {phase: gas, molar_mass: 19.5, k: 1.27, z: 0.98}
        pressure: 8 barg
        temperature: 35 degC
