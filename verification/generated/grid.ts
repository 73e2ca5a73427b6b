// Awkward grids of some hundreds of cells.
import type { Dice } from './dice.ts';
import { FRAME, type Line, type Values } from './input.ts';

export const AXES = [0, 1, 2] as const;
export const LETTERS = ['X', 'Y', 'Z'] as const;

/** Grid lines by axis, from `lower` to `upper`. */
export interface Span {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface Grid {
  /** m, by axis: the lines of the coarsest cells, which all meshes share. */
  readonly lines: readonly (readonly number[])[];
  readonly flat: boolean;
  readonly cylindrical: boolean;
  /** Whether some mesh has two cells to each of the coarsest. */
  readonly refined: boolean;
  readonly records: readonly Line[];
}

interface Part extends Span {
  readonly refinement: number;
}

/** The sides of a cell, over its width along x. */
const PROPORTIONS = [
  [1, 1, 1],
  [1, 1, 1],
  [1, 1, 1],
  [1, 0.8, 1.3],
  [1, 1.5, 0.7],
  [1, 2, 1],
  [2, 2, 0.5],
  [2.5, 2.5, 0.25],
  [0.5, 0.5, 2],
  [0.4, 0.4, 4],
  [0.4, 2, 1],
];

/** FDS's pressure solver needs three cells along each axis of a mesh. */
const THINNEST = 3;

export const boxOf = (lines: Grid['lines'], { lower, upper }: Span): number[] =>
  AXES.flatMap((axis) => [lines[axis][lower[axis]], lines[axis][upper[axis]]]);

function cut(part: Part, axis: number, dice: Dice): Part[] {
  if (part.upper[axis] - part.lower[axis] < 2 * THINNEST) return [part];
  const line = dice.integer(part.lower[axis] + THINNEST, part.upper[axis] - THINNEST);
  return [
    { ...part, upper: part.upper.with(axis, line) },
    { ...part, lower: part.lower.with(axis, line) },
  ];
}

function partsOf(counts: readonly number[], cuttable: readonly number[], dice: Dice): Part[] {
  const whole = { lower: [0, 0, 0], upper: counts, refinement: 1 };
  const layout = dice.pick(['one', 'one', 'one', 'one', 'two', 'two', 'three', 'four', 'refined', 'refined']);
  if (layout === 'one' || !cuttable.length) return [whole];
  const [first, second = first] = dice.shuffle(cuttable);
  const halves = cut(whole, first, dice);
  if (layout === 'three') return [halves[0], ...cut(halves[1], second, dice)];
  if (layout === 'four') return halves.flatMap((half) => cut(half, second, dice));
  if (layout === 'two') return halves;
  const [thin, thick] = halves.toSorted((a, b) => a.upper[first] - a.lower[first] - (b.upper[first] - b.lower[first]));
  return [{ ...thin, refinement: 2 }, thick];
}

/** Moves one line of an even axis, and with it those on either side. Returns the record that says so. */
function stretch(lines: number[], axis: number, dice: Dice): Line {
  const last = lines.length - 1;
  const knee = dice.integer(2, last - 2);
  const share = (knee / last) * dice.between(0.35, 0.8);
  const CC = lines[knee];
  const PC = Number((lines[0] + share * (lines[last] - lines[0])).toFixed(3));
  for (let line = 1; line < last; line++)
    lines[line] = line <= knee ? lines[0] + ((PC - lines[0]) * line) / knee : PC + ((lines[last] - PC) * (line - knee)) / (last - knee);
  return { group: `TRN${LETTERS[axis]}`, values: { ID: `along ${axis + 1}`, CC, PC }, feature: FRAME };
}

export function drawGrid(dice: Dice): Grid {
  const flat = dice.chance(0.2);
  const cylindrical = flat && dice.chance(0.2);
  const counts = flat
    ? [dice.pick([11, 13]), 1, dice.pick([7, 11, 13])]
    : [dice.pick([7, 7, 8, 11]), dice.pick([5, 6, 7]), dice.pick([6, 7])];
  const width = dice.pick([0.1, 0.12, 0.2, 0.25]);
  const sides = dice.pick(PROPORTIONS).map((proportion) => proportion * width);
  const origin = AXES.map(() => (!cylindrical && dice.chance(0.4) ? dice.pick([-0.35, -3.7, 1.05, 12.3]) : 0));
  const lines = AXES.map((axis) => Array.from({ length: counts[axis] + 1 }, (_, line) => origin[axis] + line * sides[axis]));

  const axes = AXES.filter((axis) => counts[axis] > 1);
  const stretched = dice.shuffle(axes).slice(0, dice.pick([0, 0, 0, 0, 0, 1, 1, 2]));
  const stretchings = stretched.map((axis) => stretch(lines[axis], axis, dice));
  const names: Values = Object.fromEntries(stretchings.map(({ group, values }) => [`${group}_ID`, values.ID]));
  const cuttable = axes.filter((axis) => !stretched.includes(axis) && counts[axis] >= 2 * THINNEST);
  const parts = partsOf(counts, cuttable, dice);
  const meshes = dice.shuffle(parts).map((part): Line => {
    const IJK = AXES.map((axis) => (counts[axis] > 1 ? part.refinement * (part.upper[axis] - part.lower[axis]) : 1));
    return { group: 'MESH', values: { IJK, XB: boxOf(lines, part), ...names, CYLINDRICAL: cylindrical || undefined }, feature: FRAME };
  });
  return { lines, flat, cylindrical, refined: parts.some(({ refinement }) => refinement > 1), records: [...meshes, ...stretchings] };
}
