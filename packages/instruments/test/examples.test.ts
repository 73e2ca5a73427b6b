import { readdirSync, readFileSync } from 'node:fs';
import { loadCase } from '@firemesh/case';
import { expect, test } from 'vitest';
import { energies, wallValues } from '../../solver/test/harness.ts';
import { observe } from './harness.ts';

const folder = new URL('../../../configs/', import.meta.url);

test.each(readdirSync(folder).filter((name) => name.endsWith('.fds')))('the example %s reads without remark, and is heated', (name) => {
  const bytes = readFileSync(new URL(name, folder));
  expect(loadCase(bytes, name).diagnostics).toEqual([]);
  const { simulation } = observe(bytes.toString(), { steps: 10 });
  if (simulation.model.flow.solidPhaseOnly) expect(wallValues(simulation, 'SAMPLE', 'temperature')[0]).toBeGreaterThan(320);
  else expect(energies(simulation).HRR).toBeGreaterThan(0);
});
