import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatDiagnostics, loadCase } from '@firemesh/case';
import { expect, onTestFinished } from 'vitest';
import { Results } from '../src/index.ts';

const SUMMARY = { steps: 4, retries: 0, pressureIterations: 10, time: 1, killed: false, seconds: 1, timings: { flow: 0.5 } };

export function load(input) {
  const { model, diagnostics } = loadCase(Buffer.from(`&HEAD CHID='a' /\n${input}`), 'a.fds');
  if (!model) throw new Error(formatDiagnostics(diagnostics));
  return model;
}

export function prepare(model, fail = (error) => expect.fail(error)) {
  const folder = mkdtempSync(join(tmpdir(), 'firemesh-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const description = {
    program: 'Firemesh',
    assignment: model.meshes.map(() => 0),
    threads: [1],
    precision: 'double',
    backends: ['wasm'],
    remarks: [],
  };
  const results = new Results(model, folder, description, fail);
  const names = () => readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const read = () => Object.fromEntries(names().map((name) => [name, readFileSync(join(folder, name))]));
  return { results, read, folder };
}

/** The bytes of each file that these samples give. */
export async function record(model, samples) {
  const { results, read } = prepare(model);
  results.begin('fft');
  for (const sample of samples) results.record(sample);
  await results.finish([SUMMARY]);
  return read();
}

export const rows = (bytes) => String(bytes).split('\n').slice(0, -1);
export const words = (row) => row.trim().split(/\s+/);
export const squeezed = (bytes) => rows(bytes).map((row) => words(row).join(' '));

export function records(bytes) {
  const found = [];
  for (let position = 0; position < bytes.length; position += found.at(-1).byteLength + 8) {
    const length = bytes.readInt32LE(position);
    expect(bytes.readInt32LE(position + 4 + length)).toBe(length);
    found.push(Uint8Array.from(bytes.subarray(position + 4, position + 4 + length)).buffer);
  }
  return found;
}

export const texts = (list) => list.map((buffer) => String(Buffer.from(buffer)));
export const integers = (list) => list.map((buffer) => [...new Int32Array(buffer)]);
export const reals = (list) => list.map((buffer) => [...new Float32Array(buffer)]);
