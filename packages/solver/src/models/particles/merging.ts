import { AXES } from '@firemesh/grid';
import type { ParticleArray } from './particle-array.ts';

/** A mesh that has too many particles is brought to this share of its limit, so that it is seldom done. */
const TARGET = 0.9;

/** The first takes the mass of the second, with its momentum and, if they are droplets, its heat. It keeps its own size. */
function absorb({ data, kind }: ParticleArray, kept: number, taken: number): void {
  const { weight, mass, lost, velocity, temperature, side } = data;
  const [own, added] = [kept, taken].map((place) => weight[place] * (kind.droplet || kind.body?.mass ? mass[place] : 1));
  const mixed = [...(side[kept] || side[taken] ? [] : velocity), ...(kind.droplet ? [temperature] : [])];
  for (const column of mixed) column[kept] += ((column[taken] - column[kept]) * added) / (own + added);
  weight[kept] *= (own + added) / own;
  lost[kept] += lost[taken];
  weight[taken] = 0;
  lost[taken] = 0;
}

/** Joins up to so many pairs that follow each other by cell and size; first those that share a cell. */
function joinPairs(array: ParticleArray, wanted: number, isFree: (place: number) => boolean): void {
  const { cell, radius, weight, mass, randomDraw } = array.data;
  const [columns, rows] = array.mesh.shape.cells;
  const keys = Float64Array.from(
    { length: array.count },
    (_, place) => cell[0][place] + columns * (cell[1][place] + rows * cell[2][place]),
  );
  const order = [...keys.keys()].filter(isFree).sort((a, b) => keys[a] - keys[b] || radius[a] - radius[b] || a - b);
  const pairs = Array.from({ length: order.length >> 1 }, (_, pair) => order.slice(2 * pair, 2 * pair + 2));
  const distance = ([a, b]: number[]): number => AXES.reduce((sum: number, axis) => sum + Math.abs(cell[axis][a] - cell[axis][b]), 0);
  const ranked = pairs.map((pair) => ({ pair, rank: distance(pair) + randomDraw[pair[0]] })).sort((a, b) => a.rank - b.rank);
  for (const { pair } of ranked.slice(0, wanted)) {
    // Each survives with the chance of its mass, so that no size or place is favoured.
    const [first, second] = pair.map((place) => weight[place] * (mass[place] || 1));
    const [kept, taken] = randomDraw[pair[1]] * (first + second) < first ? pair : pair.toReversed();
    absorb(array, kept, taken);
  }
  for (let place = array.count - 1; place >= 0; place--) if (weight[place] === 0) array.remove(place, 'given');
}

/** Brings the arrays of a mesh within a limit by joining particles, but for those that are watched. Returns whether it had to. */
export function keepWithin(arrays: readonly ParticleArray[], most: number, isWatched: (source: number) => boolean): boolean {
  const total = (): number => arrays.reduce((sum, { count }) => sum + count, 0);
  if (total() <= most) return false;
  for (let before = Infinity; total() > TARGET * most && total() < before;) {
    before = total();
    for (const array of arrays) {
      const isFree = (place: number): boolean => array.data.weight[place] > 0 && !isWatched(array.data.source[place]);
      joinPairs(array, Math.ceil(array.count * (1 - (TARGET * most) / before)), isFree);
    }
  }
  return true;
}
