import { addFindings, type Case, type Diagnostic, type Finding, LIMITS, loadCase } from '@firemesh/case';
import { type Fire, fillVoids, type Review, reviewCase } from '@firemesh/grid';
import { checkPlacement } from '@firemesh/instruments';
import type { KeptInput } from '@firemesh/results/record';
import { countCells, reviewParticles } from '@firemesh/runtime';
import { beginReading, keepInput, type ReadFile } from './keeping.ts';
import { factsOf, summarise } from './summary.ts';

export interface Input {
  /** Absent if the input is refused. */
  readonly model?: Case;
  readonly diagnostics: readonly Diagnostic[];
  /** What the input prescribes, if anything burns. */
  readonly fire?: Fire;
  /** The input and the files that it names, as they were read. */
  readonly files?: readonly ReadFile[];
}

const hasErrors = (diagnostics: readonly Diagnostic[]): boolean => diagnostics.some(({ severity }) => severity === 'error');

function reviewGrid(model: Case): Review {
  if (countCells(model.meshes) > LIMITS.reviewedCells) {
    const message = `beyond ${LIMITS.reviewedCells / 1e6} million cells, the places of fires and devices on the grid are not checked`;
    return { findings: [{ severity: 'warning', origin: model.meshes[0].origin, message, hint: 'Check a copy with fewer cells.' }] };
  }
  const { findings, fire } = reviewCase(model);
  return { findings: [...findings, ...(checkPlacement(model) satisfies Finding[])], fire };
}

/** Reads and checks an input file: first its records, then how it lies on the grid. `admit` may throw in between. */
export function readInput(path: string, admit?: (model: Case) => void): Input {
  const { bytes, source, files } = beginReading(path);
  const { model, diagnostics, advice } = loadCase(bytes, path, source);
  if (!model) return { diagnostics, files };
  const crowding = reviewParticles(model);
  if (crowding.some(({ severity }) => severity === 'error')) return { diagnostics: addFindings(model, diagnostics, crowding), files };
  admit?.(model);
  const filled = fillVoids(model);
  const { findings, fire } = reviewGrid(filled.model);
  const all = addFindings(model, diagnostics, [...advice, ...crowding, ...filled.findings, ...findings]);
  return { model: hasErrors(all) ? undefined : filled.model, diagnostics: all, fire, files };
}

/** What a field run keeps of its input, for a folder of results. */
export function accountFor({ model, diagnostics, fire, files = [] }: Input, folder: string): KeptInput {
  const kept = keepInput(files, diagnostics, folder);
  if (!model) return kept;
  const history = fire?.history;
  return {
    ...kept,
    facts: factsOf(summarise(model, fire)).filter(([label]) => label !== 'Memory'),
    prescribed: history && { times: history.times, values: history.rates.map((watts) => watts / 1000) },
    visibility: model.instruments.visibility,
    listedOutputs: Object.keys(model.outputs.times),
  };
}
