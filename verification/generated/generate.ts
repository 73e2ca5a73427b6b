// The input of a seed: a grid, a clock, three to six features, and the devices that every input has.
import { Dice } from './dice.ts';
import { FEATURES, PLAIN_ENCLOSURE } from './features/index.ts';
import { drawGrid } from './grid.ts';
import { FRAME, type Input } from './input.ts';
import { NoRoom } from './places.ts';
import { type Draft, type Feature, Site, SLOTS } from './site.ts';

/** The steps of a run, unless its flow needs shorter ones. */
const STEPS = 80;

/** The catalogue in a random order, in which heavier features tend to come early (Efraimidis and Spirakis, 2006). */
function rank(seed: number): Feature[] {
  return FEATURES.map((feature) => ({ feature, key: new Dice(seed, `rank ${feature.name}`).uniform() ** (1 / (feature.weight ?? 1)) }))
    .sort((a, b) => b.key - a.key)
    .map(({ feature }) => feature);
}

/** Builds a feature, or leaves the draft as it was if there is no room for it. */
function build(draft: Draft, feature: Feature, seed: number): boolean {
  const lists = [draft.lines, draft.taken.gas, draft.taken.solid, draft.taken.patches];
  const lengths = lists.map(({ length }) => length);
  try {
    feature.build(new Site(draft, feature.name, new Dice(seed, feature.name)));
    return true;
  } catch (error) {
    if (!(error instanceof NoRoom)) throw error;
    lists.forEach((list, index) => (list.length = lengths[index]));
    return false;
  }
}

function buildFeatures(draft: Draft, seed: number, count: number): void {
  const ranked = rank(seed);
  const built: Feature[] = [];
  const tryToBuild = (feature: Feature): boolean => !built.includes(feature) && build(draft, feature, seed) && built.push(feature) > 0;
  for (const slot of SLOTS) {
    const filled = ranked.slice(0, count).some((feature) => feature.slot === slot && tryToBuild(feature));
    if (!filled && slot === 'enclosure') build(draft, PLAIN_ENCLOSURE, seed);
  }
  const others = ranked.filter(({ slot }) => !slot);
  if (!built.some(({ drives }) => drives)) others.some((feature) => feature.drives && tryToBuild(feature));
  for (const feature of others) if (built.length < count) tryToBuild(feature);
}

function finish(site: Site, dice: Dice): void {
  if (dice.chance(0.15)) site.radiate();
  if (site.has('RADI', { RADIATION: true })) site.add('RADI', { NUMBER_RADIATION_ANGLES: dice.pick([16, 24, 40]) });
  else site.add('RADI', { RADIATION: false });
  // FDS's default tables of scattering by droplets take it a minute. Firemesh's do not depend on these.
  if (site.has('RADI', { RADIATION: true }) && site.has('PART')) site.add('RADI', { MIE_NDG: 8, NMIEANG: 5 });
  if (site.has('REAC')) site.measureAll('bulk', 'HRRPUV', 'VOLUME INTEGRAL');
  site.measureAll('bulk', 'TEMPERATURE', 'VOLUME MEAN');
  site.measureAll('bulk', 'DENSITY', 'VOLUME INTEGRAL');
  site.measureAll('local', 'VELOCITY', 'VOLUME MEAN');
}

export function generate(seed: number): Input {
  const dice = new Dice(seed, FRAME);
  const grid = drawGrid(dice);
  const begin = dice.chance(0.15) ? dice.pick([-1, 5]) : 0;
  const duration = dice.pick([1, 1.6, 2]);
  const draft: Draft = { grid, begin, duration, lines: [...grid.records], taken: { gas: [], solid: [], patches: [] } };
  const frame = new Site(draft, FRAME, dice);
  frame.add('TIME', { T_BEGIN: begin || undefined, T_END: begin + duration, DT: duration / STEPS });
  frame.add('MISC', { NOISE: false });
  buildFeatures(draft, seed, dice.integer(3, 6));
  finish(frame, dice);
  return draft.lines;
}

/** The names of the catalogue's features that an input has. */
export const featuresOf = (input: Input): string[] =>
  FEATURES.map(({ name }) => name).filter((name) => input.some(({ feature }) => feature === name));
