// Flows through planes that lie on vents, and statistics over particles.
import { expect, test } from 'vitest';
import { devices, observe } from './harness.ts';

test.each([
  ['3-D', 4],
  ['2-D', 1],
])('a plane on a vent reads what the surface gives, in %s', (_, rows) => {
  const helium = "SPEC_ID='HELIUM', TIME_AVERAGED=F";
  const { last } = observe(
    `&MESH IJK=4,${rows},4, XB=0,1,0,1,0,1 /\n&MESH IJK=4,${rows},4, XB=1,2,0,1,0,1 /\n&TIME DT=.02 /\n&RADI RADIATION=F /
    &SPEC ID='HELIUM' /\n&SURF ID='source', SPEC_ID='HELIUM', MASS_FLUX=.01, TAU_MF=1E-3, TMP_FRONT=120, TAU_T=1E-3 /
    &VENT XB=.75,1.25,0,1,0,0, SURF_ID='source' /\n&OBST XB=1.5,2,0,1,.75,1, SURF_IDS='INERT','INERT','source' /
    &VENT DB='XMIN', SURF_ID='OPEN' /
    ${devices({
      floor: `QUANTITY='MASS FLOW', XB=0,2,0,1,0,0, ${helium}`,
      down: `QUANTITY='MASS FLOW -', XB=1.5,2,0,1,.75,.75, ${helium}`,
      up: `QUANTITY='MASS FLOW +', XB=1.5,2,0,1,.75,.75, ${helium}`,
      point: `QUANTITY='TOTAL MASS FLUX Z', XYZ=.8,.4,0, ${helium}`,
      heat: "QUANTITY='HEAT FLOW', XB=0,2,0,1,0,0, TIME_AVERAGED=F",
    })}`,
    { steps: 3 },
  );
  expect([last.floor, last.down, last.up, last.point]).toEqual([0.005, -0.005, 0, 0.01].map((value) => expect.closeTo(value, 9)));
  expect(last.heat).toBeGreaterThan(0);
  expect(last.heat / (0.005 * 5.193 * 100)).toBeCloseTo(1, 1);
});

test('statistics take the particles of one kind in a box, across a seam', () => {
  const over = (name, statistic) => `QUANTITY='${name}', PART_ID='beads', XB=.7,1.3,0,1,0,1, SPATIAL_STATISTIC='${statistic}'`;
  const bead = (x, weight, kind = 'beads') => `&INIT PART_ID='${kind}', XYZ=${x},.4,.4, N_PARTICLES=1, PARTICLE_WEIGHT_FACTOR=${weight} /`;
  const { last } = observe(
    `&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&MESH IJK=4,4,4, XB=1,2,0,1,0,1 /\n&TIME DT=.02 /\n&RADI RADIATION=F /
    &SURF ID='ball', GEOMETRY='SPHERICAL', RADIUS=.01 /
    &PART ID='beads', SURF_ID='ball', STATIC=T /\n&PART ID='others', SURF_ID='ball', STATIC=T /
    ${[bead(0.8, 1), bead(1.2, 3), bead(1.6, 5), bead(0.9, 7, 'others')].join('\n')}
    ${devices({
      count: over('PARTICLE WEIGHTING FACTOR', 'SUM'),
      mean: over('PARTICLE X', 'MEAN'),
      heaviest: over('PARTICLE WEIGHTING FACTOR', 'MAXLOC X'),
      area: over('WALL TEMPERATURE', 'SURFACE AREA'),
    })}`,
    { steps: 1 },
  );
  const expected = [4, 1.1, 1.2, 4 * 4 * Math.PI * 1e-4];
  expect([last.count, last.mean, last.heaviest, last.area]).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});

test('VELO_INDEX gives a speed the sign of one component or its opposite, and MOLECULAR CONDUCTIVITY leaves the eddies out', () => {
  const at = (rest) => `XYZ=.4,.4,.4, TIME_AVERAGED=F, QUANTITY=${rest}`;
  const { last } = observe(
    `&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&TIME DT=.02 /\n&RADI RADIATION=F /\n&SPEC ID='GAS', MW=29, CONDUCTIVITY=.03, BACKGROUND=T /
    &SURF ID='fan', VEL=-2, TAU_V=1E-3 /\n&VENT XB=0,0,.25,.5,.25,.5, SURF_ID='fan' /\n&VENT DB='XMAX', SURF_ID='OPEN' /
    ${devices({
      speed: at("'VELOCITY'"),
      along: at("'VELOCITY', VELO_INDEX=1"),
      against: at("'VELOCITY', VELO_INDEX=-1"),
      whole: at("'CONDUCTIVITY'"),
      molecular: at("'MOLECULAR CONDUCTIVITY'"),
    })}`,
    { steps: 3 },
  );
  expect(last.speed).toBeGreaterThan(0.1);
  expect([last.along, last.against, last.molecular]).toEqual([last.speed, -last.speed, expect.closeTo(0.03, 6)]);
  expect(last.whole).toBeGreaterThan(0.3);
});

test('warm gas that drifts along a duct carries its enthalpy through the planes within it, and none through the plane behind it', () => {
  const through = (x) => `QUANTITY='ENTHALPY FLUX X', XB=${x},${x},0,1,0,1, SPATIAL_STATISTIC='AREA INTEGRAL', TIME_AVERAGED=F`;
  const { last } = observe(
    `&MESH IJK=10,2,2, XB=0,2,0,1,0,1 /\n&TIME DT=.01 /\n&RADI RADIATION=F /\n&MISC NOISE=F, GVEC=0,0,0, STRATIFICATION=F /
    &SPEC ID='GAS', MW=29, SPECIFIC_HEAT=1, BACKGROUND=T /\n&SURF ID='wall', DEFAULT=T, ADIABATIC=T, FREE_SLIP=T /
    &SURF ID='fan', VEL=-.3, TAU_V=0 /\n&VENT DB='XMIN', SURF_ID='fan' /\n&VENT DB='XMAX', SURF_ID='OPEN' /
    &INIT XB=.4,1.6,0,1,0,1, TEMPERATURE=60 /
    ${devices({ behind: through(0.4), within: through(1) })}`,
    { steps: 3 },
  );
  const density = (101325 * 29) / (8314.46 * 333.15);
  expect(last.within / (density * 0.3 * 40)).toBeCloseTo(1, 2);
  expect(Math.abs(last.behind / last.within)).toBeLessThan(0.01);
});
