import { addFindings, type Case, type Diagnostic, type Finding, LIMITS, loadCase } from '@firemesh/case';
import { type Fire, fillVoids, type Review, reviewCase } from '@firemesh/grid';
import { checkPlacement } from '@firemesh/instruments';
import { countCells } from '@firemesh/runtime';
import { readOrRefuse } from './failure.ts';
import { filesBeside } from './files.ts';

export interface Input {
  /** Absent if the input is refused. */
  readonly model?: Case;
  readonly diagnostics: readonly Diagnostic[];
  /** What the input prescribes, if anything burns. */
  readonly fire?: Fire;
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
  const { model, diagnostics, advice } = loadCase(readOrRefuse(path), path, filesBeside(path));
  if (!model) return { diagnostics };
  admit?.(model);
  const filled = fillVoids(model);
  const { findings, fire } = reviewGrid(filled.model);
  const all = addFindings(model, diagnostics, [...advice, ...filled.findings, ...findings]);
  return { model: hasErrors(all) ? undefined : filled.model, diagnostics: all, fire };
}
