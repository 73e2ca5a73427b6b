import { expect, test } from 'vitest';
import { chooseBackends } from '../src/backends.ts';

const SLOWER = 'which gives the same results more slowly';

test('ranks run native code unless WebAssembly is asked for, and then no machine is examined', () => {
  expect(chooseBackends(2, () => undefined)).toEqual({ backends: ['native', 'native'], notes: [] });
  expect(chooseBackends(2, expect.unreachable, 'wasm')).toEqual({ backends: ['wasm', 'wasm'], notes: [] });
});

test('a rank that cannot run native code runs WebAssembly, and a note tells which and why', () => {
  expect(chooseBackends(1, () => 'too old', 'native').notes).toEqual([`the solver runs as WebAssembly, ${SLOWER}: too old`]);
  expect(chooseBackends(4, (rank) => [undefined, 'too old', 'forbidden', 'too old'][rank])).toEqual({
    backends: ['native', 'wasm', 'wasm', 'wasm'],
    notes: [
      `the solver runs as WebAssembly on ranks 1, 3, ${SLOWER}: too old`,
      `the solver runs as WebAssembly on rank 2, ${SLOWER}: forbidden`,
    ],
  });
});
