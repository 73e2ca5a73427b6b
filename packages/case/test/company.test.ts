// Parameters whose effect depends on what else is given. The values are those of FDS 6.9.1.
import { expect, test } from 'vitest';
import { messagesOf, modelOf } from './load.ts';

const FUEL = "&REAC FUEL='METHANE', HEAT_OF_COMBUSTION=50000 /";
const SOLID = "&MATL ID='board', DENSITY=500, CONDUCTIVITY=0.2, SPECIFIC_HEAT=1.5";
const BOARD = `${SOLID}, HEAT_OF_COMBUSTION=20000 /`;
const lining = (rest) => `&SURF ID='lining', MATL_ID='board', THICKNESS=0.01, DEFAULT=T, ${rest} /`;
const BLOCK = '&OBST XB=0.2,0.6,0.2,0.6,0,0.3';
const [WOOD, HOT] = ["&SURF ID='wood' /", "&SURF ID='hot', TMP_FRONT=300 /"];

test("MLRPUA is the solid's loss, and the gas gets the fuel that holds the same heat", () => {
  const fuelFlux = (rest) => modelOf(FUEL, BOARD, lining(rest)).surfaces[1].flow.fluxes[1].value;
  expect(fuelFlux('MLRPUA=0.01')).toBeCloseTo(0.004, 12);
  expect(fuelFlux('HRRPUA=500')).toBeCloseTo(0.01, 12);
  expect(modelOf(FUEL, BOARD, lining('MLRPUA=0.01, BURN_AWAY=T')).surfaces[1].burnAway.solidPerGas).toBeCloseTo(2.5, 12);
  expect(fuelFlux('MLRPUA=0.01, MASS_FRACTION=0.5')).toBeCloseTo(0.004, 12);
  expect(messagesOf(FUEL, BOARD, lining('MLRPUA=0.01'))).toBe('');
});

test('of two surfaces for one face, the one that is defined later covers it', () => {
  const block = `${BLOCK}, SURF_ID='wood', SURF_ID6(6)='hot' /`;
  const topOf = (model) => model.surfaces[model.obstructions[0].surfaces[5]].id;
  expect(topOf(modelOf(block, WOOD, HOT))).toBe('hot');
  expect(messagesOf(block, WOOD, HOT)).toBe('');
  expect(topOf(modelOf(block, HOT, WOOD))).toBe('wood');
  expect(messagesOf(block, HOT, WOOD)).toMatch(/^1 warning: as in FDS, 'wood' covers the faces given as 'hot'/);
});

test('XYZ places particles even where XB is given', () => {
  const lines = ["&INIT PART_ID='dot', XB=0,1,0,1,0,1, XYZ=0.2,0.3,0.4, N_PARTICLES=1 /", "&PART ID='dot', MASSLESS=T /"];
  expect(modelOf(...lines).particles.sources[0].placement.points).toEqual([[0.2, 0.3, 0.4]]);
  expect(messagesOf(...lines)).toMatch(/^1 warning: XB has no effect where XYZ gives the place/);
});

test('DB goes before XB for particles, and a row of them starts at the lower corner', () => {
  const cloudOf = (rest) =>
    modelOf(`&INIT PART_ID='dot', XB=0.2,0.4,0.2,0.4,0.2,0.4, ${rest} /`, "&PART ID='dot', MASSLESS=T /").particles.sources[0];
  expect(cloudOf("DB='WHOLE DOMAIN', N_PARTICLES=5").box).toEqual({ lower: [0, 0, 0], upper: [1, 1, 1] });
  expect(cloudOf('DX=0.2, N_PARTICLES=2').placement.points).toEqual([
    [0.2, 0.2, 0.2],
    [0.4, 0.2, 0.2],
  ]);
  expect(() => cloudOf('DX=0.2, N_PARTICLES_PER_CELL=1')).toThrow(/DX spaces a row/);
});

test('XYZ beside XB leaves the gas as it is, and says so', () => {
  const line = '&INIT XB=0,1,0,1,0,0.5, XYZ=0.5,0.5,0.2, TEMPERATURE=200 /';
  expect(modelOf(line).initialRegions).toEqual([]);
  expect(messagesOf(line)).toMatch(/^1 warning: as in FDS, XYZ shrinks the region to a point/);
});

test('a switch on a region without heat does not reach the solver', () => {
  const timer = "&DEVC ID='timer', XYZ=0.5,0.5,0.5, QUANTITY='TIME', SETPOINT=1 /";
  const switchOf = (state) => modelOf(`&INIT XB=0,1,0,1,0,0.5, ${state}, DEVC_ID='timer' /`, timer).initialRegions[0].switch;
  expect(switchOf('TEMPERATURE=50')).toBeUndefined();
  expect(switchOf('HRRPUV=50')).toBeDefined();
});

test.each([
  [[BOARD, FUEL, lining('HRRPUA=500')], /^1 warning: HEAT_OF_COMBUSTION has no effect/],
  [[BOARD, FUEL, lining('HRRPUA=500'), "&BNDF QUANTITY='BURNING RATE' /"], /^1 warning: 'BURNING RATE' .* show the fuel gas/],
  [
    [lining('HRRPUA=200, RAMP_V="up"'), `${SOLID} /`, FUEL, "&RAMP ID='up', T=0, F=0 /"],
    /^1 warning: RAMP_V has no effect: it acts only with VEL/,
  ],
  [['&TIME WALL_INCREMENT=1 /'], /^1 warning: WALL_INCREMENT has no effect/],
  [['&TIME WALL_INCREMENT=1 /', `${SOLID} /`, lining('')], /^$/],
  [
    [`${BLOCK}, DEVC_ID='heat' /`, "&DEVC ID='heat', XYZ=0.5,0.5,0.9, QUANTITY='TEMPERATURE' /"],
    /^1 warning: the &DEVC 'heat' has no SETPOINT/,
  ],
  [["&PROP ID='p', QUANTITY='THERMOCOUPLE' /", "&DEVC XYZ=0.5,0.5,0.9, PROP_ID='p', QUANTITY='THERMOCOUPLE' /"], /^$/],
])('%j gives %s', (lines, message) => {
  expect(messagesOf(...lines)).toMatch(message);
});
