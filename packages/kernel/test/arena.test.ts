import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Arena, createMemory, NO_ADDRESS, offsetAddress, OutOfMemory } from '../src/index.ts';

test('released memory is joined, reused and cleared', () => {
  const arena = new Arena(createMemory());
  const { result: first, allocations } = arena.track(() => [arena.store('f64', new Array(99).fill(1)), arena.store('f64', [2])][0]);
  arena.allocate('f64', 1e6);
  allocations.forEach((address) => arena.release(address));
  expect(arena.allocate('f64', 105)).toBe(first);
  expect(arena.view('f64', first, 105).every((value) => value === 0)).toBe(true);
});

test('arrays begin on a cache line, hold zeros and never overlap, in any order of allocating and releasing', () => {
  const arena = new Arena(createMemory());
  const actions = fc.array(fc.record({ releases: fc.boolean(), number: fc.nat(3000) }), { maxLength: 40, size: 'max' });
  fc.assert(
    fc.property(actions, (list) => {
      const held = [];
      list.forEach(({ releases, number }, turn) => {
        if (releases && held.length) return arena.release(held.splice(number % held.length, 1)[0].address);
        const address = arena.allocate('u8', number);
        expect(address % 64).toBe(0);
        expect([NO_ADDRESS, ...held.map((other) => other.address)]).not.toContain(address);
        expect(arena.view('u8', address, number).some(Boolean)).toBe(false);
        arena.view('u8', address, number).fill(turn + 1);
        held.push({ address, count: number, mark: turn + 1 });
      });
      for (const { address, count, mark } of held) {
        expect(arena.view('u8', address, count).every((byte) => byte === mark)).toBe(true);
        arena.release(address);
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('another handle on the memory sees an array for which the memory has grown', () => {
  const memory = createMemory();
  const other = new Arena(memory);
  const address = new Arena(memory).store('f32', new Float32Array(1e6).fill(7));
  expect([...other.view('f32', offsetAddress(address, 'f32', 1e6 - 2), 3)]).toEqual([7, 7, 0]);
});

test('an array cannot be released twice', () => {
  const arena = new Arena(createMemory());
  const address = arena.allocate('f64', 1);
  arena.release(address);
  expect(() => arena.release(address)).toThrow(/Nothing is allocated/);
});

test('more than 4 GiB is refused, and the arena stays usable', () => {
  const arena = new Arena(createMemory());
  expect(() => arena.allocate('f64', 2 ** 29)).toThrow(OutOfMemory);
  expect([...arena.view('i32', arena.store('i32', [1, 2]), 2)]).toEqual([1, 2]);
});
