import { type Diagnostic, formatDiagnostics } from '@firemesh/case';
import { Failure } from './failure.ts';
import { type Input, readInput } from './input.ts';
import { STATUS } from './status.ts';
import { describeSummary, summarise } from './summary.ts';
import { count, describeRefusal } from './wording.ts';

function printText(path: string, { model, diagnostics, fire }: Input): void {
  if (diagnostics.length) console.error(formatDiagnostics(diagnostics));
  if (!model) return console.error(`firemesh: ${describeRefusal(path, diagnostics)}`);
  const warnings = count(diagnostics.filter(({ severity }) => severity === 'warning').length, 'warning');
  console.log(`${path} is accepted, with ${warnings}\n${describeSummary(summarise(model, fire))}`);
}

/** In the form that programs read. */
export const listDiagnostics = (diagnostics: readonly Diagnostic[]) =>
  diagnostics.map(({ severity, fileName: file, line, column, message, hint = null }) => ({ severity, file, line, column, message, hint }));

function printJson(path: string, { model, diagnostics, fire }: Input): void {
  const list = listDiagnostics(diagnostics);
  console.log(
    JSON.stringify({ file: path, accepted: Boolean(model), diagnostics: list, summary: model ? summarise(model, fire) : null }, null, 2),
  );
}

/** The `check` command. Returns the exit status. */
export function checkCase(path: string, { json }: { json?: boolean }): number {
  try {
    const input = readInput(path);
    (json ? printJson : printText)(path, input);
    return input.model ? STATUS.finished : STATUS.refused;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (json) printJson(path, { diagnostics: [{ severity: 'error', fileName: path, line: 1, column: 1, message: error.message }] });
    else console.error(`firemesh: ${error.message}`);
    return STATUS.refused;
  }
}
