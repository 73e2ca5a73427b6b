// Operations on the representation of a real.
import { context, graph, Node, toReal, type Value } from './graph.ts';
import { isInteger } from './integers.ts';
import type { Operations } from './operations.ts';

const scratch = new DataView(new ArrayBuffer(8));
const record = <Type extends 'real' | 'integer'>(type: Type, operation: Operations[Type], operand: Node): number =>
  graph().share(type, operation, [toReal(operand)]) as unknown as number;

/** Whether the value is a run-time real of a kernel in single precision. */
export const isSingle = (value: Value): boolean => value instanceof Node && context.graph?.precision === 'single';

/** 2^exponent, for a whole exponent in the range of normal numbers. */
export function powerOfTwo(exponent: Value): number {
  if (exponent instanceof Node) return record('real', 'powerOfTwo', exponent);
  scratch.setUint32(0, (exponent + 1023) << 20);
  scratch.setUint32(4, 0);
  return scratch.getFloat64(0);
}

/** floor(log2(value)), for a positive normal number. */
export function exponentOf(value: Value): number {
  if (value instanceof Node) return record('real', 'exponentOf', value);
  scratch.setFloat64(0, value);
  return (scratch.getUint32(0) >>> 20) - 1023;
}

/** The whole part of a real from 0 to 2^22, as an integer that can index an array. */
export function toInteger(value: number): number {
  const operand = value as Value;
  if (!(operand instanceof Node)) return Math.floor(value);
  return isInteger(operand) ? value : record('integer', 'toInteger', operand);
}
