// What `firemesh submit` does. Each action returns the exit status.
import { mkdir } from 'node:fs/promises';
import { STATUS } from '../status.ts';
import { count } from '../wording.ts';
import { ask, connect, type Connection, type ConnectionOptions, poll } from './connection.ts';
import { SubmitFailure } from './failure.ts';
import { createManifests, formatManifests, NOTES, type Submission } from './manifests.ts';
import { ALL_SUBMISSIONS, printable } from './names.ts';
import { endingOf, Narrator } from './narrator.ts';
import { createSubmission, findJob, findPods, removeJob, removeVolume, renewSubmission, requireClaim, stateOf } from './objects.ts';
import { retrieve } from './retrieve.ts';
import { prepareSubmission, type SubmissionOptions } from './submission.ts';

export interface SubmitOptions extends SubmissionOptions, ConnectionOptions {
  readonly detach?: boolean;
  readonly output: string;
}

const say = (name: string, text: string): void => console.error(printable(`${name}: ${text}`));

async function bringBack(connection: Connection, name: string, folder: string): Promise<number> {
  const { files, bytes } = await retrieve(connection, name, folder);
  const place = folder === '.' ? 'the current folder' : folder;
  say(name, files ? `brought back ${count(files, 'file')}, ${(bytes / 1e6).toFixed(1)} MB, to ${place}` : 'there are no results');
  return files ? STATUS.finished : STATUS.failed;
}

async function followToEnd(connection: Connection, name: string, folder: string): Promise<number> {
  const narrator = new Narrator(connection, name);
  const { job, pods } = await poll(connection, async () => {
    // The Job is read first, so that the logs of one that has ended are whole.
    const job = await findJob(connection, name);
    const pods = await findPods(connection, name, 'rank');
    if (job || pods.length) await narrator.report(pods);
    return job && stateOf(job) === 'running' ? undefined : { job, pods };
  });
  if (!job) throw new SubmitFailure(`the job ${name} has been cancelled or deleted`);
  if (stateOf(job) === 'finished') {
    const status = await bringBack(connection, name, folder);
    say(name, `finished. Its volume is kept until: firemesh submit --delete ${name}`);
    return status;
  }
  const failure = job.status?.conditions?.find(({ type }) => type === 'Failed');
  if (failure?.reason === 'PodFailurePolicy' || pods.some((pod) => endingOf(pod)?.exitCode === STATUS.refused)) {
    say(name, 'failed: the input was refused');
    return STATUS.refused;
  }
  say(name, `failed: ${failure?.message ?? failure?.reason}. --resume ${name} submits it again from its last checkpoint`);
  await bringBack(connection, name, folder);
  return STATUS.failed;
}

async function follow(connection: Connection, name: string, folder: string): Promise<number> {
  return followToEnd(connection, name, folder).catch((error) => {
    say(name, `left as it is in the cluster. firemesh submit takes it up with --attach, --fetch, --cancel or --delete ${name}`);
    throw error;
  });
}

/** A volume keeps the access mode that it was made with. */
async function resume(connection: Connection, submission: Submission): Promise<void> {
  const { name, chid, storage } = submission;
  const claim = await requireClaim(connection, name);
  const earlier = claim.metadata?.annotations?.[NOTES.chid];
  if (earlier !== chid) throw new SubmitFailure(`${name} holds the results of the CHID '${earlier}', not '${chid}'`);
  const shared = storage.shared && !!claim.spec?.accessModes?.includes('ReadWriteMany');
  if (shared !== storage.shared) say(name, 'its volume is ReadWriteOnce, so all ranks go on one node');
  await renewSubmission(connection, name, createManifests({ ...submission, storage: { ...storage, shared } }));
}

export async function submit(path: string, options: SubmitOptions, signal: AbortSignal): Promise<number> {
  const submission = await prepareSubmission(path, options);
  if (options.dryRun) {
    process.stdout.write(await formatManifests(createManifests(submission)));
    return STATUS.finished;
  }
  const { name, ranks } = submission;
  const connection = await connect(options, signal);
  if (!options.detach) await mkdir(options.output, { recursive: true });
  if (options.resume) await resume(connection, submission);
  else await createSubmission(connection, name, createManifests(submission));
  say(name, `submitted to the namespace ${connection.namespace} of ${connection.server}, with ${count(ranks, 'rank')}`);
  console.log(name);
  return options.detach ? STATUS.finished : follow(connection, name, options.output);
}

type Action = (connection: Connection, name: string, folder: string) => Promise<number>;

const ON_SUBMISSION = {
  attach: follow,

  async fetch(connection, name, folder) {
    const job = await findJob(connection, name);
    const state = job ? stateOf(job) : 'cancelled';
    if (state !== 'finished') say(name, `${state === 'running' ? 'still running' : state}, so its results may stop short of T_END`);
    return bringBack(connection, name, folder);
  },

  async cancel(connection, name) {
    const job = await findJob(connection, name);
    if (job && stateOf(job) !== 'running') {
      say(name, `has already ${stateOf(job)}`);
      return STATUS.finished;
    }
    say(name, 'waiting for the ranks to save a checkpoint and leave');
    await removeJob(connection, name);
    say(name, 'cancelled. Its volume is kept for --fetch, --resume or --delete');
    return STATUS.finished;
  },

  async delete(connection, name) {
    const job = await findJob(connection, name);
    if (job && stateOf(job) === 'running') throw new SubmitFailure(`${name} is still running. --cancel it first`);
    await removeJob(connection, name);
    await removeVolume(connection, name);
    say(name, 'deleted, with its volume');
    return STATUS.finished;
  },
} satisfies Record<string, Action>;

type ActionName = keyof typeof ON_SUBMISSION;

export async function actOn(action: ActionName, name: string, options: SubmitOptions, signal: AbortSignal): Promise<number> {
  const connection = await connect(options, signal);
  await requireClaim(connection, name);
  return ON_SUBMISSION[action](connection, name, options.output);
}

export async function list(options: SubmitOptions, signal: AbortSignal): Promise<number> {
  const { core, batch, namespace } = await connect(options, signal);
  const ours = { namespace, labelSelector: ALL_SUBMISSIONS };
  const claims = await ask('list the submissions', core.listNamespacedPersistentVolumeClaim(ours));
  const jobs = await ask('list the jobs', batch.listNamespacedJob(ours));
  const rows = claims.items.map(({ metadata = {} }) => {
    const job = jobs.items.find((each) => each.metadata?.name === metadata.name);
    const time = metadata.creationTimestamp?.toISOString().replace(/\.\d+/, '') ?? '';
    return [metadata.name ?? '', job ? stateOf(job) : 'cancelled', time, metadata.annotations?.[NOTES.chid] ?? ''];
  });
  const width = Math.max(4, ...rows.map(([name]) => name.length));
  for (const [name, state, time, chid] of [['NAME', 'STATE', 'SUBMITTED', 'CHID'], ...rows]) {
    console.log(printable([name.padEnd(width), state.padEnd(9), time.padEnd(20), chid].join('  ')));
  }
  return STATUS.finished;
}
