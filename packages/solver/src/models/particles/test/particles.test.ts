import { describe, expect, test } from 'vitest';
import { messagesOf } from '../../../../../case/test/load.ts';
import { energies, masses } from '../../../../test/harness.ts';
import { devices, observe } from '../../../../../instruments/test/harness.ts';

const QUIET = '&RADI RADIATION=F /\n&MISC NOISE=F, STRATIFICATION=F';
const WATER = "&SPEC ID='WATER VAPOR' /";
const TWO_MESHES = "&MESH IJK=8,8,5, XB=0,2,0,2,0,1, MULT_ID='two' /\n&MULT ID='two', DZ=1, K_UPPER=1 /";
const of = (quantity, rest = '') => `QUANTITY='${quantity}', INIT_ID='one', TIME_AVERAGED=F ${rest}`;

function budget(run, kind = 0) {
  const [released, gasified, airborne, onWalls, landed, gone, count] = run.all('particleBudget').at(-1).accounts[kind];
  return {
    released,
    gasified,
    airborne,
    onWalls,
    landed,
    gone,
    count,
    closure: (gasified + airborne + onWalls + landed + gone) / released,
  };
}

describe('flight', () => {
  test('a ball with a constant drag coefficient falls through a seam as tanh has it', () => {
    const { last } = observe(`${TWO_MESHES}\n${QUIET} /\n&TIME T_END=0.8, DT=0.01 /
      &MATL ID='M', DENSITY=100, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /\n&SURF ID='S', MATL_ID='M', THICKNESS=0.001, GEOMETRY='SPHERICAL' /
      &PART ID='P', SURF_ID='S', DRAG_COEFFICIENT=1 /\n&INIT ID='one', PART_ID='P', XYZ=1.1,1.1,1.9, N_PARTICLES=1 /
      ${devices({ w: of('PARTICLE W'), z: of('PARTICLE Z'), density: "XYZ=1,1,1, QUANTITY='DENSITY'" })}`);
    const terminal = Math.sqrt((8 * 100 * 0.001 * 9.81) / (3 * last.density));
    const phase = (9.81 * 0.8) / terminal;
    expect(-last.w / (terminal * Math.tanh(phase))).toBeCloseTo(1, 2);
    expect((1.9 - last.z) / ((terminal ** 2 / 9.81) * Math.log(Math.cosh(phase)))).toBeCloseTo(1, 2);
    expect(last.z).toBeLessThan(1);
  });

  test('a ball stops where it lands, and slides only in a wind whose drag exceeds half its weight', () => {
    const travelled = (wind, start) => {
      const { rows } = observe(`&MESH IJK=8,3,3, XB=0,8,0,3,0,3 /\n${QUIET} /\n&TIME T_END=0.5, DT=0.005 /\n&WIND U0=${wind} /
        &SURF ID='slick', FREE_SLIP=T, DEFAULT=T /\n&VENT MB='XMIN', SURF_ID='PERIODIC' /\n&VENT MB='XMAX', SURF_ID='PERIODIC' /
        &MATL ID='M', DENSITY=1000, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /\n&SURF ID='S', MATL_ID='M', THICKNESS=0.001, GEOMETRY='SPHERICAL' /
        &PART ID='P', SURF_ID='S', DRAG_COEFFICIENT=1 /\n&INIT ID='one', PART_ID='P', N_PARTICLES=1, ${start} /
        ${devices({ x: of('PARTICLE X'), u: of('PARTICLE U') })}`);
      return { ...rows.at(-1), x: rows.at(-1).x - 1 };
    };
    // It falls 0.05 m in 0.101 s, and the air takes a little of its way.
    expect(travelled(0, 'XYZ=1,1.5,0.05, UVW=1,0,0')).toMatchObject({ x: expect.closeTo(0.1, 2), u: 0 });
    // The drag, 3 rho u2/(8 rho_p r) for each kg, equals g/2 at 3.3 m/s.
    expect(travelled(3.1, 'XYZ=1,1.5,1E-6').x).toBeLessThan(1e-3);
    const blown = travelled(3.5, 'XYZ=1,1.5,1E-6');
    expect(blown.x).toBeGreaterThan(0.02);
    expect(blown.u).toBeLessThan(3.5 - 3.3);
  });

  test('the gas gains the momentum that particles lose', () => {
    const { last } = observe(`&MESH IJK=6,6,6, XB=0,1,0,1,0,1 /\n${QUIET}, GVEC=0,0,0 /\n&TIME T_END=2, DT=0.01 /
      ${['XMIN', 'XMAX', 'YMIN', 'YMAX', 'ZMIN', 'ZMAX'].map((side) => `&VENT MB='${side}', SURF_ID='PERIODIC' /`).join('\n')}
      &SURF ID='S', MATL_ID='M', THICKNESS=0.00005, GEOMETRY='SPHERICAL' /\n&MATL ID='M', DENSITY=1000, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /
      &PART ID='P', SURF_ID='S' /\n&INIT PART_ID='P', XB=0,1,0,1,0,1, N_PARTICLES_PER_CELL=2, MASS_PER_VOLUME=0.6, UVW=3,0,0 /
      ${devices({
        u: "DB='WHOLE DOMAIN', QUANTITY='U-VELOCITY', SPATIAL_STATISTIC='VOLUME MEAN', TIME_AVERAGED=F",
        density: "XYZ=0.5,0.5,0.5, QUANTITY='DENSITY'",
      })}`);
    expect(last.u / ((3 * 0.6) / (0.6 + last.density))).toBeCloseTo(1, 2);
  });

  test('tracers spread only with TURBULENT_DISPERSION, and stay in the domain', () => {
    const spread = (option) => {
      const { all } = observe(`${TWO_MESHES}\n${QUIET}, SIMULATION_MODE='DNS' /\n&TIME T_END=2, DT=0.05 /
        &SPEC ID='GAS', MW=29, DIFFUSIVITY=0.01, VISCOSITY=0.012, BACKGROUND=T /
        &PART ID='P', MASSLESS=T, TURBULENT_DISPERSION=${option} /\n&INIT PART_ID='P', XYZ=1,1,1.01, N_PARTICLES=2000 /`);
      const heights = all('particles')
        .filter(({ time }) => time === 2)
        .flatMap(({ kinds }) => [...kinds[0].columns[2]]);
      expect(heights).toHaveLength(2000);
      return heights.reduce((sum, z) => sum + (z - 1.01) ** 2, 0) / 2000;
    };
    expect(spread('F')).toBeCloseTo(0, 8);
    expect(spread('T')).toBeGreaterThan(0.02);
  });
});

describe('droplets', () => {
  const SEALED = `&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n${QUIET}, HUMIDITY=0, TMPA=200 /\n&SURF ID='WALL', ADIABATIC=T, DEFAULT=T /\n${WATER}`;

  test('what evaporates in a sealed box is gas, and cools it by its latent heat', () => {
    const run = observe(`${SEALED}\n&TIME T_END=8, DT=0.05 /
      &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=100, MONODISPERSE=T, STATIC=T, INITIAL_TEMPERATURE=20 /
      &INIT PART_ID='P', XB=0,1,0,1,0,1, N_PARTICLES_PER_CELL=1, MASS_PER_VOLUME=0.01 /
      ${devices({ gas: "XYZ=0.4,0.4,0.4, QUANTITY='TEMPERATURE', TIME_AVERAGED=F" })}`);
    expect(budget(run).gasified).toBeCloseTo(0.01, 5);
    expect(masses(run.simulation).at(-1)).toBeCloseTo(0.01, 5);
    // Internal energies: 0.744 kg of air at 0.733 kJ/(kg K); water takes 2319 kJ/kg to become vapour at 20 C, then 1.43 kJ/(kg K).
    expect(run.last.gas).toBeCloseTo((0.744 * 0.733 * 200 - 0.01 * (2319 - 1.43 * 20)) / (0.744 * 0.733 + 0.01 * 1.43), -0.5);
  });

  test('a dense fog saturates the gas and no more, however long the step', () => {
    const { last } = observe(`${SEALED}\n&TIME T_END=20, DT=0.5, LOCK_TIME_STEP=T /
      &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=10, MONODISPERSE=T, STATIC=T, INITIAL_TEMPERATURE=20 /
      &INIT PART_ID='P', XB=0,1,0,1,0,1, N_PARTICLES_PER_CELL=3, CELL_CENTERED=T, MASS_PER_VOLUME=0.3 /
      ${devices({ humidity: "XYZ=0.4,0.4,0.4, QUANTITY='RELATIVE HUMIDITY', TIME_AVERAGED=F" })}`);
    expect(last.humidity).toBeCloseTo(100, 0);
  });

  test('a fuel spray releases its heat of combustion', () => {
    const run = observe(`&MESH IJK=6,6,10, XB=0,1.2,0,1.2,0,2 /\n&RADI RADIATION=F /\n&TIME T_END=6 /\n&DUMP DT_HRR=3 /
      &VENT MB='XMIN', SURF_ID='OPEN' /\n&VENT MB='ZMAX', SURF_ID='OPEN' /\n&REAC FUEL='N-HEPTANE', HEAT_OF_COMBUSTION=44000 /
      &PART ID='P', SPEC_ID='N-HEPTANE', DIAMETER=50 /
      &PROP ID='N', PART_ID='P', MASS_FLOW_RATE=0.002, PARTICLE_VELOCITY=1, PARTICLES_PER_SECOND=500 /
      &DEVC XYZ=0.7,0.7,0.5, ORIENTATION=0,0,1, PROP_ID='N', QUANTITY='TIME', SETPOINT=0 /
      &DEVC ID='heat', DB='WHOLE DOMAIN', QUANTITY='HRRPUV', SPATIAL_STATISTIC='VOLUME INTEGRAL', TEMPORAL_STATISTIC='TIME INTEGRAL' /`);
    expect(run.last.heat / (44000 * budget(run).gasified)).toBeCloseTo(1, 1);
    expect(energies(run.simulation).HRR).toBeGreaterThan(0);
  });

  test('a film takes the radiation that the floor under it would have gained', () => {
    const floor = (quantity) => `XYZ=0.4,0.4,0, IOR=3, QUANTITY='${quantity}', TIME_AVERAGED=F`;
    const { last } = observe(`&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&TIME T_END=2, DT=0.02 /\n${WATER}\n&RADI KAPPA0=1E-9 /
      &MISC NOISE=F, POROUS_FLOOR=F /\n&VENT MB='ZMAX', SURF_ID='hot' /\n&VENT MB='ZMIN', SURF_ID='floor' /
      &VENT MB='XMIN', SURF_ID='OPEN' /
      &SURF ID='hot', TMP_FRONT=900, TAU_T=0, HEAT_TRANSFER_COEFFICIENT=0 /
      &MATL ID='M', DENSITY=100, CONDUCTIVITY=0.1, SPECIFIC_HEAT=1, EMISSIVITY=0.8 /\n&SURF ID='floor', MATL_ID='M', THICKNESS=0.01 /
      &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=1000, MONODISPERSE=T, HORIZONTAL_VELOCITY=0, HEAT_TRANSFER_COEFFICIENT_SOLID=0 /
      &INIT ID='one', PART_ID='P', XB=0.3,0.45,0.3,0.45,0,0.001, N_PARTICLES=4, MASS_PER_VOLUME=5555.6 /
      ${devices({
        incident: floor('INCIDENT HEAT FLUX'),
        wall: floor('WALL TEMPERATURE'),
        taken: `${floor('CPUA')}, PART_ID='P'`,
        film: of('PARTICLE TEMPERATURE'),
      })}`);
    expect(last.taken / (0.8 * (last.incident - 5.67e-11 * (last.film + 273.15) ** 4))).toBeCloseTo(1, 2);
    // It warms 2 kg/m2 at 4.18 kJ/(kg K) for 2 s, but for the little that evaporates.
    const warming = (2 * 4.18 * (last.film - 20)) / (2 * last.taken);
    expect(warming > 0.9 && warming < 1, String(warming)).toBe(true);
    expect(last.wall).toBeLessThan(40);
  });

  test('in humid air a sphere of a liquid material evaporates as a droplet of the same water does', () => {
    const { last } = observe(`&MESH IJK=3,3,3, XB=0,3,0,3,0,3 /\n${QUIET}, TMPA=60 /\n&TIME T_END=8, DT=0.02 /
      &SPEC ID='LJ AIR', BACKGROUND=T /\n&SPEC ID='WATER VAPOR', MASS_FRACTION_0=0.1 /
      &MATL ID='M', DENSITY=1000, CONDUCTIVITY=0.6, SPECIFIC_HEAT=4.18, BOILING_TEMPERATURE=100, HEAT_OF_REACTION=2269,
            SPEC_ID='WATER VAPOR', NU_SPEC=1 /
      &SURF ID='S', MATL_ID='M', GEOMETRY='SPHERICAL', THICKNESS=5E-5, TMP_INNER=50 /
      &PART ID='thick', SURF_ID='S', STATIC=T /\n&INIT ID='one', PART_ID='thick', XYZ=0.5,0.5,0.5, N_PARTICLES=1 /
      &PART ID='thin', SPEC_ID='WATER VAPOR', DIAMETER=100, MONODISPERSE=T, INITIAL_TEMPERATURE=50, STATIC=T /
      &INIT ID='two', PART_ID='thin', XYZ=2.5,2.5,2.5, N_PARTICLES=1 /
      ${devices({ radius: of('WALL THICKNESS'), diameter: "QUANTITY='PARTICLE DIAMETER', INIT_ID='two', TIME_AVERAGED=F" })}`);
    expect((100 ** 2 - (2e6 * last.radius) ** 2) / (100 ** 2 - last.diameter ** 2)).toBeCloseTo(1, 1);
    expect(last.diameter).toBeLessThan(85);
  });

  test('a fast droplet breaks up only when asked, and keeps its mass', () => {
    const after = (option) =>
      observe(`&MESH IJK=20,3,3, XB=0,20,0,3,0,3 /\n${QUIET}, HUMIDITY=100 /\n${WATER}\n&TIME T_END=0.1, DT=0.002 /
        &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=3000, MONODISPERSE=T, BREAKUP=${option} /
        &INIT ID='one', PART_ID='P', XYZ=0.5,1.5,1.5, N_PARTICLES=1, UVW=60,0,0 /\n${devices({ size: of('PARTICLE DIAMETER') })}`);
    const [whole, broken] = ['F', 'T'].map(after);
    expect(whole.last.size).toBeCloseTo(3000, -1);
    expect(broken.last.size).toBeLessThan(1500);
    expect(budget(broken).airborne / budget(whole).airborne).toBeCloseTo(1, 2);
  });
});

describe('sprinklers', () => {
  const sprayed = (prop, rest = '', seconds = 3) =>
    observe(`${TWO_MESHES}\n${QUIET} /\n${WATER}\n&TIME T_END=${seconds}, DT=0.02 /\n&PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=1000 /
      &PROP ID='N', PART_ID='P', PARTICLE_VELOCITY=4, PARTICLES_PER_SECOND=1000, ${prop} /
      &DEVC ID='head', XYZ=1,1,1.85, PROP_ID='N', QUANTITY='TIME', SETPOINT=0 /\n${rest}`);
  const bucket = (box) => `XB=${box},0,0, QUANTITY='AMPUA', PART_ID='P', SPATIAL_STATISTIC='SURFACE INTEGRAL', TIME_AVERAGED=F`;

  test('the flow is K times the root of the pressure, and all of it is accounted for', () => {
    const run = sprayed(
      'K_FACTOR=30, OPERATING_PRESSURE=4, SPRAY_ANGLE=10,80',
      `&OBST XB=0.5,1,0.5,1.5,0,0.6 /\n&VENT MB='XMAX', SURF_ID='OPEN' /\n${devices({ floor: bucket('0,2,0,2') })}`,
    );
    const account = budget(run);
    expect(account.released / 3).toBeCloseTo(1, 1);
    expect(account.closure).toBeCloseTo(1, 10);
    expect(Math.min(account.gasified, account.airborne, account.onWalls, account.landed, account.gone)).toBeGreaterThan(0);
    expect(run.last.floor / account.landed).toBeCloseTo(1, 6);
  });

  test('a pattern table sends each sector its share', () => {
    const { last } = sprayed(
      "FLOW_RATE=6, SPRAY_PATTERN_TABLE='T'",
      `&TABL ID='T', TABLE_DATA=10,20,350,360,4,0.25 /\n&TABL ID='T', TABLE_DATA=10,20,170,180,4,0.75 /
      ${devices({ west: bucket('0,1,0,2'), east: bucket('1,2,0,2') })}`,
    );
    expect(last.east / (last.west + last.east)).toBeCloseTo(0.75, 1);
  });

  test('MAXIMUM_PARTICLES bounds their number, says so, and loses nothing', () => {
    const run = sprayed('FLOW_RATE=6, SPRAY_ANGLE=0,20', '&DUMP MAXIMUM_PARTICLES=40 /');
    const { count, closure, released } = budget(run);
    expect(count).toBeLessThanOrEqual(80);
    expect([closure, released]).toEqual([expect.closeTo(1, 10), expect.closeTo(0.3, 2)]);
    expect(run.all('notice')[0].message).toMatch(/MAXIMUM_PARTICLES=40/);
  });

  test('a dry pipe gives no water until its delay has passed', () => {
    const { all } =
      observe(`${TWO_MESHES}\n${QUIET} /\n${WATER}\n&TIME T_END=2, DT=0.02 /\n&PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=1000 /
      &PROP ID='N', PART_ID='P', PARTICLE_VELOCITY=4, FLOW_RATE=60, PARTICLES_PER_SECOND=200 /
      &DEVC ID='link', XYZ=1,1,1.85, QUANTITY='TIME', SETPOINT=0.5 /\n&CTRL ID='air', FUNCTION_TYPE='TIME_DELAY', INPUT_ID='link', DELAY=1 /
      &DEVC XYZ=1,1,1.85, PROP_ID='N', QUANTITY='CONTROL', CTRL_ID='air' /`);
    expect(all('particleBudget').at(-1).accounts[0][0]).toBeCloseTo(0.5, 1);
  });

  test('water that lies on a fire cuts it by exp(-E times the integral of that water)', () => {
    const { last } =
      observe(`&MESH IJK=3,3,6, XB=0,0.6,0,0.6,0,1.2 /\n${QUIET}, POROUS_FLOOR=F, HUMIDITY=100 /\n${WATER}\n&TIME T_END=4, DT=0.02 /
      &REAC FUEL='METHANE', AUTO_IGNITION_TEMPERATURE=3000 /\n&VENT MB='ZMAX', SURF_ID='OPEN' /
      &SURF ID='FIRE', MLRPUA=0.001, TAU_Q=0, E_COEFFICIENT=0.5, TMP_FRONT=20 /\n&VENT MB='ZMIN', SURF_ID='FIRE' /
      &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=3000, MONODISPERSE=T, HORIZONTAL_VELOCITY=0 /
      &INIT PART_ID='P', XB=0,0.6,0,0.6,0,0.2, N_PARTICLES_PER_CELL=1, CELL_CENTERED=T, MASS_PER_VOLUME=2.5, UVW=0,0,-10 /
      ${devices({ rate: "XYZ=0.3,0.3,0, IOR=3, QUANTITY='BURNING RATE', TIME_AVERAGED=F" })}`);
    expect(Math.log(last.rate / 0.001)).toBeCloseTo(-0.5 * 0.5 * 4, 1);
  });
});

describe('solid particles', () => {
  test('a small ball in hot gas heats as a lump', () => {
    const { last } = observe(`&MESH IJK=3,3,3, XB=0,3,0,3,0,3 /\n${QUIET}, TMPA=220 /\n&TIME T_END=10, DT=0.05 /
      &MATL ID='M', DENSITY=3000, CONDUCTIVITY=100, SPECIFIC_HEAT=1 /
      &SURF ID='S', MATL_ID='M', THICKNESS=0.001, GEOMETRY='SPHERICAL', HEAT_TRANSFER_COEFFICIENT=100, TMP_INNER=20, EMISSIVITY=0 /
      &PART ID='P', SURF_ID='S', STATIC=T /\n&INIT ID='one', PART_ID='P', XYZ=1.5,1.5,1.5, N_PARTICLES=1 /
      ${devices({ ball: of('WALL TEMPERATURE') })}`);
    expect(last.ball).toBeCloseTo(220 - 200 / Math.E, 0);
  });

  test('INITIAL_TEMPERATURE on the &PART is that of the whole solid', () => {
    const { rows } = observe(`&MESH IJK=3,3,3, XB=0,1,0,1,0,1 /\n${QUIET} /\n&TIME T_END=0.1, DT=0.05 /
      &MATL ID='M', DENSITY=8000, CONDUCTIVITY=50, SPECIFIC_HEAT=0.5 /\n&SURF ID='S', MATL_ID='M', THICKNESS=0.02, GEOMETRY='SPHERICAL' /
      &PART ID='P', SURF_ID='S', STATIC=T, INITIAL_TEMPERATURE=600 /\n&INIT ID='one', PART_ID='P', XYZ=0.5,0.5,0.5, N_PARTICLES=1 /
      ${devices({ face: of('PARTICLE TEMPERATURE'), core: of('INSIDE WALL TEMPERATURE', ', DEPTH=0.015') })}`);
    for (const { face, core } of rows) expect([face, core]).toEqual([expect.closeTo(600, -0.5), expect.closeTo(600, 1)]);
  });

  test('those that have fallen count in the mass per area of the floor', () => {
    const { last } = observe(`${TWO_MESHES}\n${QUIET} /\n&TIME T_END=1, DT=0.05 /
      &MATL ID='M', DENSITY=3000, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /\n&SURF ID='S', MATL_ID='M', THICKNESS=0.005, GEOMETRY='SPHERICAL' /
      &PART ID='P', SURF_ID='S' /\n&INIT PART_ID='P', XB=0,2,0,2,1,1.5, N_PARTICLES=50, MASS_PER_VOLUME=0.1 /
      ${devices({ floor: "XB=0,2,0,2,0,0, QUANTITY='MPUA', PART_ID='P', SPATIAL_STATISTIC='SURFACE INTEGRAL', TIME_AVERAGED=F" })}`);
    expect(last.floor).toBeCloseTo(0.2, 6);
  });

  test('a block that melts gives its own mass of droplets', () => {
    const run =
      observe(`&MESH IJK=3,3,4, XB=0,0.3,0,0.3,0,0.4 /\n${QUIET} /\n${WATER}\n&TIME T_END=40, DT=0.1 /\n&VENT MB='ZMAX', SURF_ID='OPEN' /
      &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=1000 /
      &MATL ID='ICE', PART_ID='P', NU_PART=1, DENSITY=100, SPECIFIC_HEAT=2, CONDUCTIVITY=0.2, REFERENCE_TEMPERATURE=0,
            PYROLYSIS_RANGE=5, HEAT_OF_REACTION=334 /
      &SURF ID='S', MATL_ID='ICE', THICKNESS=0.1, TMP_INNER=-5, EXTERNAL_FLUX=30, BURN_AWAY=T /
      &OBST XB=0.1,0.2,0.1,0.2,0.2,0.3, BULK_DENSITY=100, SURF_ID='S' /`);
    expect(budget(run).released).toBeCloseTo(0.1, 2);
  });
});

test.each([
  ["&INIT PART_ID='none', XYZ=0.5,0.5,0.5, N_PARTICLES=1 /", /1 error: .*none/],
  [`${WATER}\n&PART ID='P', SPEC_ID='WATER VAPOR' /\n&INIT PART_ID='P', XYZ=0.5,0.5,0.5, N_PARTICLES=1 /`, /error: .*DIAMETER/],
  [
    `${WATER}\n&PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=500 /\n&PROP ID='N', PART_ID='P', PARTICLE_VELOCITY=1 /
    &DEVC XYZ=0.5,0.5,0.5, PROP_ID='N', QUANTITY='TIME', SETPOINT=0 /`,
    /3 error: .*FLOW_RATE/,
  ],
  [
    "&PART ID='P', MASSLESS=T, BREAKUP_CNF_RAMP_ID='R' /\n&INIT PART_ID='P', XYZ=0.5,0.5,0.5, N_PARTICLES=1 /",
    /1 error: .*BREAKUP_CNF_RAMP_ID/,
  ],
])('refuses %s', (text, message) => expect(messagesOf(text)).toMatch(message));
