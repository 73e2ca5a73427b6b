import { formatDiagnostics } from '@firemesh/case';
import { countCells, estimateMemory, fewestProcesses, formatMemory } from '@firemesh/runtime';
import { readInput, UnreadableInput } from './input.ts';
import { STATUS } from './status.ts';
import { count, describeGrid, describeRefusal } from './wording.ts';

/** The `check` command. Returns the exit status. */
export function checkCase(path: string): number {
  try {
    const { model, diagnostics } = readInput(path);
    if (diagnostics.length) console.error(formatDiagnostics(diagnostics));
    if (!model) throw new UnreadableInput(describeRefusal(path, diagnostics));
    const bytes = estimateMemory(countCells(model.meshes), 'double');
    const processes = fewestProcesses(bytes) > 1 ? ` in ${fewestProcesses(bytes)} or more processes` : '';
    const warnings = count(diagnostics.filter(({ severity }) => severity === 'warning').length, 'warning');
    console.log(`${path} is accepted, with ${warnings}: ${describeGrid(model)}, about ${formatMemory(bytes)}${processes}`);
    return STATUS.finished;
  } catch (error) {
    if (!(error instanceof UnreadableInput)) throw error;
    console.error(`firemesh: ${error.message}`);
    return STATUS.refused;
  }
}
