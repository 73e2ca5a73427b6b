import type { Diagnostics } from './diagnostics.ts';
import { parseAssignments } from './parse-assignments.ts';
import type { NamelistRecord, Position } from './records.ts';
import { Scanner } from './scanner.ts';
import { inspectStrayText } from './stray-text.ts';

const INDENT = /[^\S\n]*/y;
const RECORD_START = /&([A-Za-z]\w*)/y;
const REST_OF_LINE = /[^\n]*\n?/y;
const DETACHED_NAME = /&[^\S\n]+([A-Z]{4})\b/y;

/**
 * The records of a text. As in FDS, a record starts where `&` is the first mark on a line and ends at a slash; all else is comment.
 * `accept` is asked about each group's name as written, and the lines of one that it declines are comment too.
 */
export function parseNamelists(
  text: string,
  diagnostics: Diagnostics,
  accept: (group: string, at: Position) => boolean = () => true,
  file?: string,
): NamelistRecord[] {
  const scanner = new Scanner(text, file);
  const records: NamelistRecord[] = [];
  while (scanner.next) {
    scanner.take(INDENT);
    const at = scanner.position;
    const start = scanner.take(RECORD_START);
    if (start && accept(start[1], at)) {
      const group = start[1].toUpperCase();
      const { assignments, closed } = group === 'TAIL' ? { assignments: [], closed: true } : parseAssignments(scanner, diagnostics);
      const stray = closed ? inspectStrayText(scanner, assignments, diagnostics) : undefined;
      records.push({ ...at, group, assignments, ...(stray && { stray }) });
      if (!closed) {
        diagnostics.error(at, `this &${group} record has no closing slash`, 'End the record with /.');
        continue;
      }
    } else if (!start) {
      const detached = scanner.peek(DETACHED_NAME);
      if (detached) diagnostics.warning(at, 'a space follows the &, so this line is a comment', `To use it, write &${detached[1]}.`);
    }
    scanner.take(REST_OF_LINE);
  }
  return records;
}
