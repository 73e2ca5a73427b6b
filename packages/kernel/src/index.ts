export { type Address, NO_ADDRESS, offsetAddress } from './address.kernel.ts';
export { Arena, createMemory, OutOfMemory } from './arena.ts';
export { addresses, type Flags, flags, type Integers, integers, type Reals, reals, type RealType } from './arrays.ts';
export { toInteger } from './bits.ts';
export { type Backend, type Compiled, Compiler, type Definition, isTracing } from './compiler.ts';
export { type Accumulator, accumulator, lanes, loop, repeat, type Variable, variable, when } from './control.ts';
export { ELEMENT_SIZE, type ElementType, type ParameterType, type Precision } from './graph.ts';
export { clamp, sum } from './helpers.kernel.ts';
export { memoiseKernels } from './memoise.ts';
export { nativeObstacle } from './native/support.ts';
export {
  ADDRESS,
  type Arguments,
  BOOLEAN,
  INTEGER,
  type Leaf,
  leavesOf,
  listOf,
  named,
  Parameter,
  REAL,
  type Signature,
  valueAt,
} from './parameters.ts';
