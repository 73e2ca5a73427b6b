import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordOf, records } from '../src/smokeview/records.ts';

const written = (pieces, longest) => Buffer.concat([...recordOf(Buffer.concat(pieces).length, pieces, longest)]);

test('a record is the same however its bytes are divided into pieces', () => {
  fc.assert(
    fc.property(fc.array(fc.uint8Array()), (pieces) => void expect(written(pieces)).toEqual(records([Buffer.concat(pieces)]))),
    { seed: 1 },
  );
});

test('a record that is too long for its marker is divided as gfortran divides it', () => {
  const marked = (before, bytes, after) => [
    Buffer.from(Int32Array.of(before).buffer),
    Buffer.from(bytes),
    Buffer.from(Int32Array.of(after).buffer),
  ];
  const expected = Buffer.concat([...marked(-3, [1, 2, 3], 3), ...marked(-3, [4, 5, 6], -3), ...marked(1, [7], -1)]);
  expect(written([Uint8Array.of(1, 2), Uint8Array.of(3, 4, 5, 6, 7)], 3)).toEqual(expected);
});
