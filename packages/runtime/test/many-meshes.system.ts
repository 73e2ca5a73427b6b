import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { costOf } from '../bench/many-meshes.js';

beforeAll(() => void execFileSync(process.execPath, [fileURLToPath(new URL('../../../scripts/ensure-built.js', import.meta.url))]));

test('240 meshes run on 16 ranks', () => {
  expect(costOf(240, 16, 8)).toMatchObject({ ranks: 16 });
}, 300_000);
