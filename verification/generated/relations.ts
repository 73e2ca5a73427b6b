// Changes to an input that must leave its readings as they were.
import type { Dice } from './dice.ts';
import { FRAME, gives, type Input, type Line, linesOf, settingsOf, withSettings } from './input.ts';
import { domainOf, isFlat, splitMesh } from './meshes.ts';
import { canShift, canTurn, move, STILL } from './motions.ts';

export interface Variant {
  readonly input: Input;
  /** The same bits, or the name of a tolerance. */
  readonly sameness: 'bits' | 'roundOff' | 'method';
  readonly restartStep?: number;
}

export interface Relation {
  readonly name: string;
  /** What both runs need if they are to agree to round-off. */
  prepare?(input: Input): Input;
  /** Nothing, if the input has no such variant. */
  vary(input: Input, dice: Dice): Variant | undefined;
}

/** Where two of these overlap or give the same thing, the order decides. Species and reactions are summed in their order. */
const ORDERED = ['MESH', 'OBST', 'HOLE', 'VENT', 'INIT', 'RAMP', 'SPEC', 'REAC', 'ZONE', 'HVAC', 'PART', 'MATL'];

const WATCHED = [
  'DIVERGENCE',
  'PRESSURE',
  'H',
  'VISCOSITY',
  'STRAIN RATE',
  'CFL',
  'VN',
  'TOTAL MASS FLUX Z',
  'ENTHALPY FLUX X',
  'F_X',
  'HRRPUV',
];
const WATCHED_ON_WALLS = [
  'GAUGE HEAT FLUX',
  'ADIABATIC SURFACE TEMPERATURE',
  'VISCOUS WALL UNITS',
  'HEAT TRANSFER COEFFICIENT',
  'VELOCITY ERROR',
];

const radiates = (input: Input): boolean => settingsOf(input, 'RADI').RADIATION !== false;

/** Whether eddies or particles are placed, sized or aimed by random numbers, which belong to their source and do not move with it. */
const isRandom = (input: Input): boolean =>
  input.some((line) => gives(line, 'N_EDDY', 'MASS_FLUX_VAR')) ||
  input.some((line) => gives(line, 'PART_ID') && line.group !== 'DEVC' && !line.values.CELL_CENTERED && line.values.N_PARTICLES !== 1);

/** Solves for the pressure to round-off, and renews all angles of radiation at once, since their subsets have no symmetry. */
function tighten(input: Input): Input {
  const tight = withSettings(input, 'PRES', { SOLVER: 'UGLMAT' });
  return radiates(input) ? withSettings(tight, 'RADI', { ANGLE_INCREMENT: 1 }) : tight;
}

const moved = (input: Input): Variant => ({ input, sameness: isRandom(input) ? 'method' : 'roundOff' });
const isCylindrical = (input: Input): boolean => input.some((line) => gives(line, 'CYLINDRICAL'));

/** Shuffles the records, and then puts those whose order matters back into it. A nozzle's number seeds its random numbers. */
function reorder(input: Input, dice: Dice): Input {
  const queueOf = (line: Line): string | undefined =>
    ORDERED.includes(line.group) || (line.group === 'DEVC' && gives(line, 'PROP_ID')) ? line.group : undefined;
  const waiting = input.filter(queueOf);
  const next = (queue: string): Line =>
    waiting.splice(
      waiting.findIndex((line) => queueOf(line) === queue),
      1,
    )[0];
  return dice.shuffle(input).map((line) => (queueOf(line) ? next(line.group) : line));
}

function watchers(input: Input, dice: Dice): Line[] {
  const XB = domainOf(input);
  const quantities = [...dice.shuffle(WATCHED).slice(0, 3), dice.pick(WATCHED_ON_WALLS)];
  const devices = quantities.map((QUANTITY) => ({ ID: `watching ${QUANTITY}`, XB, QUANTITY, SPATIAL_STATISTIC: 'MAX' }));
  return [
    ...devices.map((values) => ({ group: 'DEVC', values, feature: FRAME })),
    { group: 'SLCF', values: { PBZ: 0.6 * XB[4] + 0.4 * XB[5], QUANTITY: dice.pick(WATCHED) }, feature: FRAME },
    { group: 'BNDF', values: { QUANTITY: dice.pick(WATCHED_ON_WALLS) }, feature: FRAME },
  ];
}

export const RELATIONS: readonly Relation[] = [
  {
    name: 'mirror',
    prepare: tighten,
    vary(input, dice) {
      const signs = STILL.signs.with(isFlat(input) ? 0 : dice.integer(0, 1), -1);
      return canTurn(input) && !isCylindrical(input) ? moved(move(input, { ...STILL, signs })) : undefined;
    },
  },
  {
    name: 'exchange',
    prepare: tighten,
    vary: (input) => (canTurn(input) && !isFlat(input) ? moved(move(input, { ...STILL, sources: [1, 0, 2] })) : undefined),
  },
  {
    name: 'shift',
    prepare: tighten,
    vary(input, dice) {
      const shift = [dice.between(-30, 30), dice.between(-30, 30), 0];
      return isCylindrical(input) || !canShift(input) ? undefined : { input: move(input, { ...STILL, shift }), sameness: 'roundOff' };
    },
  },
  {
    name: 'split',
    prepare: tighten,
    vary(input, dice) {
      const split = splitMesh(input, dice);
      // Radiation and particles cross a seam with a delay.
      const isDelayed = radiates(input) || isRandom(input) || linesOf(input, 'PART').length > 0;
      return split && { input: split, sameness: isDelayed ? 'method' : 'roundOff' };
    },
  },
  { name: 'reorder', vary: (input, dice) => ({ input: reorder(input, dice), sameness: 'bits' }) },
  { name: 'watch', vary: (input, dice) => ({ input: [...input, ...watchers(input, dice)], sameness: 'bits' }) },
  { name: 'restart', vary: (input, dice) => ({ input, sameness: 'bits', restartStep: dice.integer(5, 70) }) },
];
