import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type Case, formatDiagnostics, LIMITS } from '@firemesh/case';
import { estimateMemory, fewestProcesses, type RunOptions } from '@firemesh/runtime';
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
/** A rank's memory: MiB for each of its processes, and a multiple of its fields that leaves room for set-up and for uneven shares. */
const MEMORY = { program: 384, fields: 2 };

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
  readonly backend?: string;
  readonly pressure?: string;
  readonly split?: number;
  readonly steps?: number;
}

const PASSED_TO_RUN = ['precision', 'backend', 'pressure', 'split', 'steps'] as const;

function memoryRequest(model: Case, { precision, processes }: SubmissionOptions): string {
  const memory = estimateMemory(model, precision);
  const programs = MEMORY.program * Math.ceil(fewestProcesses(memory) / processes);
  return `${programs + Math.ceil((MEMORY.fields * memory.total) / processes / 2 ** 20)}Mi`;
}

/** Checks the input as `run` does, so that a slip costs no wait for a cluster. */
function readCase(path: string, { resume }: SubmissionOptions): Case {
  const { model, diagnostics } = readInput(path);
  if (diagnostics.length) console.error(formatDiagnostics(diagnostics));
  if (!model) throw new Failure(describeRefusal(path, diagnostics));
  if (!model.restart || resume) return model;
  throw new Failure(`${path} sets RESTART, but a new job has no checkpoint. --resume NAME goes on from an earlier one`);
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
