import { bandsOf } from '@firemesh/grid';
import {
  accumulator,
  ADDRESS,
  type Address,
  type Arguments,
  type Compiled,
  type Compiler,
  INTEGER,
  loop,
  reals,
  when,
} from '@firemesh/kernel';
import { note } from '../fields/access.ts';
import type { Slab } from '../fields/store.ts';
import { stripOf } from '../loops/bands.kernel.ts';

export type Combination = 'sum' | 'maximum';

/** Kernel code: adds a value to a sum, or offers it to a maximum. */
export type Accumulate = (column: number, value: number) => void;

/** Whether a kernel replaces the values of a row, or combines its own with them. */
export type RowUse = 'replace' | 'combine';

interface Sums {
  readonly resource: string;
  readonly kinds: readonly Combination[];
}

/** A row of f64 values. Where `follows` holds at run time, values are combined with it whatever its `use`. */
interface Row {
  readonly address: Address;
  readonly row: number;
  readonly use: RowUse;
  readonly follows?: boolean;
}

function enter({ kinds }: Sums, { address, row, use, follows = false }: Row, column: number, value: number): void {
  const rows = reals('f64', address);
  const entry = row * kinds.length + column;
  const combines = use === 'combine' || follows;
  when(!combines, () => rows.set(entry, value));
  when(combines, () => {
    if (kinds[column] === 'sum') rows.add(entry, value);
    else rows.set(entry, Math.max(rows.get(entry), value));
  });
}

/** Runs `work`, and then puts the columns that it has accumulated into one row. Returns those columns. */
export function accumulateRow(sums: Sums, row: Row, work: (accumulate: Accumulate) => void): ReadonlySet<number> {
  const accumulators = sums.kinds.map((kind) => accumulator(kind));
  const used = new Set<number>();
  work((column, value) => {
    used.add(column);
    accumulators[column].add(value);
  });
  for (const column of used) enter(sums, row, column, accumulators[column].result());
  if (used.size > 0) note({ resource: sums.resource, mode: 'write', hasGhosts: false, crossesThreads: false });
  return used;
}

/** Kernel code that accumulates over some rows of cells of a plane: those of the `strip`. */
export type StripWork = (accumulate: Accumulate, strip: Slab) => void;

/** The same for a plane of a slab that has all its bands, one band after another. */
export function accumulateBands(sums: Sums, row: Row, slab: Slab, work: StripWork): void {
  loop(0, bandsOf(slab.shape).count, (band) => {
    accumulateRow(sums, { ...row, follows: band > 0 }, (accumulate) => work(accumulate, stripOf(slab, band)));
  });
}

/** The same for a plane of a tile, whose sums go to a row of their own, among those of all bands of all planes. */
export function accumulateTile(
  sums: Sums,
  { address, plane, band }: { readonly address: Address; readonly plane: number; readonly band: number },
  slab: Slab,
  work: StripWork,
): ReadonlySet<number> {
  const row = plane * bandsOf(slab.shape).count + band;
  return accumulateRow(sums, { address, row, use: 'replace' }, (accumulate) => work(accumulate, slab));
}

/** Some planes of a mesh with so many bands, and the addresses of the rows of its planes and of its bands. */
const JOINING = { first: INTEGER, end: INTEGER, count: INTEGER, planes: ADDRESS, bands: ADDRESS };

/** Makes the rows of planes from those that tiles have left, as `accumulateBands` does. Kernels of any precision add to a row in f64. */
export const joiningKernel = (
  compiler: Compiler,
  sums: Sums,
  { columns, use }: { readonly columns: ReadonlySet<number>; readonly use: RowUse },
): Compiled<Arguments<typeof JOINING>> =>
  compiler.define({ name: 'join bands', precision: 'double', parameters: JOINING }, ({ first, end, count, planes, bands }) => {
    loop(first, end, (plane) =>
      loop(0, count, (band) => {
        for (const column of columns) {
          const value = reals('f64', bands).get((plane * count + band) * sums.kinds.length + column);
          enter(sums, { address: planes, row: plane, use, follows: band > 0 }, column, value);
        }
      }),
    );
  });
