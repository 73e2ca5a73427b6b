import { expect, test } from 'vitest';
import { writeRecord } from '../src/write.ts';

test('a written coordinate keeps its decimals on a map, and other numbers have seven figures', () => {
  expect(writeRecord('DEVC', { XYZ: [500000.125, 5400000.25, 1 / 3], SETPOINT: 5400000.25 })).toBe(
    '&DEVC XYZ=500000.125,5400000.25,0.3333333, SETPOINT=5400000 /',
  );
});
