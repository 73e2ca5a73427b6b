import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type Case, formatDiagnostics } from '@firemesh/case';
import { readInput } from '../input.ts';
import { packInput } from './input-parts.ts';
import type { Submission } from './manifests.ts';
import { nameAfter } from './names.ts';
import { readPodFields } from './site.ts';

/** Too short to be taken for a key, so that printed manifests cannot run with one that everybody knows. */
const NO_KEY = 'REPLACE-WITH-A-KEY';
/** A rank's memory, with room for a checkpoint and for uneven shares. */
const MEMORY = { mebibytes: 384, bytesPerCell: 1500 };

export interface SubmissionOptions {
  readonly name?: string;
  readonly resume?: string;
  readonly dryRun?: boolean;
  readonly image: string;
  readonly podSpec?: string;
  readonly processes: number;
  readonly threads: number;
  readonly memory?: string;
  readonly storage: string;
  readonly storageClass?: string;
  readonly oneNode?: boolean;
  readonly retries: number;
  readonly checkpointSeconds?: number;
  readonly precision?: string;
  readonly pressure?: string;
  readonly split?: number;
  readonly steps?: number;
}

const PASSED_TO_RUN = ['precision', 'pressure', 'split', 'steps'] as const;

function estimateMemory({ meshes }: Case, ranks: number): string {
  const cells = meshes.reduce((total, { cells: [x, y, z] }) => total + x * y * z, 0);
  return `${MEMORY.mebibytes + Math.ceil((MEMORY.bytesPerCell * cells) / ranks / 2 ** 20)}Mi`;
}

/** Checks the input as `run` does. Undefined if it is refused, after saying why. */
export async function prepareSubmission(path: string, options: SubmissionOptions): Promise<Submission | undefined> {
  const { model, diagnostics } = readInput(path);
  if (diagnostics.length) console.error(formatDiagnostics(diagnostics));
  if (!model) return void console.error(`firemesh: ${path} is refused, and nothing is submitted`);
  if (model.restart && !options.resume) {
    return void console.error(`firemesh: ${path} sets RESTART, but a new job has no checkpoint. --resume NAME goes on from an earlier one`);
  }
  const { processes: ranks, threads, memory, retries, checkpointSeconds } = options;
  return {
    name: options.resume ?? options.name ?? nameAfter(model.chid),
    chid: model.chid,
    key: options.dryRun ? NO_KEY : randomBytes(32).toString('hex'),
    input: await packInput({ name: basename(path), bytes: readFileSync(path) }),
    site: { image: options.image, pod: options.podSpec === undefined ? {} : await readPodFields(options.podSpec) },
    ranks,
    threads,
    memory: { request: memory ?? estimateMemory(model, ranks), limit: memory },
    storage: { size: options.storage, className: options.storageClass, shared: ranks > 1 && !options.oneNode },
    retries,
    checkpointSeconds,
    runOptions: PASSED_TO_RUN.flatMap((option) => (options[option] === undefined ? [] : [`--${option}`, String(options[option])])),
  };
}
