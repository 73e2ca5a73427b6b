import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { asInteger, asLogical, asReal, decode, Diagnostics, formatDiagnostics, parseNamelists } from '../src/index.ts';

function parse(text) {
  const diagnostics = new Diagnostics('case.fds', text);
  const records = parseNamelists(text, diagnostics);
  const plain = records.map(({ group, assignments }) => [
    group,
    Object.fromEntries(assignments.map(({ name, values }) => [name, values.map((value) => value?.text)])),
  ]);
  return { records, plain, diagnostics: diagnostics.list() };
}

const bare = (text) => ({ text, quoted: false, line: 1, column: 1 });

describe('records', () => {
  test('keep the place of each record, name and value', () => {
    const [record] = parse("Title\n  &VENT ID='a',\n     XB = 1, 2 /").records;
    expect(record).toMatchObject({ group: 'VENT', line: 2, column: 3 });
    expect(record.assignments[1]).toMatchObject({ name: 'XB', line: 3, column: 6, values: [{ column: 11 }, { column: 14 }] });
  });

  test.each([
    ['spaces and tabs for commas', '&A x=1 2\t3 y=4/', { X: ['1', '2', '3'], Y: ['4'] }],
    ['doubled commas', '&A X=1,,3,, Y=,2 /', { X: ['1', undefined, '3', undefined], Y: [undefined, '2'] }],
    ['repeat counts', "&A X=2*0.,1 Y=2*'a' Z=2*,5 /", { X: ['0.', '0.', '1'], Y: ['a', 'a'], Z: [undefined, undefined, '5'] }],
    ['comments', "&A X=1 ! it's a / comment\n Y=2 / more X=3", { X: ['1'], Y: ['2'] }],
    ['marks inside strings', `&A X='a/b!c&d=''e''' Y="it's" /`, { X: ["a/b!c&d='e'"], Y: ["it's"] }],
    ['a string over two lines', "&A X='ab\ncd' /", { X: ['abcd'] }],
    ['logicals before a name', '&A X=T F Y=.TRUE. T=1 /', { X: ['T', 'F'], Y: ['.TRUE.'], T: ['1'] }],
    ['the old end mark', '&A X=1 &END', { X: ['1'] }],
  ])('take %s', (_, text, expected) => {
    const { plain, diagnostics } = parse(text);
    expect(plain).toEqual([['A', expected]]);
    expect(diagnostics).toEqual([]);
  });

  test('take elements and sections', () => {
    const subscripts = parse('&A M(1, 1:2)=1 N(-3)=T O (:)=1 P(1:5:2)=1 /').records[0].assignments.map((each) => each.subscripts);
    expect(subscripts).toEqual([[1, { first: 1, last: 2, stride: 1 }], [-3], [{ stride: 1 }], [{ first: 1, last: 5, stride: 2 }]]);
  });

  test('start only where & is the first mark of a line', () => {
    const { plain, diagnostics } = parse('smoke &AAAA X=1 /\n&BBBB / &CCCC /\n& DDDD /\n&TAIL /\n&EEEE /');
    expect(plain.map(([group]) => group)).toEqual(['BBBB', 'TAIL', 'EEEE']);
    expect(diagnostics.map(({ line, severity }) => [line, severity])).toEqual([
      [2, 'warning'],
      [3, 'warning'],
    ]);
  });

  test('report every fault and read on', () => {
    const { plain, diagnostics } = parse("&A X=1\n&B Y='open /\n&C Z(a)=1 /\n&D W=‘x’ /\n&E 5 /\n&F V=99999*1 /\n&G U=1 /");
    expect(diagnostics.map(({ line, message }) => `${line} ${message}`)).toEqual([
      '1 this &A record has no closing slash',
      '2 this string has no closing quote',
      '3 cannot read the subscript (a)',
      '4 this string is in typographic quotes',
      '5 expected NAME=value here',
      '6 a repeat count must lie between 1 and 10000',
    ]);
    expect(plain.at(-1)).toEqual(['G', { U: ['1'] }]);
  });

  test('come back the same however they are spaced', () => {
    const separator = fc.constantFrom(' ', ',', ' , ', '\n', ',\n\t', ' ! note /\n');
    const numbers = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1, maxLength: 6 });
    const property = fc.property(numbers, fc.string({ unit: 'grapheme-ascii' }), separator, (values, words, gap) => {
      const text = `&A X=${values.join(gap)}${gap}S='${words.replaceAll("'", "''")}'${gap}/`;
      const [x, s] = parse(text).records[0].assignments;
      expect(x.values.map(asReal)).toEqual(values.map((value) => value + 0));
      expect(s.values[0].text).toBe(words);
    });
    fc.assert(property, { seed: 1 });
  });

  test('end, with places inside the text, whatever the input', () => {
    const pieces = fc.array(fc.constantFrom(...`&A & / ' " = ( ) : , * ! 2 X . ‘`.split(' '), ' ', '\n'), { maxLength: 60 });
    const property = fc.property(pieces, (parts) => {
      const lines = parts.join('').split('\n');
      for (const { line, column } of parse(lines.join('\n')).diagnostics) expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});

test.each([
  ['1.2d0', 1.2],
  ['-.5E+1', -5],
  ['3.', 3],
  ['1.5-3', 0.0015],
  ['1e', undefined],
  ['1e999', undefined],
  ['0x10', undefined],
])('the real %s is %s', (text, number) => expect(asReal(bare(text))).toBe(number));

test('integers are whole, and logicals go by their first letter', () => {
  expect(['10', '10.', '10.5', '3e9'].map((text) => asInteger(bare(text)))).toEqual([10, 10, undefined, undefined]);
  expect(['T', '.false.', 'true', '.F', '1'].map((text) => asLogical(bare(text)))).toEqual([true, false, true, false, undefined]);
});

const TEXT = '&HEAD TITLE="café" /\r\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
])('%s is decoded', (_, bytes) => expect(decode(bytes)).toBe('&HEAD TITLE="café" /\n'));

test('diagnostics come in order, once each, with the line and no control characters', () => {
  const diagnostics = new Diagnostics('case.fds', 'first\n&A\tX=\u001b /');
  diagnostics.error({ line: 2, column: 4 }, 'bad', 'Mend it.');
  diagnostics.error({ line: 2, column: 4 }, 'bad', 'Mend it.');
  diagnostics.note({ line: 1, column: 1 }, 'seen');
  expect(formatDiagnostics(diagnostics.list()).split('\n')).toEqual([
    'case.fds:1:1: note: seen',
    '    first',
    '    ^',
    'case.fds:2:4: error: bad',
    '    &A X=  /',
    '       ^',
    '    Mend it.',
  ]);
});
