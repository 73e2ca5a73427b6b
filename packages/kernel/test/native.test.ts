import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { trace } from '../src/compiler.ts';
import { ADDRESS, Arena, Compiler, createMemory, INTEGER, nativeObstacle, REAL } from '../src/index.ts';
import { emitNative } from '../src/native/emit.ts';
import { Encoder, placeAt, RAX, RSP } from '../src/native/encoder.ts';
import { split } from '../src/native/fission.ts';
import { INTEGER as X86, VECTOR } from '../src/native/instructions.ts';
import { findSupport, nativeSupport, obstacleIn, processorObstacle } from '../src/native/support.ts';
import { addressOf, CodeSpace, windowsPages } from '../src/native/system.ts';
import { mayWiden } from '../src/native/widening.ts';
import { optimise } from '../src/passes/index.ts';
import { BODIES, crowded, WIDENING } from './passes.kernel.ts';

const TYPES = ['integer', 'integer', 'integer', 'real'];
const LENGTH = 64;
const arena = new Arena(createMemory());
const numbers = Array.from({ length: LENGTH }, (_, index) => Math.sin(index + 1));

function define(compiler, body, precision = 'double') {
  return compiler.define({ name: 'test', precision, parameters: [ADDRESS, ADDRESS, INTEGER, REAL] }, (given) => body(...given));
}

/** The result and the target array for each count. */
function resultsOf(backend, body, precision, { isInPlace = false, within = arena } = {}) {
  const kernel = define(new Compiler(within, backend), body, precision);
  return Array.from({ length: 24 }, (_, count) => {
    const source = within.store('f64', numbers);
    const target = isInPlace ? source : within.store('f64', numbers);
    return [kernel([source, target, count, 0.7]), ...within.view('f64', target, LENGTH)];
  });
}

function expectSameBits(...given) {
  expect(resultsOf('native', ...given)).toEqual(resultsOf('wasm', ...given));
}

test.each(WIDENING)('whether %s may go 256 bits at a time is %s', (_, isWide, body) => {
  const { details } = optimise(trace('double', TYPES, body)).root.nodes.find(({ operation }) => operation === 'lanes');
  expect(mayWiden(details.body, 'double')).toBe(isWide);
});

test('a long body is cut where few vectors are alive, and those pass through the scratch', () => {
  const { details } = optimise(trace('double', TYPES, BODIES.longChain)).root.nodes.find(({ operation }) => operation === 'lanes');
  const { stages, columns } = split(details.body, ({ operation }) => operation === 'load');
  expect(stages.flatMap(({ nodes }) => nodes)).toEqual(details.body.nodes);
  expect(stages.map(({ received }) => received.length)).toEqual([0, 1, 1]);
  expect([...columns.values()]).toEqual([0, 1]);
  expect(stages[2].remade.filter(({ type }) => type === 'real')).toHaveLength(1);
});

describe.skipIf(nativeObstacle())('native code', () => {
  describe.each(['double', 'single'])('in %s precision', (precision) => {
    test.each(WIDENING)('gives the bits of WebAssembly for %s', (_, __, body) => expectSameBits(body, precision));
    test('gives them for a long body that depends on earlier passes', () => expectSameBits(BODIES.longRecurrence, precision));
    test('keeps more values than there are registers', () => expectSameBits(crowded, precision));
  });

  test('works on one array as both source and target', () => expectSameBits(BODIES.chains, 'double', { isInPlace: true }));

  test('reaches addresses beyond 2 GiB, in a memory that has grown since the code was made', () => {
    const within = new Arena(createMemory());
    const kernel = define(new Compiler(within, 'native'), BODIES.invariant);
    const low = within.store('f64', [5]);
    kernel([low, low + 8, 0, 4]);
    within.allocate('u8', 3e9);
    const high = within.allocate('f64', LENGTH);
    kernel([low, high, 5, 4]);
    expect([...within.view('f64', high + 8 * 14, 6)]).toEqual([6, 6, 6, 6, 6, 0]);
    expectSameBits(WIDENING[1][2], 'double', { within });
  });

  test('cannot be called once it is released', () => {
    const compiler = new Compiler(arena, 'native');
    const kernel = define(compiler, BODIES.unused);
    expect(kernel([0, 0, 0, 2])).toBe(3);
    compiler.release();
    expect(() => kernel([0, 0, 0, 2])).toThrow('released');
  });

  test.runIf(process.platform === 'linux')('lies in pages that are first writable and then executable, never both', () => {
    const { pages } = nativeSupport();
    const rightsAt = (address) =>
      [...readFileSync('/proc/self/maps', 'utf8').matchAll(/^(\w+)-(\w+) (...)/gm)].find(
        ([, from, to]) => BigInt(`0x${from}`) <= address && address < BigInt(`0x${to}`),
      )?.[3];
    const rights = [];
    const watching = (act) => (address, bytes) => {
      rights.push(rightsAt(address));
      return act(address, bytes);
    };
    expect(obstacleIn({ ...pages, seal: watching(pages.seal), unmap: watching(pages.unmap) })).toBeUndefined();
    expect(rights).toEqual([...Array(4).fill('rw-'), ...Array(4).fill('r-x')]);
  });

  test('is not used where the system refuses memory for it', () => {
    const { pages } = nativeSupport();
    expect(obstacleIn({ ...pages, seal: () => false })).toBe('the system forbids executable memory');
    expect(obstacleIn({ ...pages, map: () => undefined })).toBe('the system gives no memory for code');
  });

  test.each([
    ['system-v', [3, 5, 12, 13, 14, 15], []],
    ['windows', [3, 5, 6, 7, 12, 13, 14, 15], [6, 7, 8, 9, 10, 11, 12, 13, 14, 15]],
  ])('keeps the registers that %s asks it to', (convention, integers, vectors) => {
    const block = new ArrayBuffer(40);
    const given = [arena.store('f64', numbers), arena.store('f64', numbers), 9];
    given.forEach((value, index) => (new Int32Array(block)[2 * index + 2] = value));
    new Float64Array(block)[4] = 0.7;
    const surroundings = { memory: addressOf(arena.memory.buffer), arguments: addressOf(block), scratch: 0n };
    const kernel = emitNative(optimise(trace('double', TYPES, crowded)), surroundings, convention);

    // A caller that fills the registers from the first half of a table, and after the call writes them to the second.
    const table = BigUint64Array.from({ length: 128 }, (_, index) => (index < 64 ? 0x0101010101010101n * BigInt(index + 1) : 0n));
    const encoder = new Encoder();
    const transfer = (integerForm, vectorForm, offset) => {
      encoder.raw([0x48, 0xb8, ...new Uint8Array(BigUint64Array.of(addressOf(table.buffer)).buffer)]);
      for (const register of integers) encoder.instruction(integerForm, false, register, 0, placeAt(RAX, offset + 8 * register));
      for (const register of vectors) encoder.instruction(vectorForm, false, register, 0, placeAt(RAX, offset + 128 + 16 * register));
    };
    encoder.raw(kernel.bytes);
    const entry = encoder.length;
    for (const register of integers) encoder.push(register);
    transfer(X86.move64, VECTOR.move, 0);
    encoder.raw([0xe8, ...new Uint8Array(Int32Array.of(kernel.entry - encoder.length - 5).buffer)]);
    transfer(X86.store64, VECTOR.store, 512);
    for (const register of integers.toReversed()) encoder.pop(register);
    encoder.raw([0xc3]);
    const space = new CodeSpace(nativeSupport().pages);
    space.load({ bytes: encoder.bytes, entry })();
    space.release();

    const places = [...integers, ...vectors.flatMap((register) => [16 + 2 * register, 17 + 2 * register])];
    expect(places.map((place) => table[64 + place])).toEqual(places.map((place) => table[place]));
    expect(new Float64Array(block)[0]).toBe(define(new Compiler(arena), crowded)([...given, 0.7]));
  });
});

test('a function touches each page of a large frame before it moves the stack', () => {
  const { bytes, entry } = emitNative(optimise(trace('double', TYPES, crowded)), { memory: 0n, arguments: 0n, scratch: 0n }, 'windows');
  const probes = new Encoder();
  for (const depth of [4096, 8192, 12288, 16384]) probes.instruction(X86.move, false, RAX, 0, placeAt(RSP, -depth));
  expect(Buffer.from(bytes.subarray(entry)).includes(Buffer.from(probes.bytes))).toBe(true);
});

test('Windows is asked for writable pages, and then to make them executable only', () => {
  const calls = [];
  const func =
    (declaration) =>
    (...given) => {
      calls.push([/(\w+)\(/.exec(declaration)[1], ...given.filter((value) => !ArrayBuffer.isView(value))]);
      return 65536;
    };
  const pages = windowsPages({ func });
  const address = pages.map(100);
  expect(pages.seal(address, 100)).toBe(true);
  pages.unmap(address, 100);
  expect(calls).toEqual([
    ['VirtualAlloc', null, 100, 0x3000, 0x04],
    ['VirtualProtect', 65536n, 100, 0x20],
    ['FlushInstructionCache', -1, 65536n, 100],
    ['VirtualFree', 65536n, 0, 0x8000],
  ]);
});

test.each([
  ['Haswell', { leaves: 13, ecx: 0x7ffafbff, ebx: 0x27ab, state: 7 }, undefined],
  ['Ivy Bridge', { leaves: 13, ecx: 0x7fbae3ff, ebx: 0x281, state: 7 }, 'the processor lacks AVX2 or BMI2'],
  ['a processor without leaf 7', { leaves: 5, ecx: -1, ebx: -1, state: 7 }, 'the processor lacks AVX2 or BMI2'],
  ['a system that saves only 128 bits', { leaves: 13, ecx: -1, ebx: -1, state: 3 }, 'the operating system has not enabled AVX'],
  ['a system without XGETBV', { leaves: 13, ecx: ~(1 << 27), ebx: -1 }, 'the operating system has not enabled AVX'],
])('the answers of %s are understood', (_, { leaves, ecx, ebx, state }, obstacle) => {
  const ask = (instruction) => (instruction.length === 3 ? [state ?? expect.fail('XGETBV would fault')] : [leaves, ebx, ecx]);
  expect(processorObstacle(ask)).toBe(obstacle);
});

test('other processors and systems have no native code', () => {
  expect(findSupport({ arch: 'arm64', platform: 'linux' }).obstacle).toBe('the processor is arm64, not x86-64');
  expect(findSupport({ arch: 'x64', platform: 'darwin' }).obstacle).toContain('not Linux or Windows');
});
