// What follows a record's slash is a comment, which is a surprise where the slash was not meant to end the record.
import type { Diagnostics } from './diagnostics.ts';
import type { Assignment, NamelistRecord } from './records.ts';
import type { Scanner } from './scanner.ts';
import { asReal } from './values.ts';

const RECORD_AFTER_RECORD = /[^\S\n]*(?:,[^\S\n]*)?(&[A-Z]{4})\b/y;
const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:[ED][+-]?\d+)?`;
/** Hard against the slash, a number is a denominator. After a space it may start a comment, unless the record seems to go on. */
const CLOSE_DENOMINATOR = new RegExp(String.raw`(?<=[\d.]/)(${NUMBER})(?![\w.])`, 'iy');
const LOOSE_DENOMINATOR = new RegExp(String.raw`[^\S\n]*(${NUMBER})(?=[^\S\n]*(?:/(?!\w)|,?[^\S\n]*[A-Z]\w*(?:\([^()\n]*\))? *=))`, 'iy');
const ASSIGNMENT = String.raw`([A-Z]\w*)[ \t]*(\([^()\n]*\))?[ \t]*=`;
/** The first group is what lies between the slash and the name. */
const ON_SAME_LINE = new RegExp(String.raw`((?:[^\S\n]|[,/])*)${ASSIGNMENT}`, 'iy');
const ON_NEXT_LINE = new RegExp(String.raw`([^\n]*\n(?:[^\S\n]|,)*)${ASSIGNMENT}`, 'iy');

function warnOfFraction(scanner: Scanner, last: Assignment | undefined, diagnostics: Diagnostics): boolean {
  const value = last?.values.at(-1);
  const denominator = value && asReal(value) !== undefined && (scanner.peek(CLOSE_DENOMINATOR) ?? scanner.peek(LOOSE_DENOMINATOR));
  if (!denominator) return false;
  const message = `the slash of the fraction ${value.text}/${denominator[1]} ends the record, so ${last!.name} is ${value.text}`;
  diagnostics.warning(value, `${message} and the rest is a comment`, 'Write it as a decimal number.');
  return true;
}

/** Looks at the text after a slash, without moving. It gives a name that is assigned there, unless the record has a value for it. */
export function inspectStrayText(scanner: Scanner, assignments: readonly Assignment[], diagnostics: Diagnostics): NamelistRecord['stray'] {
  const { position } = scanner;
  const second = scanner.peek(RECORD_AFTER_RECORD);
  if (second) diagnostics.warning(position, `${second[1]} follows a slash, so it is a comment`, 'Start it on a new line.');
  if (second || warnOfFraction(scanner, assignments.at(-1), diagnostics)) return undefined;
  const [, gap, written, subscripts] = scanner.peek(ON_SAME_LINE) ?? scanner.peek(ON_NEXT_LINE) ?? [];
  const name = written?.toUpperCase();
  // Users keep an earlier value behind the slash.
  if (!name || (!subscripts && assignments.some((assignment) => assignment.name === name))) return undefined;
  const lineEnd = gap.indexOf('\n');
  if (lineEnd < 0) return { ...position, column: position.column + gap.length, name };
  return { ...position, line: position.line + 1, column: gap.length - lineEnd, name };
}
