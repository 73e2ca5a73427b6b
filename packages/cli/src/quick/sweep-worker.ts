import type { Diagnostic } from '@firemesh/case';
import { type Figure, loadScenario, type Override, runScenario, summarise } from '@firemesh/zone';
import { filesBeside } from '../files.ts';

export interface Task {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** What the user has seen of the first run. */
  readonly told: readonly Diagnostic[];
  readonly runs: readonly (readonly Override[])[];
}

export interface Outcome {
  readonly figures?: readonly Figure[];
  readonly failure?: string;
  /** Beyond those that were told, each with a key that is the same for the same warning. */
  readonly warnings?: readonly (readonly [string, Diagnostic])[];
}

const keyOf = ({ fileName, line, message }: Diagnostic): string => `${fileName}:${line}:${message}`;

export default ({ path, bytes, told, runs }: Task): Outcome[] =>
  runs.map((overrides) => {
    const { scenario, diagnostics } = loadScenario(bytes, path, filesBeside(path), overrides);
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (!scenario) return { failure: `refused at line ${error!.line}: ${error!.message}` };
    const run = runScenario(scenario);
    const warnings = diagnostics
      .filter((each) => each.severity === 'warning' && !told.map(keyOf).includes(keyOf(each)))
      .map((each) => [keyOf(each), each] as const);
    return run.failure ? { failure: run.failure, warnings } : { figures: summarise(scenario, run), warnings };
  });
