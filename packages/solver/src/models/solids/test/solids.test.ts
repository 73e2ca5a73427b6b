import { expect, test } from 'vitest';
import { coordinatesOf, volumeOf } from '@firemesh/grid';
import { run, start, wallValues } from '../../../../test/harness.ts';

const solidAlone = (seconds, step, surface, materials) =>
  run(`&MESH IJK=3,3,3, XB=0,0.3,0,0.3,0,0.3 /
  &TIME T_END=${seconds}, DT=${step}, WALL_INCREMENT=1 /
  &MISC SOLID_PHASE_ONLY=T /
  &RADI RADIATION=F /
  ${materials}
  &SURF ID='SAMPLE', TMP_GAS_FRONT=120, ${surface} /
  &VENT XB=0,0.3,0,0.1,0,0, SURF_ID='SAMPLE' /`);
const celsius = (simulation, column, id = 'SAMPLE') => wallValues(simulation, id, column).map((kelvin) => kelvin - 273.15);

/** The first roots of x tan(x) = biot. */
const roots = (biot) =>
  Array.from({ length: 20 }, (_, number) => {
    let root = number * Math.PI + 0.1;
    for (let pass = 0; pass < 200; pass++) root = (root + number * Math.PI + Math.atan(biot / root)) / 2;
    return root;
  });

test('an insulated slab follows the series of Carslaw and Jaeger', () => {
  const simulation = solidAlone(
    2000,
    1,
    "MATL_ID='A', THICKNESS=0.1, STRETCH_FACTOR=1, HEAT_TRANSFER_COEFFICIENT=10, BACKING='INSULATED'",
    "&MATL ID='A', CONDUCTIVITY=1, SPECIFIC_HEAT=1, DENSITY=1000 /",
  );
  const exact = (depth) =>
    120 -
    100 *
      roots(1).reduce(
        (sum, root) =>
          sum + ((4 * Math.sin(root)) / (2 * root + Math.sin(2 * root))) * Math.cos(root * (1 - depth)) * Math.exp(-0.2 * root ** 2),
        0,
      );
  for (const front of celsius(simulation, 'temperature')) expect(front).toBeCloseTo(exact(0), 1);
  for (const back of celsius(simulation, 'backTemperature')) expect(back).toBeCloseTo(exact(1), 1);
});

test('layers reach the steady state of resistances in series, even in very long steps', () => {
  const simulation = solidAlone(
    2e5,
    500,
    "MATL_ID='A','B', THICKNESS=0.02,0.01, HEAT_TRANSFER_COEFFICIENT=10, HEAT_TRANSFER_COEFFICIENT_BACK=5",
    "&MATL ID='A', CONDUCTIVITY=0.1, SPECIFIC_HEAT=1, DENSITY=200 /\n&MATL ID='B', CONDUCTIVITY=50, SPECIFIC_HEAT=0.5, DENSITY=7500 /",
  );
  const flux = 100 / (1 / 10 + 0.02 / 0.1 + 0.01 / 50 + 1 / 5);
  expect(celsius(simulation, 'temperature')[0]).toBeCloseTo(120 - flux / 10, 4);
  expect(celsius(simulation, 'backTemperature')[0]).toBeCloseTo(20 + flux / 5, 4);
});

test('a conductivity that rises with temperature gives the steady flux of its integral', () => {
  const simulation = solidAlone(
    2e4,
    20,
    "MATL_ID='A', THICKNESS=0.02, STRETCH_FACTOR=1, HEAT_TRANSFER_COEFFICIENT=10, TMP_BACK=20",
    "&MATL ID='A', CONDUCTIVITY_RAMP='k', SPECIFIC_HEAT=1, DENSITY=200 /\n&RAMP ID='k', T=20, F=0.1 /\n&RAMP ID='k', T=120, F=0.3 /",
  );
  const rise = celsius(simulation, 'temperature')[0] - 20;
  expect((0.1 * rise + 0.001 * rise ** 2) / 0.02 / (10 * (100 - rise))).toBeCloseTo(1, 2);
});

test.each([
  ['CYLINDRICAL', 2],
  ['SPHERICAL', 3],
])('a small %s body heats as one lump', (geometry, areaPerVolume) => {
  const simulation = solidAlone(
    300,
    0.5,
    `MATL_ID='A', THICKNESS=0.002, GEOMETRY='${geometry}', HEAT_TRANSFER_COEFFICIENT=10`,
    "&MATL ID='A', CONDUCTIVITY=400, SPECIFIC_HEAT=0.4, DENSITY=9000 /",
  );
  expect(celsius(simulation, 'temperature')[0]).toBeCloseTo(120 - 100 * Math.exp((-10 * areaPerVolume * 300) / (0.002 * 3.6e6)), 1);
});

test('a sheet on a seam is heated from behind by the gas of the other mesh', () => {
  const simulation = run(`&MESH IJK=3,3,3, XB=0,0.3,0,0.3,0,0.3 /
    &MESH IJK=3,3,3, XB=0.3,0.6,0,0.3,0,0.3 /
    &TIME T_END=5000, DT=10 /
    &MISC SOLID_PHASE_ONLY=T /
    &RADI RADIATION=F /
    &INIT XB=0,0.3,0,0.3,0,0.3, TEMPERATURE=220 /
    &MATL ID='A', CONDUCTIVITY=0.1, SPECIFIC_HEAT=1, DENSITY=200 /
    &SURF ID='WARM', MATL_ID='A', THICKNESS=0.01, HEAT_TRANSFER_COEFFICIENT=10 /
    &SURF ID='COOL', MATL_ID='A', THICKNESS=0.01, HEAT_TRANSFER_COEFFICIENT=5 /
    &OBST XB=0.3,0.3,0,0.3,0,0.3, SURF_ID6='WARM','COOL','INERT','INERT','INERT','INERT' /`);
  const flux = 200 / (1 / 10 + 0.01 / 0.1 + 1 / 5);
  expect(celsius(simulation, 'temperature', 'WARM')[4]).toBeCloseTo(220 - flux / 10, 3);
  expect(celsius(simulation, 'temperature', 'COOL')[4]).toBeCloseTo(20 + flux / 5, 3);
});

/** W that the walls of a surface take by convection, on each mesh. */
function convected({ walls, workspace, model }, id) {
  return workspace.meshes.map(({ index, shape }) => {
    const list = walls.lists[index];
    const [cells, perVolume, ratios, fluxes] = ['cell', 'areaPerVolume', 'areaRatio', 'convectiveFlux'].map((name) =>
      workspace.arena.view(walls.columns[name].element, walls.columns[name].address(list), list.count),
    );
    let total = 0;
    for (const { first, end } of list.groups.filter(({ surface }) => model.surfaces[surface].id === id)) {
      for (let wall = first; wall < end; wall++) {
        total += fluxes[wall] * ratios[wall] * perVolume[wall] * volumeOf(shape, coordinatesOf(shape, cells[wall]));
      }
    }
    return total;
  });
}

test.each([
  ['a sheet on the seam', '0.6,0.6,0,0.6,0,0.6'],
  ['a sheet over a part of the coarse faces', '0.6,0.6,0,0.6,0.1,0.5'],
  ['a wall of one fine cell', '0.5,0.6,0,0.6,0,0.6'],
  ['a wall of one coarse cell', '0.6,0.9,0,0.6,0,0.6'],
])('%s gives a coarse mesh the heat that it takes unevenly from a fine one', (_, place) => {
  const simulation = run(`&MESH IJK=6,6,6, XB=0,0.6,0,0.6,0,0.6 /
    &MESH IJK=3,2,2, XB=0.6,1.5,0,0.6,0,0.6 /
    &TIME T_END=2000, DT=20, WALL_INCREMENT=1 /
    &MISC SOLID_PHASE_ONLY=T /
    &RADI RADIATION=F /
    &INIT XB=0,0.6,0,0.4,0.4,0.5, TEMPERATURE=620 /
    &MATL ID='A', CONDUCTIVITY=0.1, SPECIFIC_HEAT=1, DENSITY=2 /
    &SURF ID='WALL', MATL_ID='A', THICKNESS=0.01 /
    &OBST XB=${place}, SURF_ID6='WALL','WALL','INERT','INERT','INERT','INERT' /`);
  const [fine, coarse] = convected(simulation, 'WALL');
  expect(fine).toBeGreaterThan(1);
  expect(coarse / fine).toBeCloseTo(-1, 5);
});

test.each([
  ['EXPOSED', 1],
  ['VOID', 0],
])('a plate whose back is %s costs %i exchanges in an advance', (backing, exchanges) => {
  const simulation = start(`&MESH IJK=4,3,3, XB=0,0.4,0,0.3,0,0.3 /
    &TIME T_END=1, DT=0.1, WALL_INCREMENT=1 /
    &MISC SOLID_PHASE_ONLY=T /
    &RADI RADIATION=F /
    &MATL ID='STEEL', DENSITY=7850, CONDUCTIVITY=45, SPECIFIC_HEAT=0.46 /
    &SURF ID='PLATE', MATL_ID='STEEL', THICKNESS=0.002, BACKING='${backing}' /
    &OBST XB=0.2,0.2,0,0.2,0,0.2, SURF_ID='PLATE' /`);
  const log = (simulation.gas.scheduler.log = []);
  simulation.advance();
  const ofSolids = log.filter(({ subject }) => subject === 'backs of walls' || subject === 'conduction');
  expect(ofSolids.map(({ kind }) => kind)).toEqual([...Array(exchanges).fill(['send', 'copy']).flat(), 'run']);
});
