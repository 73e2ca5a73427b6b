// Looking at a run must not change it.
import { expect, test } from 'vitest';
import { GAS_QUANTITIES, LISTINGS, NETWORK_QUANTITIES, WALL_QUANTITIES } from '../../case/src/instruments/catalogue.ts';
import { PARTICLE_QUANTITIES } from '../../case/src/instruments/particle-catalogue.ts';
import { devices, observe, paint } from './harness.ts';

const ROOM = `&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&MESH IJK=4,4,4, XB=1,2,0,1,0,1 /\n&TIME T_END=10, DT=.05 /
&REAC FUEL='PROPANE', SOOT_YIELD=.05, CO_YIELD=.01 /\n&SPEC ID='WATER VAPOR' /
&MATL ID='steel', CONDUCTIVITY=45, SPECIFIC_HEAT=.46, DENSITY=7850 /\n&SURF ID='sheet', MATL_ID='steel', THICKNESS=.001, DEFAULT=T /
&SURF ID='fire', HRRPUA=300, TAU_Q=.05 /\n&VENT XB=.25,.5,.25,.5,0,0, SURF_ID='fire' /\n&VENT DB='ZMAX', SURF_ID='OPEN' /
&OBST XB=1.25,1.25,0,1,0,.5 /
&PART ID='mist', SPEC_ID='WATER VAPOR', DIAMETER=200 /
&INIT ID='drops', PART_ID='mist', XB=.3,.4,.3,.4,.6,.7, N_PARTICLES=4, MASS_PER_VOLUME=1 /
&VENT ID='in', XB=1.5,1.75,0,.25,0,0, SURF_ID='HVAC' /\n&VENT ID='out', XB=1.5,1.75,.75,1,0,0, SURF_ID='HVAC' /
&HVAC ID='in', TYPE_ID='NODE', VENT_ID='in', DUCT_ID='duct' /\n&HVAC ID='out', TYPE_ID='NODE', VENT_ID='out', DUCT_ID='cooled' /
&HVAC ID='duct', TYPE_ID='DUCT', NODE_ID='in','filter', AREA=.06, LENGTH=1, FAN_ID='fan', N_CELLS=4 /
&HVAC ID='cooled', TYPE_ID='DUCT', NODE_ID='filter','out', AREA=.06, LENGTH=1, AIRCOIL_ID='coil' /
&HVAC ID='filter', TYPE_ID='NODE', XYZ=1.6,.5,-.2, DUCT_ID='duct','cooled', FILTER_ID='mat' /
&HVAC ID='fan', TYPE_ID='FAN', MAX_FLOW=.02, MAX_PRESSURE=100, TAU_FAN=.05 /\n&HVAC ID='coil', TYPE_ID='AIRCOIL', FIXED_Q=-.001 /
&HVAC ID='mat', TYPE_ID='FILTER', CLEAN_LOSS=1, SPEC_ID='DUST', EFFICIENCY=.5 /\n&SPEC ID='DUST', MASS_FRACTION_0=.001 /\n`;

const POINT = 'XYZ=.4,.4,.4';

/** What a device of a quantity needs beside its name. */
function needsOf(name) {
  if (name in NETWORK_QUANTITIES) {
    if (name.startsWith('FILTER')) return "NODE_ID='filter'";
    if (name.startsWith('AIRCOIL')) return "DUCT_ID='cooled'";
    if (name.startsWith('DUCT CELL')) return "DUCT_ID='duct', CELL_L=.5";
    return /^(DUCT|FAN)/.test(name) ? "DUCT_ID='duct'" : name.endsWith('DIFFERENCE') ? "NODE_ID='in','out'" : "NODE_ID='in'";
  }
  if (name === 'WAVELET ERROR') return `${POINT}, QUANTITY2='TEMPERATURE'`;
  if (name in GAS_QUANTITIES) return POINT;
  if (name in PARTICLE_QUANTITIES) return "INIT_ID='drops'";
  if (name in WALL_QUANTITIES || name.startsWith('INSIDE')) return 'XYZ=0,.4,.4, IOR=1';
  if (name.startsWith('SOLID')) return "XYZ=0,.4,.4, IOR=1, MATL_ID='steel'";
  if (name.startsWith('CONTROL')) return `${POINT}, CTRL_ID='sum'`;
  if (name === 'PDPA' || name.startsWith('ADIABATIC')) return `${POINT}, PROP_ID='probe'`;
  return 'XB=.4,.4,.4,.4,0,1';
}

const everyDevice = [...LISTINGS].map(([name, { species }]) => {
  const named = species === 'required' ? `, SPEC_ID='${name.startsWith('FILTER') ? 'DUST' : 'SOOT'}'` : '';
  return [name, `QUANTITY='${name}', ${needsOf(name)}${named}, SETPOINT=1E-9`];
});

const OUTPUTS = `${devices(Object.fromEntries(everyDevice))}
&DEVC ${POINT}, QUANTITY='DENSITY', SPEC_ID='SOOT', DEVC_ID='ASPIRATION', FLOWRATE=1 /
&DEVC DB='WHOLE DOMAIN', QUANTITY='DIVERGENCE', SPATIAL_STATISTIC='MAX' /
&DEVC DB='WHOLE DOMAIN', QUANTITY='PARTICLE MASS', PART_ID='mist', SPATIAL_STATISTIC='SUM' /
&PROP ID='probe', PDPA_RADIUS=.3, HEAT_TRANSFER_COEFFICIENT=10 /\n&CTRL ID='sum', FUNCTION_TYPE='SUM', INPUT_ID='TIME', SETPOINT=.1 /
&SLCF PBY=.4, QUANTITY='DIVERGENCE' /\n&SLCF PBY=.4, QUANTITY='MPUV', PART_ID='mist' /\n&BNDF QUANTITY='WALL TEMPERATURE' /
&ISOF QUANTITY='TEMPERATURE', VALUE=30 /\n&PROF XYZ=0,.4,.4, IOR=1, QUANTITY='TEMPERATURE' /
&DUMP DT_DEVC=.03, DT_SLCF=.07, DT_BNDF=.11, MASS_FILE=T /`;

test('a device of every quantity, and every kind of file, leave the same bits in the fields', () => {
  const stateOf = (text) => {
    const items = [...observe(text, { steps: 6, precision: 'single' }).simulation.state()];
    // These have an entry for each device, control or radiation probe.
    const own = items.filter(({ name }) => !/^switches|^radiation.faceFlux/.test(name));
    return Object.fromEntries(own.map((item) => [`${item.name} ${item.mesh}`, Buffer.from(item.save().buffer).toString('base64')]));
  };
  const bare = stateOf(ROOM);
  expect(Object.keys(bare)).toContain('gas.velocity.x 1');
  // The age of air is carried only where it is asked for.
  const age = expect.any(String);
  expect(stateOf(ROOM + OUTPUTS)).toEqual({ ...bare, 'ageOfAir 0': age, 'ageOfAir 1': age });
});

test('a negative mass is shown as it is, and takes no dose', () => {
  const prepare = (simulation) => paint(simulation, simulation.gas.current.partialDensities[1], () => -0.01);
  const of = (name, rest = POINT) => `QUANTITY='${name}', SPEC_ID='CARBON MONOXIDE', ${rest}`;
  const { last, all } = observe(
    `&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&MISC SOLID_PHASE_ONLY=T /\n&TIME DT=.1 /\n&RADI RADIATION=F /\n&SPEC ID='CARBON MONOXIDE' /
    &SLCF PBY=.4, QUANTITY='DENSITY', SPEC_ID='CARBON MONOXIDE' /
    ${devices({
      density: of('DENSITY'),
      least: of('MASS FRACTION', "DB='WHOLE DOMAIN', SPATIAL_STATISTIC='MIN'"),
      dose: `QUANTITY='FED', ${POINT}`,
    })}`,
    { steps: 1, prepare },
  );
  expect([last.density, all('slice').at(-1).values[0], last.dose]).toEqual([expect.closeTo(-0.01, 12), expect.closeTo(-0.01, 8), 0]);
  expect(last.least).toBeLessThan(-0.008);
});
