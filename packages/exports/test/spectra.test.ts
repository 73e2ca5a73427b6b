import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exported, rowsOf } from './runs.ts';

const evenTimes = (count, spacing) => Array.from({ length: count }, (_, row) => row * spacing);

function spectrumOf(times, valueAt, request = {}) {
  const table = [
    { name: 'Time', unit: 's', values: Float64Array.from(times) },
    { name: 'u', unit: 'm/s', values: Float64Array.from(times, valueAt) },
  ];
  const csv = exported({ table }, { spectra: true, ...request })['spectra.csv'];
  const rows = rowsOf(csv);
  const resolution = rows[1][0];
  const [peak] = rows.reduce((highest, row) => (row[1] > highest[1] ? row : highest));
  return { csv, rows, resolution, peak, variance: rows.reduce((sum, [, density]) => sum + density * resolution, 0) };
}

test('a sine has its peak at its frequency, and half the square of its amplitude as its integral', () => {
  const sine = fc.tuple(fc.integer({ min: 128, max: 700 }), fc.integer({ min: 10, max: 40 }), fc.integer({ min: 1, max: 9 }), fc.nat(6));
  const property = fc.property(sine, ([count, frequency, amplitude, phase]) => {
    const swaying = (time) => 300 + amplitude * Math.sin(2 * Math.PI * frequency * time + phase);
    const { rows, resolution, peak, variance } = spectrumOf(evenTimes(count, 0.01), swaying);
    expect(rows.at(-1)[0]).toBe(50);
    expect(Math.abs(peak - frequency)).toBeLessThanOrEqual(0.501 * resolution);
    expect(variance / (amplitude ** 2 / 2)).toBeCloseTo(1, 2);
  });
  fc.assert(property, { seed: 5, numRuns: 30 });
});

test('the highest frequency is counted once, in the fewest rows that are taken', () => {
  const { csv, peak, variance } = spectrumOf(evenTimes(16, 0.5), (_, row) => 3 * (-1) ** row);
  expect(csv.split('\n').slice(0, 2)).toEqual(['Hz,(m/s)^2/Hz', 'Frequency,u']);
  expect([peak, variance]).toEqual([1, expect.closeTo(9, 5)]);
});

test('uneven rows are put at even times, and those outside the window are left out', () => {
  const times = evenTimes(1024, 0.01).map((time) => time + 0.02 * time ** 2);
  const signal = (time) => (time < 4 ? 50 : 1) * Math.sin(2 * Math.PI * (time < 4 ? 7 : 2) * time);
  const { resolution, peak, variance } = spectrumOf(times, signal, { from: 4.1 });
  expect(Math.abs(peak - 2)).toBeLessThan(resolution / 2);
  expect(variance).toBeCloseTo(0.5, 2);
});

test('a steady reading has no power, and one with a gap no spectrum', () => {
  expect(spectrumOf(evenTimes(40, 1), () => 20).variance).toBe(0);
  expect(spectrumOf(evenTimes(40, 1), (time) => (time === 9 ? NaN : time)).csv).toMatch(/Frequency,u\n([^,]+,\n)+$/);
});
