import type { Diagnostics } from './diagnostics.ts';
import type { Assignment, Subscript, Value } from './records.ts';
import type { Scanner } from './scanner.ts';

const BLANK = /\s+|[!#][^\n]*/y;
const NAME = /([A-Za-z]\w*)[ \t]*(?:\(([^()\n]*)\)[ \t]*)?\s*=/y;
const REPEAT = /(\d+)\*/y;
const BARE = /[^\s,;/!&]+/y;
/** A number or logical that runs into the next name, its comma forgotten. */
const UP_TO_NAME = /(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ED][+-]?\d+)?|\.(?:TRUE|FALSE|T|F)\.)(?=[A-Z]\w*(?:\([^()\n]*\))?[ \t]*=)/iy;
const END_MARK = /[&$]END\b/iy;
const UP_TO_SLASH = /[^\n/]*/y;
/** A string may run over lines, but not into the next record: there its closing quote must have been forgotten. */
const STRINGS: Readonly<Record<string, RegExp>> = {
  "'": /'((?:[^'\n]|''|\n(?![ \t]*&)){0,20000})'(?!\w+(?![\w(]|[ \t]*=))/y,
  '"': /"((?:[^"\n]|""|\n(?![ \t]*&)){0,20000})"(?!\w+(?![\w(]|[ \t]*=))/y,
};
const CURLY = '‘’“”′`´';
/** It is made from a string, which the bundler escapes: one wide character would double the memory that the bundle's text takes. */
const CURLY_STRING = new RegExp(`[${CURLY}][^${CURLY}'"\\n]*[${CURLY}'"]?`, 'y');
const MOST_REPEATS = 10000;

interface OpenAssignment extends Assignment {
  readonly values: (Value | undefined)[];
}

/** Reads the body of a record, up to and including its slash. `closed` is false if the next record or the end of the text came first. */
export function parseAssignments(scanner: Scanner, diagnostics: Diagnostics): { assignments: Assignment[]; closed: boolean } {
  const assignments: OpenAssignment[] = [];
  let current: OpenAssignment | undefined;
  let afterValue = false;
  let recovering = false;
  for (;;) {
    while (scanner.take(BLANK));
    const at = scanner.position;
    if (scanner.next === '/') {
      scanner.advance();
      return { assignments, closed: true };
    }
    if (scanner.take(END_MARK)) return { assignments, closed: true };
    if (scanner.next === '' || scanner.next === '&') return { assignments, closed: false };
    if (scanner.next === ',' || scanner.next === ';') {
      if (!afterValue) current?.values.push(undefined);
      afterValue = false;
      scanner.advance();
      continue;
    }
    const name = scanner.take(NAME);
    if (name) {
      const subscripts = name[2] === undefined ? undefined : parseSubscripts(name[2]);
      current = subscripts === null ? undefined : { ...at, name: name[1].toUpperCase(), subscripts, values: [] };
      if (current) assignments.push(current);
      else diagnostics.error(at, `cannot read the subscript (${name[2]})`, 'Write whole numbers, as in (2), (1:3) or (1,1:2).');
      afterValue = false;
      recovering = !current;
      continue;
    }
    const values = parseValues(scanner, diagnostics);
    if (!values) current = undefined;
    else if (current) current.values.push(...values);
    else if (!recovering) diagnostics.error(at, 'expected NAME=value here', 'Put comments after the closing slash, or after a !.');
    recovering = !current;
    afterValue = true;
  }
}

/** Null if malformed. */
function parseSubscripts(text: string): Subscript[] | null {
  const subscripts: Subscript[] = [];
  for (const dimension of text.split(',')) {
    const parts = dimension.split(':').map((part) => part.trim());
    if (parts.length > 3 || !parts.every((part) => /^([+-]?\d{1,9})?$/.test(part))) return null;
    const [first, last, stride = 1] = parts.map((part) => (part === '' ? undefined : Number(part)));
    if (parts.length > 1 && stride !== 0) subscripts.push({ first, last, stride });
    else if (parts.length === 1 && first !== undefined) subscripts.push(first);
    else return null;
  }
  return subscripts;
}

/** One constant with its repeat count; undefined after an error. */
function parseValues(scanner: Scanner, diagnostics: Diagnostics): (Value | undefined)[] | undefined {
  const at = scanner.position;
  const count = Number(scanner.take(REPEAT)?.[1] ?? 1);
  const quote = scanner.next;
  let value: Value | undefined;
  if (quote === "'" || quote === '"') {
    const string = scanner.take(STRINGS[quote]);
    if (!string) {
      diagnostics.error(at, 'this string has no closing quote', `End it with ${quote}.`);
      scanner.take(UP_TO_SLASH);
      return undefined;
    }
    value = { ...at, text: string[1].replaceAll(quote + quote, quote).replaceAll('\n', ''), quoted: true };
  } else if (scanner.take(CURLY_STRING)) {
    diagnostics.error(at, 'this string is in typographic quotes', "Use the plain quote ' at both ends.");
    return undefined;
  } else {
    const bare = scanner.take(UP_TO_NAME) ?? scanner.take(BARE);
    value = bare ? { ...at, text: bare[0], quoted: false } : undefined;
  }
  if (count >= 1 && count <= MOST_REPEATS) return new Array<Value | undefined>(count).fill(value);
  diagnostics.error(at, `a repeat count must lie between 1 and ${MOST_REPEATS}`);
  return undefined;
}
