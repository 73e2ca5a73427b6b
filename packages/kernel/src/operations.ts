// Everything that a kernel can do, by the type of its result.

/** The ways to gather values over lanes and passes. */
export type Accumulation = 'sum' | 'maximum';

export type Comparison = 'eq' | 'lt' | 'le';

/** Those that are one vector instruction of the kernel's precision. Of two values that do not compare, pmin and pmax give the first. */
export type Arithmetic = 'add' | 'sub' | 'mul' | 'div' | 'neg' | 'abs' | 'sqrt' | 'floor' | 'pmin' | 'pmax';

/** A real is chosen by the bits of a mask: `and` and `andNot` choose between it and 0. */
type RealOperation =
  | Arithmetic
  | ('constant' | 'parameter' | 'load' | 'copy' | 'fromInteger')
  | ('select' | 'and' | 'andNot')
  | ('powerOfTwo' | 'exponentOf')
  | `${Accumulation}Result`;

/** `flags` loads a byte for each lane, and `has` tests its bits. */
type MaskOperation = Comparison | 'constant' | 'flags' | 'has' | 'fromCondition' | 'not' | 'and' | 'andNot' | 'or';

/** A `sum` is a constant plus multiples of its operands. A `counter` is the index of a loop, and a `lane` the number of the lane. */
type IntegerOperation =
  ('parameter' | 'counter' | 'lane' | 'load' | 'copy' | 'toInteger') | ('sum' | 'mul' | 'remainder' | 'and' | 'shiftRight' | 'select');

type ConditionOperation = Comparison | 'not' | 'and' | 'or';

/** `accumulate` adds to memory lane by lane, `assign` sets a variable, and `again` ends the body of a `repeat`. */
type Statement = 'store' | 'accumulate' | 'assign' | `${Accumulation}Add` | 'when' | 'repeat' | 'again' | 'loop' | 'lanes' | 'return';

/** Reals and masks are vectors. An integer is one scalar, or one for each lane if it varies. A condition is one scalar. */
export interface Operations {
  real: RealOperation;
  mask: MaskOperation;
  integer: IntegerOperation;
  condition: ConditionOperation;
  none: Statement;
}

export type ValueType = keyof Operations;
export type Operation = Operations[ValueType];

/** For the default of a switch over operations: it fails to type-check if a case is missing. */
export function unknownOperation(operation: never): never {
  throw new Error(`A kernel holds the operation ${String(operation)}, for which there is no code`);
}
