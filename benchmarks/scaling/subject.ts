// What the parts of the scaling suite share.
import { readFileSync } from 'node:fs';
import { formatDiagnostics, loadCase } from '@firemesh/case';
import { type Proposal, Study, Survey } from '@firemesh/runtime';
import { filesBeside } from '../../packages/cli/src/files.ts';

export const SETTINGS = { precision: 'double', signal: new AbortController().signal } as const;

export function studyOf(path: string, edit = (text: string): string => text): Study {
  const { model, diagnostics } = loadCase(Buffer.from(edit(readFileSync(path, 'utf8'))), path, filesBeside(path));
  if (!model) throw new Error(formatDiagnostics(diagnostics));
  return new Study(model);
}

export const setupOf = (study: Study, ranks: number, threads = 1): Proposal =>
  new Survey(study, { network: 'lan', precision: SETTINGS.precision }, threads).usual(ranks);

export const round = (value: number, digits = 1): number => Number(value.toFixed(digits));
