// What the operators of a kernel file are rewritten to. Each computes on plain values and records a node on symbols.
import { graph, Node, toMask, toReal, type Truth, type Value } from './graph.ts';
import { combine, isInteger, toIntegerNode } from './integers.ts';
import type { Arithmetic, Comparison, Operations } from './operations.ts';

export { cbrt, exp, hypot, log, pow, pow as power } from './elementary.kernel.ts';

const plain = (a: unknown, b?: unknown): boolean => !(a instanceof Node || b instanceof Node);
const integers = (a: Value, b: Value): boolean => isInteger(a) && isInteger(b);
const varies = (value: Value): boolean => value instanceof Node && value.varies;
const real = (operation: Arithmetic, ...operands: Value[]): Node => graph().share('real', operation, operands.map(toReal));
const integer = (operation: Operations['integer'], ...operands: Value[]): Node =>
  graph().share('integer', operation, operands.map(toIntegerNode));

/** Orders the operands, so that a + b and b + a are one node. */
function commuted(operation: 'add' | 'mul', a: Value, b: Value): Node {
  const first = toReal(a);
  const second = toReal(b);
  return graph().share('real', operation, first.id <= second.id ? [first, second] : [second, first]);
}

export function add(a: Value, b: Value): Value {
  if (plain(a, b)) return (a as number) + (b as number);
  if (integers(a, b)) return combine(a, b, 1);
  return a === 0 ? b : b === 0 ? a : commuted('add', a, b);
}

export function subtract(a: Value, b: Value): Value {
  if (plain(a, b)) return (a as number) - (b as number);
  if (integers(a, b)) return combine(a, b, -1);
  return a === b ? 0 : b === 0 ? a : a === 0 ? negate(b) : real('sub', a, b);
}

export function multiply(a: Value, b: Value): Value {
  if (plain(a, b)) return (a as number) * (b as number);
  if (integers(a, b)) return typeof a === 'number' ? combine(0, b, a) : typeof b === 'number' ? combine(0, a, b) : integer('mul', a, b);
  return a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : commuted('mul', a, b);
}

export function divide(a: Value, b: Value): Value {
  if (plain(a, b)) return (a as number) / (b as number);
  if (a === 0) return 0;
  // The reciprocal of a power of two is exact.
  if (typeof b === 'number' && 2 ** Math.round(Math.log2(Math.abs(b))) === Math.abs(b)) return multiply(toReal(a), 1 / b);
  return real('div', a, b);
}

export const negate = (a: Value): Value => (plain(a) ? -(a as number) : isInteger(a) ? combine(0, a, -1) : real('neg', a));
export const remainder = (a: Value, b: Value): Value => (plain(a, b) ? (a as number) % (b as number) : integer('remainder', a, b));
export const bitwiseAnd = (a: Value, b: Value): Value => (plain(a, b) ? (a as number) & (b as number) : integer('and', a, b));
export const shiftRight = (a: Value, b: Value): Value => (plain(a, b) ? (a as number) >> (b as number) : integer('shiftRight', a, b));
export const abs = (a: Value): Value => (plain(a) ? Math.abs(a as number) : real('abs', a));
export const sqrt = (a: Value): Value => (plain(a) ? Math.sqrt(a as number) : real('sqrt', a));
export const floor = (a: Value): Value => (plain(a) ? Math.floor(a as number) : isInteger(a) ? a : real('floor', a));

function compare(operation: Comparison, a: Value, b: Value): Node {
  if (integers(a, b) && !varies(a) && !varies(b)) return graph().share('condition', operation, [a, b].map(toIntegerNode));
  return graph().share('mask', operation, [a, b].map(toReal));
}

export const less = (a: Value, b: Value): Truth => (plain(a, b) ? a < b : compare('lt', a, b));
export const lessOrEqual = (a: Value, b: Value): Truth => (plain(a, b) ? a <= b : compare('le', a, b));
export const greater = (a: Value, b: Value): Truth => less(b, a);
export const greaterOrEqual = (a: Value, b: Value): Truth => lessOrEqual(b, a);

const numeric = (value: unknown): boolean => typeof value === 'number' || value instanceof Node;
export const equal = (a: Value, b: Value): Truth => (plain(a, b) || !numeric(a) || !numeric(b) ? a === b : compare('eq', a, b));
export const unequal = (a: Value, b: Value): Truth => not(equal(a, b));

/** As the processor's minimum: of two values that do not compare, such as a bound and NaN, the first. */
function smaller(a: Value, b: Value): Value {
  if (plain(a, b) || integers(a, b)) return select(less(b, a), b, a);
  return a === b ? a : real('pmin', a, b);
}

function larger(a: Value, b: Value): Value {
  if (plain(a, b) || integers(a, b)) return select(less(a, b), b, a);
  return a === b ? a : real('pmax', a, b);
}

export const min = (...values: Value[]): Value => (values.length ? values.reduce(smaller) : Infinity);
export const max = (...values: Value[]): Value => (values.length ? values.reduce(larger) : -Infinity);

export function not(a: Truth): Truth {
  if (!(a instanceof Node)) return !a;
  return a.operation === 'not' ? a.operands[0] : graph().share(a.type === 'condition' ? 'condition' : 'mask', 'not', [asTruth(a)]);
}

const asTruth = (a: Node): Node => (a.type === 'condition' ? a : toMask(a));

function logic(operation: 'and' | 'or', a: Node, b: Node): Node {
  if (a === b) return a;
  if (a.type === 'condition' && b.type === 'condition') return graph().share('condition', operation, [a, b]);
  if (operation === 'and' && b.operation === 'not') return graph().share('mask', 'andNot', [toMask(a), toMask(b.operands[0])]);
  return graph().share('mask', operation, [toMask(a), toMask(b)]);
}

export function and(a: Truth, later: () => Truth): Truth {
  if (!(a instanceof Node)) return a && later();
  const b = later();
  return b instanceof Node ? logic('and', a, b) : b && a;
}

export function or(a: Truth, later: () => Truth): Truth {
  if (!(a instanceof Node)) return a || later();
  const b = later();
  return b instanceof Node ? logic('or', a, b) : b || a;
}

export function select(condition: Truth, a: Value, b: Value): Value {
  if (!(condition instanceof Node)) return condition ? a : b;
  if (a === b) return a;
  if (condition.operation === 'not') return select(condition.operands[0], b, a);
  if (condition.type === 'condition' && integers(a, b)) {
    return graph().share('integer', 'select', [toIntegerNode(a), toIntegerNode(b), condition]);
  }
  const mask = toMask(condition);
  if (b === 0) return graph().share('real', 'and', [toReal(a), mask]);
  if (a === 0) return graph().share('real', 'andNot', [toReal(b), mask]);
  return graph().share('real', 'select', [toReal(a), toReal(b), mask]);
}

const isTruth = (value: Value | Truth): value is Truth =>
  typeof value === 'boolean' || (value instanceof Node && (value.type === 'mask' || value.type === 'condition'));

/** `?:`. On a symbol both arms are computed, so neither may store. */
export function choose(condition: Truth, whenTrue: () => Value | Truth, whenFalse: () => Value | Truth): Value | Truth {
  if (!(condition instanceof Node)) return condition ? whenTrue() : whenFalse();
  const a = whenTrue();
  const b = whenFalse();
  if (isTruth(a))
    return or(
      and(condition, () => a),
      () => and(not(condition), () => b as Truth),
    );
  return select(condition, a, b as Value);
}

export function known<T>(condition: T): T {
  if (condition instanceof Node) throw new Error('A kernel branches on a run-time value: use ?:, when() or loop()');
  return condition;
}
