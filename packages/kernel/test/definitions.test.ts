import { describe, expect, test, vi } from 'vitest';
import {
  ADDRESS,
  Arena,
  BOOLEAN,
  Compiler,
  createMemory,
  INTEGER,
  isTracing,
  listOf,
  memoiseKernels,
  nativeObstacle,
  REAL,
  reals,
} from '../src/index.ts';
import { MISTAKES, NEAR_TWINS, nested, scaledBy, withUnusedValue } from './definitions.kernel.ts';

const arena = new Arena(createMemory());
const PARAMETERS = { x: REAL, y: REAL, array: ADDRESS, count: INTEGER };
const given = { x: 2, y: 5, array: arena.allocate('f64', 8), count: 1 };
const define = (compiler, body, changes = {}) =>
  compiler.define({ name: 'test', precision: 'double', parameters: PARAMETERS, ...changes }, body);

describe.each(['wasm', 'scalar', ...(nativeObstacle() ? [] : ['native'])])('on the %s back end', (backend) => {
  test('arguments are found by name at any depth, and others are passed over', () => {
    const parameters = { box: { corners: listOf(2, { x: REAL, row: INTEGER }), scale: REAL }, isNegated: BOOLEAN, table: ADDRESS };
    const kernel = define(new Compiler(arena, backend), nested, { parameters });
    const corners = [
      { row: 0, x: 1 },
      { x: 4, row: 2 },
    ];
    const values = { table: arena.store('f64', [10, 20, 30]), other: 'text', box: { scale: 0.5, corners } };
    expect(kernel({ ...values, isNegated: false })).toBe(31.5);
    expect(kernel({ ...values, isNegated: true })).toBe(-31.5);
  });

  test('kernels of one name and different graphs stay apart', () => {
    const compiler = new Compiler(arena, backend);
    expect([3, 4].map((factor) => define(compiler, scaledBy(factor))(given))).toEqual([11, 13]);
  });

  test.each(Object.keys(MISTAKES))('a body is refused with "%s", and the next is built', (message) => {
    const compiler = new Compiler(arena, backend);
    expect(() => define(compiler, MISTAKES[message]).build()).toThrow(message);
    expect(isTracing()).toBe(false);
    expect(define(compiler, scaledBy(3))(given)).toBe(11);
  });
});

test('the scalar back end refuses an element beyond the memory', () => {
  const kernel = define(new Compiler(arena, 'scalar'), ({ array, count }) => reals('f64', array).get(count));
  expect(() => kernel({ ...given, count: 2 ** 28 })).toThrow(RangeError);
});

test('a body is traced once, when it is first needed', () => {
  const body = vi.fn(scaledBy(3));
  const kernel = define(new Compiler(arena), body);
  expect(body).not.toHaveBeenCalled();
  kernel(given);
  kernel.build();
  kernel(given);
  expect(body).toHaveBeenCalledTimes(1);
});

test('equal graphs share one module, whatever their names, the names of their parameters and their unused values', () => {
  const compiler = new Compiler(arena);
  const parameters = { a: REAL, b: REAL, c: INTEGER, d: INTEGER };
  const renamed = define(compiler, ({ a, b }) => scaledBy(3)({ x: a, y: b }), { name: 'renamed', parameters });
  expect(define(compiler, scaledBy(3))(given)).toBe(11);
  expect(define(compiler, withUnusedValue, { name: 'other' })(given)).toBe(11);
  expect(renamed({ a: 1, b: 4, c: 0, d: 0 })).toBe(7);
  expect(compiler.modules).toBe(1);
});

test('graphs that differ in one thing have a module each', () => {
  const compiler = new Compiler(arena);
  for (const body of [...NEAR_TWINS, ...NEAR_TWINS]) define(compiler, body).build();
  expect(compiler.modules).toBe(NEAR_TWINS.length);
  define(compiler, NEAR_TWINS[0], { precision: 'single' }).build();
  define(compiler, NEAR_TWINS[0], { parameters: { ...PARAMETERS, count: REAL } }).build();
  expect(compiler.modules).toBe(NEAR_TWINS.length + 2);
});

test('memoised kernels are defined once for each compiler and set of traits', () => {
  const kernelOf = memoiseKernels((compiler, factor) => define(compiler, scaledBy(factor)));
  const compiler = new Compiler(arena);
  expect(kernelOf(compiler, 3)).toBe(kernelOf(compiler, 3));
  expect(kernelOf(new Compiler(arena), 3)).not.toBe(kernelOf(compiler, 3));
  expect([3, 4].map((factor) => kernelOf(compiler, factor)(given))).toEqual([11, 13]);
});
