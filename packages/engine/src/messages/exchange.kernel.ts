import {
  ADDRESS,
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

/** Some of the items; the two arrays, each with its list of indices; and the weights of the sources. */
const TRANSFER = { first: INTEGER, end: INTEGER, target: ADDRESS, targets: ADDRESS, source: ADDRESS, sources: ADDRESS, weights: ADDRESS };
export type TransferValues = Arguments<typeof TRANSFER>;

function defineTransfer(compiler: Compiler, element: RealType, arity: number, buffered: Buffered): Compiled<TransferValues> {
  const precision = element === 'f64' ? 'double' : 'single';
  return compiler.define(
    { name: 'transfer', precision, parameters: TRANSFER },
    ({ first, end, target, targets, source, sources, weights }) => {
      loop(first, end, (item) => {
        const read = (entry: number): number => reals(element, source).get(buffered === 'source' ? entry : integers(sources).get(entry));
        const weighted = (entry: number): number => read(entry) * reals('f64', weights).get(entry);
        const value = arity === 1 ? read(item) : sum(Array.from({ length: arity }, (_, term) => weighted(item * arity + term)));
        reals(element, target).set(buffered === 'target' ? item : integers(targets).get(item), value);
      });
    },
  );
}

/** Thousands of transfers share a few kernels, so each of those is traced once. */
export const transferKernel = memoiseKernels(defineTransfer);
