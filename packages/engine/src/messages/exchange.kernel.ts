import {
  ADDRESS,
  addresses,
  type Arguments,
  type Compiled,
  type Compiler,
  INTEGER,
  integers,
  loop,
  memoiseKernels,
  reals,
  type RealType,
  sum,
} from '@firemesh/kernel';

/** Which end of a transfer is a message buffer, whose elements lie in order, instead of an array with a list of indices. */
export type Buffered = 'neither' | 'target' | 'source';

/** A transfer as a row of i32 values: the number of its items; the two arrays, each with its list of indices; the sources' weights. */
export const TRANSFER_COLUMNS = ['count', 'target', 'targets', 'source', 'sources', 'weights'] as const;

/** A table of transfers; its rows from the first to the last; and the item at which the first begins, and that at which the last ends. */
const TRANSFERS = { table: ADDRESS, firstRow: INTEGER, lastRow: INTEGER, first: INTEGER, end: INTEGER };
export type TransferValues = Arguments<typeof TRANSFERS>;

/** One call takes many transfers, since most have so few items that a call of their own would cost more than they do. */
function defineTransfer(compiler: Compiler, element: RealType, arity: number, buffered: Buffered): Compiled<TransferValues> {
  const precision = element === 'f64' ? 'double' : 'single';
  return compiler.define({ name: 'transfer', precision, parameters: TRANSFERS }, ({ table, firstRow, lastRow, first, end }) => {
    loop(firstRow, lastRow + 1, (row) => {
      const start = row * TRANSFER_COLUMNS.length;
      const count = integers(table).get(start);
      const [target, targets, source, sources, weights] = [1, 2, 3, 4, 5].map((column) => addresses(table).get(start + column));
      loop(row === firstRow ? first : 0, row === lastRow ? end : count, (item) => {
        const read = (entry: number): number => reals(element, source).get(buffered === 'source' ? entry : integers(sources).get(entry));
        const weighted = (entry: number): number => read(entry) * reals('f64', weights).get(entry);
        const value = arity === 1 ? read(item) : sum(Array.from({ length: arity }, (_, term) => weighted(item * arity + term)));
        reals(element, target).set(buffered === 'target' ? item : integers(targets).get(item), value);
      });
    });
  });
}

/** Thousands of transfers share a few kernels, so each of those is traced once. */
export const transferKernel = memoiseKernels(defineTransfer);
