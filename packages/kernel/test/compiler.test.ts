import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { trace } from '../src/compiler.ts';
import { ADDRESS, Arena, Compiler, createMemory, INTEGER, named, REAL } from '../src/index.ts';
import { FUNCTIONS, repeated, sampleBody, SAMPLES, totalAndLargest } from './samples.kernel.ts';

const arena = new Arena(createMemory());
const compilers = { wasm: new Compiler(arena), scalar: new Compiler(arena, 'scalar') };
const parameters = { ...named(['input', 'output', 'list', 'bytes'], ADDRESS), count: INTEGER };
const elements = fc.array(fc.tuple(fc.integer({ min: -999, max: 999 }), fc.nat(255), fc.nat(1000)), { minLength: 1, maxLength: 23 });

describe.each([
  ['double', 'f64'],
  ['double', 'f32'],
  ['single', 'f32'],
  ['single', 'f64'],
])('%s kernels on %s', (precision, element) => {
  test.each(Object.keys(SAMPLES))('%s equals the scalar run', (name) => {
    const body = sampleBody(SAMPLES[name], element);
    const kernels = Object.values(compilers).map((compiler) => compiler.define({ name, precision, parameters }, body));
    fc.assert(
      fc.property(elements, (rows) => {
        const count = rows.length;
        const input = arena.store(
          element,
          rows.map(([value]) => value / 1024),
        );
        const bytes = arena.store(
          'u8',
          rows.map(([, byte]) => byte),
        );
        const list = arena.store(
          'i32',
          rows.map(([, , index]) => index % count),
        );
        const [wasm, scalar] = kernels.map((kernel) => {
          const output = arena.allocate(element, count + 4);
          kernel({ input, output, list, bytes, count });
          return [...arena.view(element, output, count + 4)].map((value) => value + 0);
        });
        if (precision === 'double') expect(wasm).toEqual(scalar);
        else wasm.forEach((value, index) => expect(Math.abs(value - scalar[index])).toBeLessThan(1e-6 * (4 + Math.abs(value))));
      }),
      { seed: 1, numRuns: 40 },
    );
  });
});

test.each(['double', 'single'])('a %s sum keeps the digits of a double', (precision) => {
  const values = [2 ** 26, 1, -3, 5, 1, 1, 0.25];
  const largest = arena.allocate('f64', 1);
  const kernel = compilers.wasm.define(
    { name: 'total', precision, parameters: { input: ADDRESS, largest: ADDRESS, count: INTEGER } },
    totalAndLargest,
  );
  expect(kernel({ input: arena.store('f32', values), largest, count: values.length })).toBe(2 ** 26 + 5.25);
  expect(arena.view('f64', largest, 1)[0]).toBe(5);
});

test.each([
  ['double', 2e-15],
  ['single', 1e-6],
])('elementary functions are right to round-off in %s', (precision, tolerance) => {
  for (const [name, body] of Object.entries(FUNCTIONS)) {
    const kernel = compilers.wasm.define({ name, precision, parameters: REAL }, body);
    for (const x of [1e-4, 0.03, 0.7, 1.3, 2.5, 17, 60].map(Math.fround)) {
      expect(Math.abs(kernel(x) / Math[name](x) - 1)).toBeLessThan(tolerance);
    }
  }
});

test('equal expressions are one node, and a term times zero is dropped', () => {
  const { nodes } = trace('double', ['real', 'real'], repeated).root;
  expect(nodes.map((node) => node.operation).filter((operation) => ['add', 'mul'].includes(operation))).toEqual(['mul', 'add', 'mul']);
});
