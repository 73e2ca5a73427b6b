// Power spectra of devices, by Welch's method (IEEE Transactions on Audio and Electroacoustics 15, 1967).
import { type Column, interpolate } from '@firemesh/readers';
import { cell } from '@firemesh/results/text';
import Transform from 'fft.js';

export const FEWEST_SAMPLES = 16;

/**
 * The one-sided density at k/(length spacing), whose integral is the variance. Hann's windows overlap by half or more, and span the
 * samples.
 */
function density(samples: readonly number[], length: number, spacing: number): number[] {
  const transform = new Transform(length);
  const spectrum = transform.createComplexArray() as number[];
  const sums = Array.from({ length: length / 2 + 1 }, () => 0);
  const count = Math.ceil((2 * (samples.length - length)) / length) + 1;
  for (let segment = 0; segment < count; segment++) {
    const start = Math.round((segment * (samples.length - length)) / Math.max(count - 1, 1));
    const own = samples.slice(start, start + length);
    const mean = own.reduce((sum, value) => sum + value) / length;
    transform.realTransform(
      spectrum,
      own.map((value, place) => (value - mean) * Math.sin((Math.PI * place) / length) ** 2),
    );
    sums.forEach((_, k) => (sums[k] += spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2));
  }
  return sums.map((sum, k) => ((k % (length / 2) ? 2 : 1) * sum * spacing) / (0.375 * length * count));
}

/** `rows` are those to use. Their values are first put at even times, since a run writes at the end of a step. */
export function spectraTable([time, ...devices]: readonly Column[], rows: readonly number[]): string {
  const first = time.values[rows[0]];
  const last = time.values[rows.at(-1)!];
  const spacing = (last - first) / (rows.length - 1);
  const length = 2 ** Math.floor(Math.log2(Math.max(rows.length / 2, FEWEST_SAMPLES)));
  const spectra = devices.map(({ values }) =>
    density(
      rows.map((_, row) => interpolate(time.values, values, first + row * spacing)),
      length,
      spacing,
    ),
  );
  const spell = (value: number): string => (Number.isFinite(value) ? value.toExponential(6) : '');
  const table = [
    ['Hz', ...devices.map(({ unit }) => cell(`(${unit || 1})^2/Hz`))],
    ['Frequency', ...devices.map(({ name }) => cell(name))],
    ...spectra[0].map((_, k) => [k / (length * spacing), ...spectra.map((spectrum) => spectrum[k])].map(spell)),
  ];
  return table.map((row) => `${row.join()}\n`).join('');
}
