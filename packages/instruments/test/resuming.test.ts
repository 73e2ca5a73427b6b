// A run that is saved and resumed after every step must give the samples and the state of one that never stops.
import { formatDiagnostics, loadCase } from '@firemesh/case';
import { SOLITARY } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { Simulation } from '@firemesh/solver';
import { expect, test } from 'vitest';
import { GAS_QUANTITIES, WALL_QUANTITIES } from '../../case/src/instruments/catalogue.ts';
import { Instruments } from '../src/index.ts';

function start(model, precision, arrays) {
  const saved = arrays && ((name, mesh) => arrays.get(`${name} ${mesh}`));
  const assignment = model.meshes.map(() => 0);
  const simulation = new Simulation({ model, assignment, team: SOLITARY, memory: createMemory(), precision, saved });
  const instruments = new Instruments(simulation, saved);
  const save = () => new Map([...simulation.state(), ...instruments.state()].map((item) => [`${item.name} ${item.mesh}`, item.save()]));
  return { simulation, instruments, save };
}

function load(text) {
  const { model, diagnostics } = loadCase(Buffer.from(text), 'test.fds');
  return model ?? formatDiagnostics(diagnostics);
}

/** Observes the step that has been taken, and takes the next. */
function goOn({ simulation, instruments }) {
  const samples = instruments.observe(false);
  return { samples, report: simulation.advance() };
}

const differences = (one, other) =>
  [...one.keys()].filter((key) => !Buffer.from(one.get(key).buffer).equals(Buffer.from(other.get(key).buffer)));

function checkResumption(text, precision, breaks, steps) {
  const model = load(text);
  expect(model).toBeTypeOf('object');
  const unbroken = start(model, precision);
  let resumed;
  for (let step = 0; step < steps; step++) {
    if (breaks.includes(step)) resumed = start(model, precision, unbroken.save());
    const expected = goOn(unbroken);
    if (!resumed) continue;
    expect(goOn(resumed)).toEqual(expected);
    expect(differences(unbroken.save(), resumed.save()), `step ${step}`).toEqual([]);
  }
  return unbroken.simulation;
}

const FIRE = `&TIME T_END=100, DT=0.05, WALL_INCREMENT=3 /
&DUMP DT_DEVC=0.001, DT_HRR=0.001, DT_SLCF=0.001, DT_BNDF=0.001 /
&REAC FUEL='PROPANE', SOOT_YIELD=0.05, CO_YIELD=0.01 /
&MATL ID='steel', CONDUCTIVITY=45, SPECIFIC_HEAT=0.46, DENSITY=7850 /
&SURF ID='sheet', MATL_ID='steel', THICKNESS=0.001, DEFAULT=T /
&SURF ID='fire', HRRPUA=300, TAU_Q=0.1 /
&DEVC ID='early', XYZ=0.1,0.1,0.1, QUANTITY='TIME', SETPOINT=0.22, INITIAL_STATE=T /
&DEVC ID='late', XYZ=0.1,0.1,0.1, QUANTITY='TIME', SETPOINT=0.47 /
`;

test('every quantity reads the same after a restart, in an L of meshes whose vent closes and opens again', () => {
  const room = `${FIRE}&MISC SIMULATION_MODE='LES' /
&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /
&MESH IJK=4,4,4, XB=1,2,0,1,0,1 /
&MESH IJK=4,4,4, XB=0,1,1,2,0,1 /
&VENT XB=0.5,1,0.5,1,0,0, SURF_ID='fire' /
&VENT XB=1,1,1.25,1.75,0,1, SURF_ID='OPEN', DEVC_ID='early' /
&VENT XB=0,0,0,0.5,0,1, SURF_ID='OPEN', DEVC_ID='late' /
&OBST XB=1.25,1.5,0,0.5,0,0.5, DEVC_ID='early' /
&SLCF PBZ=0.5, QUANTITY='VELOCITY', VECTOR=T /
`;
  const device = (name, place) =>
    ['', ", SPEC_ID='OXYGEN'"]
      .map((species) => `&DEVC ${place}, QUANTITY='${name}'${species} /\n`)
      .find((line) => typeof load(room + line) === 'object') ?? [];
  const devices = [
    ...Object.keys(GAS_QUANTITIES).flatMap((name) => device(name, 'XYZ=0.9,0.9,0.1')),
    ...Object.keys(WALL_QUANTITIES).flatMap((name) => device(name, 'XYZ=1.1,0.9,0, IOR=3')),
  ];
  expect(devices.length).toBeGreaterThan(50);
  expect(checkResumption(room + devices.join(''), 'double', [8], 14).geometryVersion).toBe(3);
});

test('two dimensions, in single precision, with a mirror and a refined seam', () => {
  const slice = `${FIRE}&MESH IJK=5,1,6, XB=0,1,0,0.2,0,1.2 /
&MESH IJK=10,1,12, XB=1,2,0,0.2,0,1.2 /
&VENT XB=0.6,1,0,0.2,0,0, SURF_ID='fire' /
&VENT XB=0,0,0,0.2,0,1.2, SURF_ID='MIRROR' /
&VENT XB=1,2,0,0.2,1.2,1.2, SURF_ID='OPEN' /
&OBST XB=1,1,0,0.2,0.6,1.2, DEVC_ID='early' /
&BNDF QUANTITY='GAUGE HEAT FLUX' /
`;
  expect(checkResumption(slice, 'single', [2], 12).geometryVersion).toBe(2);
});

test('solids alone', () => {
  const sample = `${FIRE}&MISC SOLID_PHASE_ONLY=T /
&MESH IJK=3,3,3, XB=0,1,0,1,0,1 /
&SURF ID='sample', MATL_ID='steel', THICKNESS=0.001, EXTERNAL_FLUX=50 /
&VENT MB='ZMIN', SURF_ID='sample' /
&DEVC XYZ=0.5,0.5,0, IOR=3, QUANTITY='WALL TEMPERATURE' /
`;
  expect(checkResumption(sample, 'double', [4], 8).steps).toBe(8);
});
