// The record of a run: what it read, and what it had to say of that. It is a JSON file beside the results (docs/outputs.md).
import { createHash } from 'node:crypto';
import type { Severity } from '@firemesh/namelist';

const FORMAT = 'Firemesh run record';
const VERSION = 1;

/** What follows the CHID of a field run, and the name of a zone run. */
export const FIELD_RECORD = '_run.json';
export const ZONE_RECORD = '_zone.json';
/** The keyword by which CHID.smv says that the record is its own, and is not left over from a run that another program has replaced. */
export const RECORD_KEYWORD = 'KEPT_INPUT';

export interface KeptFile {
  /** As the input names it. */
  readonly name: string;
  /** The way to it from the folder of the results. */
  readonly path: string;
  readonly size: number;
  readonly sha256: string;
  /** The contents: as text if they are UTF-8, and else in base 64. A very large file has neither. */
  readonly text?: string;
  readonly base64?: string;
}

export interface Remark {
  readonly severity: Severity;
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

export interface KeptInput {
  /** The time (s) of the checkpoint from which the run went on with this input; absent if it ran from the start. */
  readonly from?: number;
  /** The input, and then the files that it names. */
  readonly files: readonly KeptFile[];
  readonly remarks: readonly Remark[];
  /** The rest is of field runs. */
  readonly facts?: readonly (readonly [label: string, value: string])[];
  /** In s and kW, if the input fixes the fire in advance. */
  readonly prescribed?: { readonly times: readonly number[]; readonly values: readonly number[] };
  /** VISIBILITY_FACTOR and MAXIMUM_VISIBILITY (m). */
  readonly visibility?: { readonly factor: number; readonly maximum: number };
  /** The outputs whose times a ramp lists, so that they need have no frame at the end. */
  readonly listedOutputs?: readonly string[];
}

export interface RunRecord {
  /** In the order of their use. A restart adds one if any file has been edited. */
  readonly inputs: readonly KeptInput[];
  /** Of a zone run: the tables that it wrote, and why it stopped short, if it did. */
  readonly tables?: readonly { readonly kind: string; readonly sha256: string }[];
  readonly failure?: string;
}

export const sha256Of = (contents: Uint8Array | string): string => createHash('sha256').update(contents).digest('hex');

export function bytesOf({ text, base64 }: KeptFile): Buffer | undefined {
  if (text !== undefined) return Buffer.from(text);
  return base64 === undefined ? undefined : Buffer.from(base64, 'base64');
}

export const formatRecord = (record: RunRecord): string => `${JSON.stringify({ format: FORMAT, version: VERSION, ...record }, null, 1)}\n`;

function isIntact(file: KeptFile): boolean {
  const bytes = bytesOf(file);
  return typeof file.path === 'string' && typeof file.name === 'string' && (!bytes || sha256Of(bytes) === file.sha256);
}

const isWhole = ({ files, remarks }: KeptInput): boolean => files.length > 0 && files.every(isIntact) && Array.isArray(remarks);

/** Gives the record, or else what is wrong with it, as words that follow the file's name. */
export function parseRecord(text: string): RunRecord | string {
  try {
    const { format, version, ...record } = JSON.parse(text);
    if (format === FORMAT && version > VERSION) return 'is of a later release of Firemesh';
    return format === FORMAT && record.inputs.length > 0 && record.inputs.every(isWhole) ? record : 'is damaged';
  } catch {
    return 'is damaged';
  }
}

/** The inputs of a run that goes on at `time` with `next`. Those that came into use at that time or later have left no result. */
export function continueInputs(earlier: readonly KeptInput[], next: KeptInput, time: number): KeptInput[] {
  const used = earlier.filter(({ from = -Infinity }) => from < time);
  const last = used.at(-1);
  const digestOf = ({ files }: KeptInput): string => files.map(({ sha256 }) => sha256).join();
  return last && digestOf(last) === digestOf(next) ? used.with(-1, { from: last.from, ...next }) : [...used, { from: time, ...next }];
}
