import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { formatDiagnostics } from '@firemesh/case';
import {
  BACKENDS,
  checkCaseFits,
  checkPlanFits,
  Cluster,
  Coordinator,
  describeError,
  findResources,
  type RunObserver,
} from '@firemesh/runtime';
import { listDiagnostics } from '../check.ts';
import { accountFor, type Input, readInput } from '../input.ts';
import { writeAnalysis } from '../run.ts';
import { STATUS } from '../status.ts';
import { summarise } from '../summary.ts';
import { InputError } from './errors.ts';
import type * as Public from './index.d.ts';

/** The bundler fills it in from package.json. */
declare const FIREMESH_VERSION: string;

const inputs = new WeakMap<Public.Case, Input>();

export const loadCase: typeof Public.loadCase = (path) => {
  const input = readInput(path);
  const { chid, cells, meshes, devices } = input.model ? summarise(input.model) : ({} as ReturnType<typeof summarise>);
  const summary = input.model ? { chid, cells, meshes, devices } : null;
  const loaded = { path, accepted: summary !== null, diagnostics: listDiagnostics(input.diagnostics), summary };
  inputs.set(loaded, input);
  return loaded;
};

function checkOptions({ threads = 1, processes = 1, steps = 1, precision = 'double', backend }: Public.RunOptions): void {
  for (const [name, value] of Object.entries({ threads, processes, steps }))
    if (!Number.isInteger(value) || value < 1 || (name !== 'steps' && value > 1024)) throw new RangeError(`${name} cannot be ${value}`);
  if (precision !== 'double' && precision !== 'single') throw new RangeError("precision must be 'double' or 'single'");
  if (backend !== undefined && !BACKENDS.includes(backend)) throw new RangeError("backend must be 'native' or 'wasm'");
}

export const runCase: typeof Public.runCase = async (given, options = {}) => {
  const { threads, processes = 1, precision = 'double', backend, steps, resume, onProgress, signal } = options;
  const path = typeof given === 'string' ? given : given.path;
  const folder = resolve(options.folder ?? '.');
  const input = (typeof given === 'object' && inputs.get(given)) || readInput(path);
  const { model, diagnostics } = input;
  checkOptions(options);
  if (!model) throw new InputError(path, diagnostics);
  checkCaseFits(model, precision, findResources());
  signal?.throwIfAborted();
  mkdirSync(folder, { recursive: true });
  const analysis = await writeAnalysis(model, folder);
  if (analysis) return { time: model.timing.begin, steps: 0, results: analysis, breaches: [] };
  const cluster = new Cluster();
  const stop = new AbortController();
  const coordinator = new Coordinator(
    { threads, processes, precision, backend, steps, restart: resume ? 'if-present' : undefined },
    cluster,
  );
  const abort = (): void => stop.abort('stopped by its caller');
  const observer: RunObserver = {
    planned: (plan) => checkPlanFits(plan, cluster.resources(plan.threads.length)),
    stepped: ({ time, step }) => onProgress?.({ time, step, endTime: model.timing.end }),
  };
  let reason: string | undefined;
  signal?.addEventListener('abort', abort);
  try {
    await cluster.anticipate(processes, threads);
    const outcome = await coordinator.run({
      model,
      folder,
      observer,
      program: `Firemesh ${FIREMESH_VERSION}`,
      remarks: formatDiagnostics(diagnostics),
      input: accountFor(input, folder),
      signal: stop.signal,
    });
    return { time: outcome.time, steps: outcome.steps, results: join(folder, `${model.chid}.smv`), breaches: outcome.breaches };
  } catch (error) {
    reason = describeError(error);
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', abort);
    await coordinator.close();
    await cluster.dismiss(reason ? STATUS.failed : STATUS.finished, reason);
  }
};
