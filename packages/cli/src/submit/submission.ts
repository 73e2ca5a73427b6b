import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type Case, formatDiagnostics, LIMITS } from '@firemesh/case';
import { checkCaseFits, estimateMemory, type RunOptions, TooLarge } from '@firemesh/runtime';
import { Failure } from '../failure.ts';
import { filesBeside } from '../files.ts';
import { readInput } from '../input.ts';
import { describeRefusal } from '../wording.ts';
import { packInput } from './input-parts.ts';
import type { Submission } from './manifests.ts';
import { nameAfter } from './names.ts';
import { readPodFields } from './site.ts';

/** Too short to be taken for a key, so that printed manifests cannot run with one that everybody knows. */
const NO_KEY = 'REPLACE-WITH-A-KEY';
/** A rank's memory: MiB for the program, and a multiple of its fields that leaves room for a checkpoint and for uneven shares. */
const MEMORY = { program: 384, fields: 3 };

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
  readonly precision: RunOptions['precision'];
  readonly pressure?: string;
  readonly split?: number;
  readonly steps?: number;
}

const PASSED_TO_RUN = ['precision', 'pressure', 'split', 'steps'] as const;

function memoryRequest(model: Case, { precision, processes }: SubmissionOptions): string {
  const bytes = estimateMemory(model, precision).total / processes;
  return `${MEMORY.program + Math.ceil((MEMORY.fields * bytes) / 2 ** 20)}Mi`;
}

/** Checks the input as `run` does, so that a slip costs no wait for a cluster. */
function readCase(path: string, { precision, processes, resume }: SubmissionOptions): Case {
  try {
    const { model, diagnostics } = readInput(path, (read) => checkCaseFits(read, precision, processes));
    if (diagnostics.length) console.error(formatDiagnostics(diagnostics));
    if (!model) throw new Failure(describeRefusal(path, diagnostics));
    if (!model.restart || resume) return model;
    throw new Failure(`${path} sets RESTART, but a new job has no checkpoint. --resume NAME goes on from an earlier one`);
  } catch (error) {
    throw error instanceof TooLarge ? new Failure(`${path} is refused: ${error.message}`) : error;
  }
}

export async function prepareSubmission(path: string, options: SubmissionOptions): Promise<Submission> {
  const model = readCase(path, options);
  const { processes: ranks, threads, memory, retries, checkpointSeconds } = options;
  const others = model.sideFiles.map((name) => ({ name, bytes: Buffer.from(filesBeside(path)(name, LIMITS.dataBytes).bytes) }));
  return {
    name: options.resume ?? options.name ?? nameAfter(model.chid),
    chid: model.chid,
    key: options.dryRun ? NO_KEY : randomBytes(32).toString('hex'),
    input: await packInput({ name: basename(path), bytes: readFileSync(path), others }),
    site: { image: options.image, pod: options.podSpec === undefined ? {} : await readPodFields(options.podSpec) },
    ranks,
    threads,
    memory: { request: memory ?? memoryRequest(model, options), limit: memory },
    storage: { size: options.storage, className: options.storageClass, shared: ranks > 1 && !options.oneNode },
    retries,
    checkpointSeconds,
    runOptions: PASSED_TO_RUN.flatMap((option) => (options[option] === undefined ? [] : [`--${option}`, String(options[option])])),
  };
}
