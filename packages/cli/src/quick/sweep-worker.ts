import { type Figure, loadScenario, type Override, runScenario, summarise } from '@firemesh/zone';
import { filesBeside } from '../files.ts';

export interface Task {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly runs: readonly (readonly Override[])[];
}

export interface Outcome {
  readonly figures?: readonly Figure[];
  readonly failure?: string;
}

export default ({ path, bytes, runs }: Task): Outcome[] =>
  runs.map((overrides) => {
    const { scenario, diagnostics } = loadScenario(bytes, path, filesBeside(path), overrides);
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (!scenario) return { failure: `refused at line ${error!.line}: ${error!.message}` };
    const run = runScenario(scenario);
    return run.failure ? { failure: run.failure } : { figures: summarise(scenario, run) };
  });
