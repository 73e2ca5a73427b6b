// What all kernels of the pressure solve have in common.
import { type Address, type Arguments, type Compiled, type Compiler, INTEGER, type Reals, reals, type Signature } from '@firemesh/kernel';

/** The planes, nodes, terms or modes from `first` up to but without `end`. */
export const RANGE = { first: INTEGER, end: INTEGER };
export type Range = Arguments<typeof RANGE>;

export const singles = (address: Address): Reals => reals('f32', address);

/** A kernel in single precision. */
export const singleKernel = <const Parameters extends Signature>(
  compiler: Compiler,
  name: string,
  parameters: Parameters,
  body: (given: Arguments<Parameters>) => void,
): Compiled<Arguments<Parameters>> => compiler.define({ name: `pressure ${name}`, precision: 'single', parameters }, body);
