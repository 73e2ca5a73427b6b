import FFT from 'fft.js';
import { expect, test } from 'vitest';
import { Arena, Compiler, createMemory } from '@firemesh/kernel';
import { eigenvalue } from '../src/fft/stages.ts';
import { storeTransform, transformLines } from '../src/fft/transform.ts';
import { perform } from '../src/sharing.ts';
import { range } from './layouts.ts';

const WIDTH = 8;
const arena = new Arena(createMemory());
const compiler = new Compiler(arena);
const linesOf = (count) => range(WIDTH).map((line) => range(count).map((index) => Math.sin(1 + 7 * line + index * index)));

function transform(lines, ends, direction) {
  const count = lines[0].length;
  const stored = storeTransform(arena, ends, count, direction);
  const buffers = [0, 1].map(() => arena.allocate('f32', stored.longest * WIDTH));
  arena.view('f32', buffers[0], count * WIDTH).set(range(count).flatMap((index) => lines.map((line) => line[index])));
  perform(transformLines(compiler, stored, WIDTH, buffers));
  const result = arena.view('f32', buffers[0], count * WIDTH);
  return range(WIDTH).map((line) => range(count).map((index) => result[index * WIDTH + line]));
}

function expectClose(found, wanted) {
  const values = wanted.flat();
  expect(Math.max(...found.flat().map((value, index) => Math.abs(value - values[index])))).toBeLessThan(5e-6);
}

function fourier(values) {
  const fft = new FFT(values.length);
  const spectrum = fft.createComplexArray();
  fft.transform(spectrum, fft.toComplexArray(values));
  return spectrum;
}

test.each([2, 4, 16, 64, 512])('the periodic and cosine transforms of %i values agree with fft.js', (count) => {
  const lines = linesOf(count);
  expectClose(
    transform(lines, 'periodic', 'forward'),
    lines.map(fourier).map((spectrum) => range(count).map((k) => (spectrum[2 * k] - spectrum[2 * k + 1]) / Math.sqrt(count))),
  );
  // The cosine transform is the Fourier transform of the mirrored line, with its values at the odd points.
  const mirrored = lines.map((line) => fourier([...line, ...line.toReversed()].flatMap((value) => [0, value])));
  expectClose(
    transform(lines, 'closed', 'forward'),
    mirrored.map((spectrum) => range(count).map((k) => (spectrum[2 * k] * Math.sqrt((k ? 2 : 1) / count)) / 2)),
  );
});

test.each(['closed', 'open', 'closed-open', 'open-closed', 'periodic'])('with %s ends, any length is diagonalised and restored', (ends) => {
  for (const count of [...range(34).map((index) => index + 1), 48, 77, 97, 100, 169, 251]) {
    const lines = linesOf(count);
    const differences = lines.map((line) => {
      const before = ends === 'periodic' ? line.at(-1) : ends.startsWith('open') ? -line[0] : line[0];
      const after = ends === 'periodic' ? line[0] : ends.endsWith('open') ? -line.at(-1) : line.at(-1);
      return line.map((value, index) => 2 * value - (line[index - 1] ?? before) - (line[index + 1] ?? after));
    });
    const spectra = transform(lines, ends, 'forward');
    expectClose(
      transform(differences, ends, 'forward'),
      spectra.map((line) => line.map((value, k) => value * eigenvalue(ends, count, k))),
    );
    expectClose(transform(spectra, ends, 'inverse'), lines);
  }
});
