import { readdirSync, readFileSync } from 'node:fs';
import { loadCase } from '@firemesh/case';
import { expect, test } from 'vitest';
import { energies, start } from './harness.ts';

const folder = new URL('../../../configs/', import.meta.url);

test.each(readdirSync(folder))('the example %s reads without remark, and burns', (name) => {
  const bytes = readFileSync(new URL(name, folder));
  expect(loadCase(bytes, name).diagnostics).toEqual([]);
  const simulation = start(bytes.toString());
  for (let step = 0; step < 10; step++) simulation.advance();
  expect(energies(simulation).HRR).toBeGreaterThan(0);
});
