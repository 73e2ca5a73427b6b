import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { continueInputs, FIELD_RECORD, type KeptInput, parseRecord, type RunRecord } from '@firemesh/results/record';
import type { Start } from './resuming.ts';

/** The record of a run that starts so. A restart keeps the inputs that led to its checkpoint, if their record is there. */
export async function recordOf(input: KeptInput, { model, checkpoint }: Start, folder: string): Promise<RunRecord> {
  if (!checkpoint) return { inputs: [input] };
  const chid = checkpoint.isParent ? model.parentChid : model.chid;
  const earlier = parseRecord(await readFile(join(folder, chid + FIELD_RECORD), 'utf8').catch(() => ''));
  return { inputs: continueInputs(typeof earlier === 'string' ? [] : earlier.inputs, input, checkpoint.run.time) };
}
