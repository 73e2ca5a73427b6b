// Decides between the ways to cut a case into a number of parts. It predicts nothing, and its weights are never renewed: `--split N` must
// give one input the same parts in every release. They are microseconds of a step with a rank for each part.
import type { Axis, Vector } from '@firemesh/case';
import type { Contents } from '@firemesh/grid';
import { sum } from '../sum.ts';
import { countGhosts, type Part } from './estimate.ts';

export interface SizedPart extends Part {
  readonly size: Vector;
}

/** What the pressure solve adds: for each cell and each ghost of a part, for each part that it abuts, and whatever the part. */
interface Surcharge {
  cell: number;
  ghost: number;
  neighbour: number;
  work: number;
  waiting: number;
}

const BYTE = 1 / 3000;
const ROUND = 50;
const MESSAGE = 10;
/** A level of the pressure with no more sites counts as held by every part. */
const SMALL_LEVEL = 8000;

export const bulkOf = ({ cells, gasCells, walls }: Contents): number => 3e-7 * cells + 0.1e-7 * gasCells + 3e-7 * walls;

function gathering(parts: number, bytes: number): number {
  let score = BYTE * bytes * (1 - 1 / parts);
  for (let held = 1; held < parts; held *= 8) score += ROUND + MESSAGE * (Math.min(8, Math.ceil(parts / held)) - 1);
  return score;
}

function inRow(parts: readonly SizedPart[], axis: Axis): Surcharge {
  const section = parts[0].cells / parts[0].size[axis];
  return { cell: 0.04, ghost: 0, neighbour: 0, work: 0, waiting: 2 * gathering(parts.length, 8 * section * parts.length) };
}

/** Parts that halve evenly make smaller levels. */
function inLevels(parts: readonly SizedPart[]): Surcharge {
  const cells = sum(parts.map((part) => part.cells));
  const isLarge = cells > SMALL_LEVEL;
  const extra = { cell: 0, ghost: 0, neighbour: 0, work: 0, waiting: isLarge ? 34 * gathering(parts.length, 24 * parts.length) : 0 };
  for (let depth = 0, sites = Infinity; sites > parts.length; depth++) {
    sites = sum(parts.map(({ size }) => size.reduce((product, count) => product * Math.ceil(count / 2 ** depth), 1)));
    const visits = depth < 3 ? 9 : 18;
    if (sites <= SMALL_LEVEL) {
      if (extra.work === 0) extra.waiting += (isLarge ? visits : 2) * gathering(parts.length, 4 * sites);
      extra.work += 0.013 * visits * sites;
      continue;
    }
    const rounds = visits * (depth === 0 ? 3 : 4);
    extra.cell += (0.013 * visits * sites) / cells;
    extra.ghost += (4 * BYTE * rounds) / 4 ** depth;
    extra.neighbour += MESSAGE * rounds;
    extra.waiting += ROUND * rounds;
  }
  return extra;
}

/** The least is the best. `rowAxis` is given if the parts are empty and lie in one row. */
export function scoreCuts(parts: readonly SizedPart[], rowAxis?: Axis): number {
  const extra = rowAxis === undefined ? inLevels(parts) : inRow(parts, rowAxis);
  const work = parts.map((part) => 1e6 * bulkOf(part) + extra.cell * part.cells + 0.4 * countGhosts(part.links) + 100 + extra.work);
  const seams = parts.map((part, index) => {
    const links = part.links.filter(({ mesh }) => mesh !== index);
    const [touched, abutted] = [links, links.filter(({ abuts }) => abuts)].map((some) => new Set(some.map(({ mesh }) => mesh)).size);
    return 9 * MESSAGE * touched + extra.neighbour * abutted + (280 * BYTE + extra.ghost) * countGhosts(links);
  });
  return 1.08 * Math.max(...work) + Math.max(...seams) + extra.waiting + 9 * ROUND + 7 * gathering(parts.length, 24 * parts.length);
}
