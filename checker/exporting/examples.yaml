# The rows on the template's sheet of examples.
devices:
- tag: EXAMPLE-PSV-1
  plant_unit: Unit 10
  description: Separator gas
  protects: EXAMPLE-V-1
  type: bellows
  size: 2J3
  set_pressure: 10 barg
  mawp: 10 barg
  blowdown: 8 %
  discharges_to: EXAMPLE-HEADER
  inlet:
  - {size: 3 in, schedule: 40, length: 0.4 m}
  outlet:
  - {name: tailpipe, size: 6 in, schedule: 40, length: 12 m, fittings: {elbow-90-lr: 2, tee-branch: 1}}
  scenarios:
  - name: blocked outlet
    cause: blocked-outlet
    fire: false
    required_flow: 5000 kg/h
    fluid: {phase: gas, molar_mass: 19.5, k: 1.27, z: 0.96}
    temperature: 35 degC
  - {name: pool fire, cause: fire, fire: true, required_flow: 3200 kg/h, fluid: propane, temperature: 110 degC}
  test_interval: 5 years
  tests:
  - {date: 2024-03-14, by: Valve shop, work: Pop test and overhaul, result: Passed, as_received_pressure: 10.1 barg}
- tag: EXAMPLE-TSV-2
  plant_unit: Unit 10
  description: Cooling water
  protects: E-1
  type: thermal
  size: 1D2
  set_pressure: 12 barg
  mawp: 12 barg
  discharges_to: atmosphere
  scenarios:
  - name: blocked in
    required_flow: 200 kg/h
    fluid: {phase: liquid, density: 995 kg/m3, viscosity: 0.8 cP}
    temperature: 30 degC
headers:
- {tag: EXAMPLE-HEADER, size: 12 in, schedule: STD, length: 150 m, loss_k: 1.5, outlet_pressure: 0.1 barg}
lines:
- tag: EXAMPLE-LINE
  service: process
  size: 6 in
  schedule: 40
  scenarios:
  - name: letdown
    flow: 9000 kg/h
    fluid: nitrogen
    pressure: 6 barg
    temperature: 20 degC
    upstream_pressure: 30 barg
    upstream_temperature: 25 degC
exchangers:
- tag: EXAMPLE-E-1
  relieved_by: [EXAMPLE-TSV-2]
  tubes: {outside_diameter: 19.05 mm, wall: 2.11 mm, length: 6 m, count: 200, fluid: nitrogen, pressure: 30 barg,
    temperature: 60 degC}
  shell: {inside_diameter: 600 mm, wall: 10 mm, length: 6 m, fluid: water, pressure: 4 barg, temperature: 30 degC,
    design_pressure: 12 barg, test_pressure: 15.6 barg, tensile_strength: 485 MPa, joint_efficiency: 0.85,
    corrosion_allowance: 3 mm}
equipment:
- tag: EXAMPLE-V-1
  plant_unit: Unit 10
  description: Separator
  type: vessel
  mawp: 10 barg
  operating_pressure: 8 barg
  shape: horizontal
  diameter: 2 m
  length: 6 m
  heads: ellipsoidal
  elevation: 1.5 m
  liquid_level: 1.2 m
  drainage: true
  not_credible:
    tube-rupture: It has no tubes or coil
    reaction: The contents cannot react
    vacuum: Rated for full vacuum
