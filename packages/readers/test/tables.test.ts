import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { emptyScene, Folder, Run } from '../src/index.ts';

function tableOf(files) {
  const path = mkdtempSync(join(tmpdir(), 'firemesh-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(path, name), text);
  const tables = Object.keys(files).map((name) => ({ kind: 'devc', name }));
  return new Run(new Folder(path), { ...emptyScene(), tables }).table('devc');
}

test('a table that is read in several pieces has every row, but for one that is still being written', () => {
  const rows = Array.from({ length: 5000 }, (_, row) => `${row},${String(2 * row).padStart(2000)}\r\n`);
  const [time, twice] = tableOf({ 'a.csv': `s,°C\r\nTime,"twice"\r\n${rows.join('')}5000,1` });
  expect([twice.unit, twice.values.length]).toEqual(['°C', 5000]);
  expect(time.values.every((value, row) => value === row && twice.values[row] === 2 * row)).toBe(true);
});

test('one short file of a table does not cut off the columns of the others', () => {
  const columns = tableOf({ 'a_1.csv': 's,C\nTime,a\n0,20\n', 'a_2.csv': 's,C\nTime,b\n0,20\n1,300\n' });
  expect(columns.map(({ values }) => [...values])).toEqual([
    [0, 1],
    [20, NaN],
    [20, 300],
  ]);
});
