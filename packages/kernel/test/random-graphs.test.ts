import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ADDRESS, Arena, Compiler, createMemory, INTEGER, named, nativeObstacle, REAL } from '../src/index.ts';
import { BINARY, bodyOf, COMPARISONS, LEAVES, UNARY, USUAL_BYTE } from './programs.kernel.ts';

/** More than a strip of vectors. */
const LENGTH = 79;
const arena = new Arena(createMemory());
const wasm = new Compiler(arena, 'wasm');
const native = nativeObstacle() ? undefined : new Compiler(arena, 'native');
const targets = native ? [wasm, native] : [wasm];
const scalar = new Compiler(arena, 'scalar');
const parameters = {
  real: REAL,
  ...named(['first', 'end', 'integer'], INTEGER),
  ...named(['input', 'output', 'bins', 'spread', 'carried', 'list', 'bytes', 'extreme'], ADDRESS),
};

const form = (kind, ...parts) => fc.tuple(fc.constant(kind), ...parts);
const nameIn = (table) => fc.constantFrom(...Object.keys(table));
const bits = fc.constantFrom(1, 2, 3, 128);

function expression(depth) {
  const leaves = [form('leaf', nameIn(LEAVES)), form('leaf', nameIn(LEAVES)), form('constant', fc.constantFrom(0, 1, -1, 2, 0.1, -1.7))];
  if (depth === 0) return fc.oneof(...leaves);
  const inner = expression(depth - 1);
  const binary = form('binary', nameIn(BINARY), inner, inner);
  return fc.oneof(
    leaves[0],
    binary,
    binary,
    form('unary', nameIn(UNARY), inner),
    form('select', truth(inner), inner, inner),
    form('table', inner),
  );
}

function truth(value) {
  const comparison = form('compare', nameIn(COMPARISONS), value, value);
  const simple = fc.oneof(comparison, comparison, form('flag', bits), form('gatheredFlag', bits), form('everyThird'), form('inAllLanes'));
  const signed = fc.oneof(simple, form('not', simple));
  return fc.oneof(signed, form('and', signed, signed), form('or', signed, signed));
}

function statements(depth) {
  const value = expression(3);
  const kinds = [
    ...['store', 'add', 'scatter', 'intoOne', 'spread', 'sum', 'maximum'].map((kind) => form(kind, value)),
    form('assign', fc.nat(1), value),
  ];
  if (depth > 0) {
    const body = statements(depth - 1);
    const branch = form('when', truth(expression(1)), body);
    kinds.push(branch, branch, form('loop', body), form('countDown', body), form('repeat', expression(1), body));
  }
  return fc.array(fc.oneof(...kinds), { minLength: 1, maxLength: 4 });
}

const arrayOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const number = fc.integer({ min: -3000, max: 3000 }).map((value) => value / 1000);
const dataOf = (number, bins, byte = fc.nat(255)) =>
  fc.record({
    first: fc.nat(3),
    end: fc.nat(LENGTH),
    integer: fc.nat(3),
    real: number,
    input: arrayOf(number, 2 * LENGTH),
    list: arrayOf(fc.nat(bins - 1), LENGTH),
    bytes: arrayOf(byte, LENGTH),
  });

/** All that the calls leave behind, beyond the ends of their ranges too. */
function signedResultsOf(kernel, element, values, ranges = [values]) {
  const { result, allocations } = arena.track(() => {
    const written = ['output', 'bins', 'spread', 'carried'].map((name) => [
      name,
      arena.store(element, Array(2 * LENGTH).fill(values.start ?? 0)),
    ]);
    const given = {
      ...values,
      ...Object.fromEntries(written),
      input: arena.store(element, values.input),
      list: arena.store('i32', values.list),
      bytes: arena.store('u8', values.bytes),
      extreme: arena.store('f64', [-Infinity]),
    };
    const total = ranges.reduce((sum, { first, end }) => sum + kernel({ ...given, first, end }), 0);
    const arrays = written.flatMap(([, address]) => [...arena.view(element, address, 2 * LENGTH)]);
    return [total, arena.view('f64', given.extreme, 1)[0], ...arrays];
  });
  allocations.forEach((address) => arena.release(address));
  return result;
}

/** The tracer drops terms of 0, which may change the sign of a zero, so that sign is left out. */
const resultsOf = (...given) => signedResultsOf(...given).map((value) => value + 0);

const shortData = dataOf(number, LENGTH).map((values) => ({ ...values, end: values.end % 24 }));
const cases = [statements(2), arrayOf(shortData, 3)];

test.each(['f64', 'f32'])('random kernels in double precision on %s give the bits of the scalar reference', (element) => {
  fc.assert(
    fc.property(...cases, (program, inputs) => {
      const definition = { name: 'random', precision: 'double', parameters };
      const compiled = targets.map((compiler) => compiler.define(definition, bodyOf(program, element)));
      const reference = scalar.define(definition, bodyOf(program, element));
      for (const values of inputs) {
        const expected = resultsOf(reference, element, values);
        for (const kernel of compiled) expect(resultsOf(kernel, element, values)).toEqual(expected);
      }
    }),
    { seed: 15, numRuns: 70 },
  );
});

test.each(['f32', 'f64'])('random kernels in single precision on %s give the same bits in a lane as in the remainder', (element) => {
  fc.assert(
    fc.property(...cases, (program, inputs) => {
      const kernel = wasm.define({ name: 'random', precision: 'single', parameters }, bodyOf(program, element));
      for (const values of inputs) {
        const indices = [...Array(values.end).keys()].slice(values.first);
        const oneByOne = indices.map((first) => ({ first, end: first + 1 }));
        expect(resultsOf(kernel, element, values)).toEqual(resultsOf(kernel, element, values, oneByOne));
      }
    }),
    { seed: 16, numRuns: 50 },
  );
});

const awkward = fc.constantFrom(0, -0, -0, 1e-310, 1e-41, 1e30, -1e30, Infinity, NaN);
const mostlyUsual = fc.nat(2047).map((byte) => (byte < 256 ? byte : USUAL_BYTE));
const roughData = fc.oneof(
  dataOf(number, 3, mostlyUsual),
  dataOf(fc.oneof(number, number, awkward), LENGTH),
  dataOf(fc.constantFrom(0, -0), 3),
);
const started = fc.tuple(roughData, fc.constantFrom(-0, 0.1)).map(([values, start]) => ({ ...values, start }));

/** Statements that leave a loop free to go 256 bits at a time. */
function wideStatements(value, condition, size) {
  const plain = [form('store', value), form('store', value), form('add', value)];
  const branch = form('when', condition, fc.array(fc.oneof(...plain), { minLength: 1, maxLength: 2 }));
  return fc.array(fc.oneof(...plain, branch, form('sum', value), form('maximum', value)), size);
}

const flag = fc.oneof(form('flag', bits), form('not', form('flag', bits)));
const flagTest = fc.oneof(flag, form('and', flag, flag), form('or', flag, flag), form('and', truth(expression(0)), flag));
const ruledByFlags = wideStatements(form('select', flagTest, expression(1), expression(0)), flagTest, { minLength: 3, maxLength: 5 });
const long = wideStatements(expression(3), form('compare', nameIn(COMPARISONS), expression(1), expression(1)), {
  minLength: 12,
  maxLength: 16,
});
const anyProgram = fc.oneof(statements(0), statements(1), statements(2), ruledByFlags, long, long);
/** Bounds that are known when the kernel is built, or none. */
const fixedRange = fc.oneof(fc.constant({}), fc.record({ first: fc.nat(3), end: fc.nat(LENGTH) }));

test.runIf(native).each([
  ['double', 'f64'],
  ['double', 'f32'],
  ['single', 'f32'],
  ['single', 'f64'],
])('random kernels in %s precision on %s give the same bits on both targets, whatever their sums round', (precision, element) => {
  fc.assert(
    fc.property(anyProgram, fixedRange, arrayOf(started, 3), (program, range, inputs) => {
      const body = (given) => bodyOf(program, element, true)({ ...given, ...range });
      const kernels = targets.map((compiler) => compiler.define({ name: 'random', precision, parameters }, body));
      for (const values of inputs)
        expect(signedResultsOf(kernels[1], element, values)).toEqual(signedResultsOf(kernels[0], element, values));
    }),
    { seed: 17, numRuns: 50 },
  );
});
