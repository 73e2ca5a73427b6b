import { type Compiler, integers, type Kernel, loop, reals, type RealType, sum } from '@firemesh/kernel';

/** Which end of a transfer is a message buffer, whose elements lie in order, instead of an array with a list of indices. */
export type Buffered = 'neither' | 'target' | 'source';

/** Takes (first, end, target, targets, source, sources, weights). */
export function transferKernel(compiler: Compiler, element: RealType, arity: number, buffered: Buffered): Kernel {
  const name = `transfer ${element} ${arity} ${buffered}`;
  const precision = element === 'f64' ? 'double' : 'single';
  const parameters = Array(7).fill('integer');
  return compiler.kernel({ name, precision, parameters }, (first, end, target, targets, source, sources, weights) => {
    loop(first, end, (item) => {
      const read = (entry: number): number => reals(element, source).get(buffered === 'source' ? entry : integers(sources).get(entry));
      const weighted = (entry: number): number => read(entry) * reals('f64', weights).get(entry);
      const value = arity === 1 ? read(item) : sum(Array.from({ length: arity }, (_, term) => weighted(item * arity + term)));
      reals(element, target).set(buffered === 'target' ? item : integers(targets).get(item), value);
    });
  });
}
