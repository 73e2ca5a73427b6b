// What a field run was given: from its own record, or else from the input as it is on the disk.
import { statSync } from 'node:fs';
import { decode } from '@firemesh/namelist';
import type { Run } from '@firemesh/readers';
import { bytesOf, type KeptInput } from '@firemesh/results/record';
import type { Account } from '@firemesh/viewer';
import { accountFor, readInput } from '../input.ts';
import { findEdits } from './edits.ts';

/** What should be known of the input before the results are trusted. `named` is the input, if the user has named that. */
export function noticesOn({ record, folder }: Run, named?: string): string[] {
  if (typeof record !== 'object') return record ? [`${record} What was run is therefore not known for certain.`] : [];
  return findEdits(record.inputs.at(-1)!, folder.path, named);
}

/** FDS may have run an input that Firemesh refuses. Its constants of visibility are then looked for in its text. */
function sightIn({ files }: KeptInput): KeptInput['visibility'] {
  const text = files.map((file) => decode(bytesOf(file) ?? Buffer.alloc(0)).replace(/!.*/g, '')).join('\n');
  const records = text.match(/^\s*&(MISC|REAC)\b('[^']*'|"[^"]*"|[^/])*/gim)?.join() ?? '';
  const valueOf = (name: string): number =>
    parseFloat([...records.matchAll(new RegExp(`\\b${name}\\s*=\\s*([^\\s,]+)`, 'gi'))].at(-1)?.[1].replace(/d/i, 'e') ?? '');
  return { factor: valueOf('VISIBILITY_FACTOR') || 3, maximum: valueOf('MAXIMUM_VISIBILITY') || 30 };
}

export function accountOf(run: Run, named?: string): Account {
  const { folder, scene, record } = run;
  const notices = noticesOn(run, named);
  if (typeof record === 'object') return { inputs: record.inputs, isKept: true, notices };
  const path = named ?? (/\.fds$/i.test(scene.input) ? folder.find(scene.input)?.path : undefined);
  if (!path) return { inputs: [], isKept: false, notices };
  const input = accountFor(readInput(path), folder.path);
  const [, , firstStep = ''] = folder.lines(`${scene.chid}_steps.csv`);
  const isNewer = statSync(path).mtimeMs > Date.parse(firstStep.split(',')[1]);
  return { inputs: [{ ...input, visibility: input.visibility ?? sightIn(input) }], isKept: false, isNewer, notices };
}
