import { readFileSync } from 'node:fs';
import { type Case, type Diagnostic, loadCase } from '@firemesh/case';
import { checkPlacement } from '@firemesh/instruments';
import { decode } from '@firemesh/namelist';

const REASONS: Record<string, string> = { ENOENT: 'there is no such file', EISDIR: 'it is a folder', EACCES: 'permission is denied' };

export interface Input {
  /** Absent if the input is refused. */
  readonly model?: Case;
  readonly diagnostics: readonly Diagnostic[];
}

export class UnreadableInput extends Error {}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new UnreadableInput(`cannot read ${path}: ${REASONS[code] ?? message}`);
  }
}

const hasErrors = (diagnostics: readonly Diagnostic[]): boolean => diagnostics.some(({ severity }) => severity === 'error');

/** Reads and checks an input file: first its records, then where its instruments lie on the grid. `admit` may throw in between. */
export function readInput(path: string, admit?: (model: Case) => void): Input {
  const bytes = readBytes(path);
  const { model, diagnostics } = loadCase(bytes, path);
  if (!model || hasErrors(diagnostics)) return { diagnostics };
  admit?.(model);
  const findings = checkPlacement(model);
  const sourceLines = findings.length ? decode(bytes).split('\n') : [];
  const all = [
    ...diagnostics,
    ...findings.map(({ origin, ...finding }) => ({ ...finding, ...origin, fileName: path, sourceLine: sourceLines[origin.line - 1] })),
  ].sort((a, b) => a.line - b.line || a.column - b.column);
  return { model: hasErrors(all) ? undefined : model, diagnostics: all };
}
