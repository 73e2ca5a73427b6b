import { type Diagnostic, formatDiagnostics } from '@firemesh/case';
import { listDiagnostics } from '../check.ts';
import { describeRefusal } from '../wording.ts';
import type * as Public from './index.d.ts';

export class InputError extends Error implements Public.InputError {
  override readonly name = 'InputError';
  readonly diagnostics: readonly Public.Diagnostic[];

  constructor(path: string, diagnostics: readonly Diagnostic[]) {
    super(`${describeRefusal(path, diagnostics)}\n${formatDiagnostics(diagnostics)}`);
    this.diagnostics = listDiagnostics(diagnostics);
  }
}
