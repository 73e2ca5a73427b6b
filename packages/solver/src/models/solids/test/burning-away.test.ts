import { expect, test } from 'vitest';
import { gasCells, released, run, start, wallValues } from '../../../../test/harness.ts';

const GIVEN = "MATL_ID='PLAIN', THICKNESS=0.1, BACKING='VOID', BURN_AWAY=T, SPEC_ID='METHANE', MASS_FLUX=0.02";
const caseOf = (meshes, text, seconds = 40) => `${meshes}
  &TIME T_END=${seconds}, DT=0.13 /\n&MISC GVEC=0,0,0, NOISE=F /
  &VENT DB='ZMAX', SURF_ID='OPEN' /\n&RADI RADIATION=F /\n&SPEC ID='METHANE' /
  &MATL ID='PLAIN', DENSITY=2, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /
  &MATL ID='FUEL', DENSITY=2, CONDUCTIVITY=1, SPECIFIC_HEAT=1, A=2, E=0, SPEC_ID='METHANE', NU_SPEC=1 /
  &SURF ID='GIVEN', ${GIVEN}, TAU_MF=0 /
  &SURF ID='SLOW', ${GIVEN}, TAU_MF=-4 /
  &SURF ID='SKIN', MATL_ID='FUEL', THICKNESS=0.02, BACKING='VOID', BURN_AWAY=T /
  &SURF ID='PILOT', SPEC_ID='METHANE', MASS_FLUX=0.05, TAU_MF=0 /
  ${text}`;
const fuelOf = (simulation) => released(simulation).at(-1);

const EVEN = '&MESH IJK=8,4,4, XB=0,0.8,0,0.4,0,0.4 /';
const REFINED = '&MESH IJK=8,8,8, XB=0,0.4,0,0.4,0,0.4 /\n&MESH IJK=4,4,4, XB=0.4,0.8,0,0.4,0,0.4 /';
const block = (place, surface = 'GIVEN', density = 2) => `&OBST XB=${place}, SURF_ID='${surface}', BULK_DENSITY=${density} /`;

test.each([
  ['parts that overlap', [block('0.12,0.43,0.1,0.3,0,0.2'), block('0.31,0.66,0.1,0.3,0,0.2', 'GIVEN', 1)], 0.04 * (0.19 * 2 + 0.35)],
  ['a block with a hole', [block('0.07,0.63,0.1,0.3,0,0.1'), '&HOLE XB=0.17,0.33,0,0.4,-1,1 /'], 0.4 * 0.02 * 2],
  ['a block that ends on the seam', [block('0.4,0.6,0.06,0.33,0,0.1')], 0.2 * 0.27 * 0.1 * 2],
  ['a board that is a sheet on one mesh only', [block('0.2,0.6,0.1,0.3,0.2,0.24')], 0.4 * 0.2 * 0.04 * 2],
  ['a sheet on a block', [block('0.3,0.5,0.1,0.3,0,0.1'), block('0.3,0.6,0.1,0.3,0.1,0.11', 'GIVEN', 10)], 0.008 + 0.006],
  ['two sheets on one face', [block('0.3,0.5,0.1,0.3,0.2,0.21', 'GIVEN', 9), block('0.2,0.6,0.1,0.3,0.21,0.22', 'GIVEN', 7)], 0.0004 * 23],
  ['a block under a burner', [block('0.3,0.5,0.1,0.3,0,0.1'), "&VENT XB=0.3,0.5,0.1,0.3,0.1,0.1, SURF_ID='PILOT' /"], 0.004 * 2],
  ['a block whose layers hold a fifth of a cell', [block('0.3,0.5,0.1,0.3,0,0.2', 'SKIN')], 0.008 * 2],
])('the gas gets just the fuel of %s, on an even grid and across a refined seam', (_, lines, fuel) => {
  for (const meshes of [EVEN, REFINED]) {
    const simulation = run(caseOf(meshes, lines.join('\n'), 22));
    // Some cells last for no more than five advances of the solids.
    expect(Math.abs(fuelOf(simulation) / fuel - 1), meshes).toBeLessThan(0.02);
    expect(gasCells(simulation)).toHaveLength(meshes === EVEN ? 128 : 576);
  }
});

const pit = (surface, seconds) => caseOf('&MESH IJK=3,3,6, XB=0,0.3,0,0.3,0,0.6 /', block('0,0.3,0,0.3,0,0.5', surface, 0.5), seconds);

test('a stack burns down without a pause', () => {
  expect(fuelOf(run(pit('GIVEN', 11).replace('DT=0.13', 'DT=0.02'))) / (0.09 * 0.02 * 11)).toBeCloseTo(1, 2);
});

test('each face that is laid bare starts its ramp anew', () => {
  // A cell holds 0.05 kg/m2, of which the ramp gives 0.02 * 4 / 3 in its 4 s.
  const life = 4 + (0.05 - (0.02 * 4) / 3) / 0.02;
  expect(fuelOf(run(pit('SLOW', 2 * life + 1).replace('DT=0.13', 'DT=0.02'))) / (0.09 * 0.1)).toBeCloseTo(1, 1.7);
});

test.each(['GIVEN', 'SKIN'])('a stack of %s goes on from any step with the same bits', (surface) => {
  const text = pit(surface, 8).replace('BULK_DENSITY=0.5', 'BULK_DENSITY=0.6');
  const whole = run(text);
  const broken = start(text);
  for (const steps of [22, 23, 24, 26]) {
    while (broken.steps < steps) broken.advance();
    const saved = new Map([...broken.state()].map(({ name, save }) => [name, save()]));
    const resumed = run(text, { saved: (name) => saved.get(name) });
    expect(fuelOf(resumed)).toBe(fuelOf(whole));
    expect(wallValues(resumed, surface, 'temperature')).toEqual(wallValues(whole, surface, 'temperature'));
  }
});
