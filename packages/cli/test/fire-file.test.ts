import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFireFile } from '../src/calc/fire-file.ts';
import { Folder } from './command.ts';

const folder = new Folder();

function read(contents) {
  folder.write('fire.csv', contents);
  return readFireFile(join(folder.path, 'fire.csv'));
}

test.each([
  '0 0\n90 1500\n-9 -9\nA chair',
  's,kW\nTime,HRR\n0,0\n90,1500',
  'Time (s),HRR (kW)\n0,0\n90,1500',
  'A chair\n\nHeat release rate [MW];Note;time_min\n0;lit;0\n1,5;;1,5',
  'Time\t\tHRR\n(sec)\t\t(W)\n0\t\t0\n90\t1.5e6',
  '# Time (min), HRR (MW)\n0, 0\n1.5, 1.5',
  '"Time, s","HRR in kW"\n"0","0.0"\n"90","1,500"',
  Buffer.from('\ufeffTime,HRR\r\n0,0\r\n90,1500', 'utf16le'),
  Buffer.from('\ufeff[{"time":0,"heatReleaseRate":0},{"time":90,"heatReleaseRate":1500}]', 'utf16le'),
])('a fire is read from the table %#', (contents) => {
  expect(read(contents)).toEqual([
    { time: 0, heatReleaseRate: 0 },
    { time: 90, heatReleaseRate: 1500 },
  ]);
});

test.each([
  ['Time,HRR\n0,0\n90,1,500', /line 3, the comma in 1,500 parts two cells/],
  ['0,0\n90,1,500', /line 2, the comma in 1,500/],
  ['90,2,000\n100,3,000', /line 1, the comma in 2,000/],
  ['Time,HRR\n0,0\n90,1,5', /line 3 has 3 cells for 2 columns/],
  ['Time;HRR\n0;0\n90;1,500', /the comma in '1,500' may mark decimals or thousands/],
  ['Time,HRR,Note\n0,0,a\n90,,b', /line 3 needs a number in column 2, but it is empty/],
  ['Time (s),HRR (kW/m2)\n0,0', /column 2 cannot be in 'kW\/m2'/],
  ['Time,HRR,HRR (W)\n0,0,0', /a second column like 'HRR \(W\)'/],
  ['Time (s)\n0\n90', /no headings name the columns Time and HRR/],
  ['Time,Flux\n0,0', /no headings name the columns Time and HRR/],
])('the table %j is refused with its cause', (contents, message) => expect(() => read(contents)).toThrow(message));
