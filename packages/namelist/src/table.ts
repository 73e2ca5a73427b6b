// Tables as people and spreadsheets write them: with commas, semicolons or tabs, with or without quotes, and with either decimal mark.
import type { Position } from './records.ts';
import { asReal } from './values.ts';

export interface Cell extends Position {
  /** Without its quotes and the blanks round it. */
  readonly text: string;
}

export interface TableRow {
  readonly line: number;
  /** Up to the last that is not empty. */
  readonly cells: readonly Cell[];
  /** It begins with ! or #, which is taken off. */
  readonly isComment: boolean;
}

export interface TableOptions {
  /** For the positions of the cells. */
  readonly file?: string;
  /** Blanks also part numbers, as in Fortran, and the words of a line that has no separator. */
  readonly splitsAtBlanks?: boolean;
}

/** A tie goes to the first. */
const SEPARATORS = [',', ';', '\t'];
/** How many lines are looked at to tell the separator and the decimal mark. */
const SAMPLE = 500;
/** The most lines that one row may take, where a cell in quotes has line breaks. */
const MOST_LINES = 10;

/** A spreadsheet's error, such as #N/A or #DIV/0!, is no comment. */
const COMMENT = /^\s*"?(!|#(?!N\/A|[A-Z/0]+[!?]))/;
const DECLARATION = /^"?sep=([,;\t|])"?\s*$/i;
const FENCE = /^\s*```\w*\s*$/;
/** A word, with any unit in brackets after it. */
const WORD = /"([^"]*)"|[^\t ]+(?:[\t ]+[([][^\t ]*)?/g;

/** By decimal mark: a number that may have its thousands set off by the other mark, by a no-break space or by an apostrophe. */
const SPELLINGS = {
  '.': /^[+-]?(?:[1-9]\d{0,2}(?:[,\u00a0\u202f']\d{3})+(?:\.\d*)?|\d*(?:\.\d*)?(?:[EDQ+-][+-]?\d+)?)$/i,
  ',': /^[+-]?(?:[1-9]\d{0,2}(?:[.\u00a0\u202f']\d{3})+(?:,\d*)?|\d*(?:,\d*)?(?:[EDQ+-][+-]?\d+)?)$/i,
};
type Mark = keyof typeof SPELLINGS;

/** The number that a text spells under a decimal mark, if any. Full-width digits and the typographic minus count as the plain ones. */
function numberUnder(mark: Mark, written: string): number | undefined {
  const text = written.replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC')).replaceAll('\u2212', '-');
  if (!SPELLINGS[mark].test(text)) return undefined;
  const plain = text.replace(/[.,\u00a0\u202f']/g, (each) => (each === mark ? '.' : ''));
  return asReal({ text: plain, quoted: false, line: 1, column: 1 });
}

const isNumeric = (text: string): boolean => (numberUnder('.', text) ?? numberUnder(',', text)) !== undefined;

function split(source: string, separator: string, line: number, { file, splitsAtBlanks }: TableOptions): Cell[] {
  const cells: Cell[] = [];
  for (let start = 0; start <= source.length;) {
    const found = source.indexOf(separator, start);
    let end = found < 0 ? source.length : found;
    let text = source.slice(start, end).trim();
    const column = start + Math.max(source.slice(start, end).search(/\S/), 0) + 1;
    const isWholeLine = start === 0 && found < 0;
    const words = splitsAtBlanks && /[\t ]/.test(text) ? [...text.matchAll(WORD)] : [];
    if (words.length > 1 && (isWholeLine || words.every(([word]) => isNumeric(word)))) {
      for (const { 0: word, 1: inner, index } of words) cells.push({ line, column: column + index, file, text: inner ?? word });
    } else {
      if (text.startsWith('"')) {
        const [whole, inner] = /^"((?:[^"]|"")*)"?/.exec(source.slice(column - 1))!;
        const next = source.indexOf(separator, column - 1 + whole.length);
        end = next < 0 ? source.length : next;
        text = (inner.replaceAll('""', '"') + source.slice(column - 1 + whole.length, end)).trim();
      }
      cells.push({ line, column, file, text });
    }
    start = end + 1;
  }
  while (cells.at(-1)?.text === '') cells.pop();
  return cells;
}

/** The one under which most digits come to stand in numbers. */
function separatorOf(lines: readonly string[]): string {
  const sample = lines.filter((line) => !COMMENT.test(line));
  const scores = SEPARATORS.map((separator) => {
    if (!sample.some((line) => line.includes(separator))) return 0;
    const texts = sample.flatMap((line) => split(line, separator, 1, {})).map(({ text }) => text);
    return texts.filter(isNumeric).join('').replace(/\D/g, '').length;
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

const hasOpenQuote = (text: string): boolean => text.includes('"') && text.split('"').length % 2 === 0;

export class Table {
  readonly separator: string;
  readonly #lines: readonly string[];
  readonly #options: TableOptions;
  /** The decimal marks that the file may have, as far as its plainer numbers tell. */
  readonly #marks: readonly Mark[];

  /** `text` comes from `decode`, which deals with encodings and line ends. */
  constructor(text: string, options: TableOptions = {}) {
    this.#lines = text.split('\n');
    this.#options = options;
    const sample = this.#lines.slice(0, SAMPLE);
    this.separator = DECLARATION.exec(sample[0])?.[1] ?? separatorOf(sample);
    const texts = sample.flatMap((line) => (COMMENT.test(line) ? [] : split(line, this.separator, 1, options))).map((cell) => cell.text);
    const isShown = (mark: Mark, other: Mark): boolean =>
      texts.some((each) => numberUnder(mark, each) !== undefined && numberUnder(other, each) === undefined);
    const hasPoints = isShown('.', ',');
    const hasCommas = isShown(',', '.');
    this.#marks = hasPoints === hasCommas ? ['.', ','] : [hasPoints ? '.' : ','];
  }

  /** Those that are not empty, one at a time, since a file may have millions. */
  *rows(): Generator<TableRow> {
    const lines = this.#lines;
    for (let index = Number(DECLARATION.test(lines[0])); index < lines.length; index++) {
      const line = index + 1;
      let source = lines[index];
      if (FENCE.test(source)) continue;
      const isComment = COMMENT.test(source);
      if (isComment) source = source.replace(/[!#]+/, (marks) => ' '.repeat(marks.length));
      else if (hasOpenQuote(source)) {
        const more = lines.slice(line, index + MOST_LINES).findIndex((each) => each.includes('"'));
        const closes = more >= 0 && /^[^"]*[^\s",;]"\s*([,;\t]|$)/.test(lines[line + more]);
        if (closes) source = lines.slice(index, line + more + 1).join(' ');
        if (closes) index += more + 1;
      }
      const cells = split(source, this.separator, line, this.#options);
      if (cells.length > 0) yield { line, cells, isComment };
    }
  }

  /** Undefined if the cell is no number, or could be either of two. */
  numberIn(cell: Cell | undefined): number | undefined {
    const text = cell?.text ?? '';
    // Only a file with semicolons is likely to have points between its thousands without showing a decimal comma.
    const hasPlainPoints = this.#marks[0] === '.' && (this.#marks.length === 1 || this.separator !== ';');
    if (hasPlainPoints && /^[+-]?\d+(\.\d*)?(e[+-]?\d\d?)?$/i.test(text)) return Number(text);
    const byPoint = numberUnder('.', text);
    const byComma = numberUnder(',', text);
    if (byPoint === undefined || byComma === undefined || byPoint === byComma) return byPoint ?? byComma;
    if (this.#marks.length > 1) return undefined;
    return this.#marks[0] === '.' ? byPoint : byComma;
  }

  /** Why `numberIn` gives nothing, as the end of a sentence about the place. */
  describe(cell: Cell | undefined): string {
    if (!cell?.text) return 'it is empty';
    if (!isNumeric(cell.text)) return `it has '${cell.text}'`;
    const mark = cell.text.includes(',') ? 'comma' : 'point';
    return `the ${mark} in '${cell.text}' may mark decimals or thousands (write no mark between thousands)`;
  }

  /**
   * The words that tell of a number which a comma between its thousands has split into two cells, if a row may have one. That is sure
   * only if its second part begins with a zero, as in 2,000.
   */
  splitNumberIn(cells: readonly Cell[]): { readonly cell: Cell; readonly isSure: boolean; readonly message: string } | undefined {
    const tails = cells.filter(({ text, column }, index) => {
      const head = cells[index - 1];
      return head && /^\d{3}(\.\d*)?$/.test(text) && /^-?[1-9]\d{0,2}$/.test(head.text) && head.column + head.text.length + 1 === column;
    });
    const sure = tails.find(({ text }) => text.startsWith('0'));
    const tail = sure ?? tails.at(-1);
    if (!tail || this.separator !== ',') return undefined;
    const cell = cells[cells.indexOf(tail) - 1];
    const message = `the comma in ${cell.text},${tail.text} parts two cells; if that is one number, write ${cell.text}${tail.text}`;
    return { cell, isSure: sure !== undefined, message };
  }
}
