import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatDiagnostics, loadCase } from '@firemesh/case';
import { onTestFinished } from 'vitest';
import { Results } from '../src/index.ts';

const SUMMARY = { steps: 4, retries: 0, pressureIterations: 10, time: 1, killed: false, seconds: 1, timings: { flow: 0.5 } };

export function load(input) {
  const { model, diagnostics } = loadCase(Buffer.from(`&HEAD CHID='a' /\n${input}`), 'a.fds');
  if (!model) throw new Error(formatDiagnostics(diagnostics));
  return model;
}

export function prepare(model) {
  const folder = mkdtempSync(join(tmpdir(), 'firemesh-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const description = { program: 'Firemesh', assignment: model.meshes.map(() => 0), threads: [1], precision: 'double', remarks: [] };
  const results = new Results(model, folder, description, (error) => {
    throw error;
  });
  const read = () => Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
  return { results, read };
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
