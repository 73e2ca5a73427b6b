import { expect, test } from 'vitest';
import { Table } from '../src/index.ts';

/** Each cell as a number if it is one. */
function read(text, options) {
  const table = new Table(text, options);
  return [...table.rows()].filter(({ isComment }) => !isComment).map(({ cells }) => cells.map((cell) => table.numberIn(cell) ?? cell.text));
}

test.each([
  'Board 12,0.16,1500\nB,-2,3',
  '"Board 12","0.16","1,500"\n"B","-2","3"',
  'Board 12;0.16;1500;;\n;;;;\nB;-2;3;;',
  'sep=;\nBoard 12;0,16;1.500\nB;-2;3',
  'Board 12\t0,16\t1\u00a0500\n\nB\t\u22122\t\uff13',
  'Board 12,\t1.6D-1,\t1.5+3\n! a remark; with; marks\n"# another, in quotes",,\nB,\t-2.,\t+3',
  '```csv\n"Board\n12", 0.16, 1.5E+03\nB, -2, 3\n```',
])('reads %j', (text) => {
  expect(read(text)).toEqual([
    ['Board 12', 0.16, 1500],
    ['B', -2, 3],
  ]);
});

test('one column with decimal commas follows the separator of the line above it', () => {
  expect(read('1;2\n293,15\n300,5')).toEqual([[1, 2], [293.15], [300.5]]);
});

test('blanks part numbers and bare words only if that is asked for', () => {
  expect(read('Time (s)  HRR [kW]\n0  1 , 2', { splitsAtBlanks: true })).toEqual([
    ['Time (s)', 'HRR [kW]'],
    [0, 1, 2],
  ]);
  expect(read('0 1')).toEqual([['0 1']]);
});

test.each([
  ['0;1,500', /the comma in '1,500' may mark decimals or thousands/],
  ['0,"1,500"', /the comma in '1,500'/],
  ['0;1.500', /the point in '1.500'/],
  ['#N/A,#DIV/0!', /it has '#DIV\/0!'/],
  ['0,0x10', /it has '0x10'/],
  ['0,,1', /it is empty/],
])('guesses no number in %j', (text, reason) => {
  const table = new Table(text);
  const [{ cells }] = table.rows();
  expect([table.numberIn(cells[1]), table.describe(cells[1])]).toEqual([undefined, expect.stringMatching(reason)]);
});

test('a cell knows its place, and an unclosed quote ends with its line', () => {
  const rows = [...new Table('a,"open\n\n1,  "x"', { file: 'f' }).rows()];
  expect(rows.map(({ cells }) => cells[1])).toEqual([
    { file: 'f', line: 1, column: 3, text: 'open' },
    { file: 'f', line: 3, column: 5, text: 'x' },
  ]);
});
