import { accumulator, type Address, reals } from '@firemesh/kernel';
import { note } from '../fields/access.ts';

export type Combination = 'sum' | 'maximum';

/** Kernel code: adds a value to a sum, or offers it to a maximum. */
export type Accumulate = (column: number, value: number) => void;

/** Whether a kernel replaces the values of a row, or combines its own with them. */
export type RowUse = 'replace' | 'combine';

/** Runs `work`, and then puts the columns that it has accumulated into one row of f64 values. */
export function accumulateRow(
  { resource, kinds }: { readonly resource: string; readonly kinds: readonly Combination[] },
  { address, row, use }: { readonly address: Address; readonly row: number; readonly use: RowUse },
  work: (accumulate: Accumulate) => void,
): void {
  const accumulators = kinds.map((kind) => accumulator(kind));
  const used = new Set<number>();
  work((column, value) => {
    used.add(column);
    accumulators[column].add(value);
  });
  const rows = reals('f64', address);
  for (const column of used) {
    const entry = row * kinds.length + column;
    const value = accumulators[column].result();
    if (use === 'replace') rows.set(entry, value);
    else if (kinds[column] === 'sum') rows.add(entry, value);
    else rows.set(entry, Math.max(rows.get(entry), value));
  }
  if (used.size > 0) note({ resource, mode: 'write', hasGhosts: false, crossesThreads: false });
}
