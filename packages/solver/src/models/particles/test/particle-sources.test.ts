import { describe, expect, test } from 'vitest';
import { messagesOf } from '../../../../../case/test/load.ts';
import { devices, observe } from '../../../../../instruments/test/harness.ts';

const ROOM = `&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&RADI RADIATION=F /\n&MISC NOISE=F, HUMIDITY=100 /\n&SPEC ID='WATER VAPOR' /
  &RAMP ID='R', T=0, F=0 /\n&RAMP ID='R', T=20, F=2 /\n&DEVC ID='late', XYZ=0.9,0.9,0.9, QUANTITY='TIME', SETPOINT=10.49 /`;
const drops = (id, rest = '') => `&PART ID='${id}', SPEC_ID='WATER VAPOR', DIAMETER=2000, MONODISPERSE=T ${rest} /`;
const run = (text) => observe(`${ROOM}\n&TIME T_BEGIN=10, T_END=11, DT=0.02 /\n${text}`);
/** By kind: the kg released. */
const released = ({ all }) =>
  all('particleBudget')
    .at(-1)
    .accounts.map(([mass]) => mass);

describe('a random cloud', () => {
  test('keeps its whole mass beside an obstruction, and the share of it that lies in the domain', () => {
    const outcome = run(`${drops('A')}\n${drops('B')}\n&OBST XB=0,0.5,0,0.5,0,1 /
      &INIT PART_ID='A', XB=0,1,0,1,0.5,1, N_PARTICLES=9, MASS_PER_VOLUME=1 /
      &INIT PART_ID='B', XB=0.5,2.5,0,1,0.5,1, N_PARTICLES=9, MASS_PER_VOLUME=1 /`);
    expect(released(outcome)).toEqual([expect.closeTo(0.5, 9), expect.closeTo(0.25, 9)]);
  });

  test.each([
    [`${drops('A', "DEVC_ID='late'")}\n&INIT PART_ID='A', N_PARTICLES=1 /`, /acts on surfaces only/],
    [`${drops('A')}\n&INIT PART_ID='A', N_PARTICLES=1, RAMP_PART='R' /`, /RAMP_PART has no effect/],
  ])('%s is told of', (text, message) => expect(messagesOf(`${ROOM.replace(/^.*\n/, '')}\n${text}`)).toMatch(message));
});

test('walls give off particles by the clock, without blowing, once they exist, and once they have ignited', () => {
  const SHEDDING = {
    clock: "VEL_PART=-1, PARTICLE_MASS_FLUX=1, RAMP_PART='R'",
    still: 'PARTICLE_MASS_FLUX=1, TAU_PART=0',
    late: 'PARTICLE_SURFACE_DENSITY=1',
    cold: "VEL_PART=-1, PARTICLE_MASS_FLUX=1, MATL_ID='M', THICKNESS=0.01, IGNITION_TEMPERATURE=300, HRRPUA=100",
  };
  const blocks = Object.entries(SHEDDING).map(
    ([id, rest], place) => `${drops(id)}\n&SURF ID='${id}', PART_ID='${id}', ${rest} /
      &OBST XB=${place / 4},${(place + 1) / 4},0,0.25,0.5,0.75,
      SURF_IDS='INERT','INERT','${id}' ${id === 'late' ? "DEVC_ID='late'" : ''} /`,
  );
  const outcome = run(`&REAC FUEL='METHANE' /\n&MATL ID='M', DENSITY=500, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /\n${blocks.join('\n')}`);
  expect(released(outcome).map((mass) => 16 * mass)).toEqual([expect.closeTo(1.06, 1), expect.closeTo(1, 1), expect.closeTo(1, 9), 0]);
});

test('a path holds a particle where it names no coordinate, and a drop that does not adhere falls down a wall', () => {
  const of = (id, axis) => `QUANTITY='PARTICLE ${axis}', INIT_ID='${id}'`;
  const { last, all } = run(`${drops('A')}\n&INIT ID='led', PART_ID='A', XYZ=0.1,0.6,0.6, N_PARTICLES=1, PATH_RAMP(1)='X' /
    &RAMP ID='X', T=10, F=0.1 /\n&RAMP ID='X', T=11, F=0.8 /\n${devices({ x: of('led', 'X'), z: of('led', 'Z') })}
    ${drops('B', 'ADHERE_TO_SOLID=-1')}\n&INIT PART_ID='B', XYZ=0.9,0.6,0.9, UVW=3,0,0, N_PARTICLES=1 /
    &DEVC ID='floor', XB=0,1,0,1,0,0, QUANTITY='AMPUA', PART_ID='B', SPATIAL_STATISTIC='SURFACE INTEGRAL' /`);
  expect([last.x, last.z]).toEqual([expect.closeTo(0.8, 9), 0.6]);
  expect(last.floor / all('particleBudget').at(-1).accounts[1][0]).toBeCloseTo(1, 3);
});
