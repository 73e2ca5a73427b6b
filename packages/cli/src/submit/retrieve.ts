import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunLock } from '@firemesh/runtime';
import type { V1PersistentVolumeClaim as Claim, V1Status } from '@kubernetes/client-node';
import { BrokenTransfer, isPlainName, unpackInto } from './archive.ts';
import { allowing, ask, type Connection, poll } from './connection.ts';
import { SubmitFailure } from './failure.ts';
import { CONTAINER, NOTES, readerPod, VOLUME_PATH } from './manifests.ts';
import { printable } from './names.ts';
import { Narrator } from './narrator.ts';
import { findPods, hasEnded, requireClaim } from './objects.ts';

/** Transfers in a row that may break without bringing one more file. */
const FRUITLESS_TRANSFERS = 3;
/** Milliseconds. */
const LONGEST_SILENCE = 120_000;
const LONGEST_START = 900_000;

/** What a command prints in a pod. It is read no faster than it is used. */
async function* outputOf({ exec, namespace, signal }: Connection, pod: string, command: string[]): AsyncGenerator<Buffer> {
  const output = new PassThrough({ highWaterMark: 4 << 20 });
  const errors = new PassThrough();
  let complaint = '';
  let status: V1Status | undefined;
  errors.on('data', (text) => (complaint = (complaint + text).slice(-1000)));
  const socket = await exec
    .exec(namespace, pod, CONTAINER, command, output, errors, null, false, (last) => (status = last))
    .catch(({ message }) => {
      if (/response: 40[13]/.test(message)) throw new SubmitFailure(`cannot read from the pod ${pod}: this account may not use pods/exec`);
      throw new BrokenTransfer(message);
    });
  const cut = (): void => socket.terminate();
  const silence = setTimeout(cut, LONGEST_SILENCE);
  signal.addEventListener('abort', cut);
  socket.on('message', () => output.writableNeedDrain && socket.pause());
  output.on('drain', () => socket.resume());
  socket.on('close', () => output.end());
  try {
    signal.throwIfAborted();
    for await (const chunk of output) {
      silence.refresh();
      yield chunk;
    }
    signal.throwIfAborted();
    if (status?.status === 'Failure') throw new BrokenTransfer(complaint.trim() || status.message);
  } finally {
    clearTimeout(silence);
    signal.removeEventListener('abort', cut);
    cut();
  }
}

/** Lends `use` a running pod that has the volume, since those of the ranks may have ended. */
async function withReader<Answer>(connection: Connection, claim: Claim, use: (pod: string) => Promise<Answer>): Promise<Answer> {
  const { core, namespace } = connection;
  const name = claim.metadata!.name!;
  const held = (await findPods(connection, name, 'rank')).some(({ status }) => status?.phase === 'Running');
  const pinned = held && !claim.spec?.accessModes?.includes('ReadWriteMany');
  const body = readerPod(name, JSON.parse(claim.metadata!.annotations![NOTES.site]), pinned);
  const reader = { namespace, name: body.metadata!.name! };
  await ask(`create a pod to read the results of ${name}`, core.createNamespacedPod({ namespace, body }));
  try {
    const narrator = new Narrator(connection, name);
    const deadline = Date.now() + LONGEST_START;
    await poll(connection, async () => {
      const pod = await ask(`read the pod ${reader.name}`, core.readNamespacedPod(reader));
      await narrator.report([pod]);
      if (hasEnded(pod) || Date.now() > deadline) throw new SubmitFailure(`the pod that was to read the results of ${name} did not start`);
      return pod.status?.phase === 'Running' || undefined;
    });
    return await use(reader.name);
  } finally {
    await ask(`delete the pod ${reader.name}`, core.deleteNamespacedPod(reader))
      .catch(allowing(404))
      .catch((error: Error) => console.error(printable(`firemesh: ${error.message}`)));
  }
}

/** After a break it goes on from the last whole file. Returns the sizes by name. */
async function download(connection: Connection, pod: string, folder: string): Promise<Map<string, number>> {
  const sizes = new Map<string, number>();
  let last = '';
  for (let fruitless = 1; ; fruitless++) {
    const after = last ? [Buffer.from(last).toString('hex')] : [];
    const output = outputOf(connection, pod, ['firemesh', 'pod', 'send', VOLUME_PATH, ...after]);
    try {
      for await (const { name, size } of unpackInto(folder, output)) {
        sizes.set((last = name), size);
        fruitless = 0;
      }
      return sizes;
    } catch (error) {
      if (!(error instanceof BrokenTransfer)) throw error;
      if (fruitless >= FRUITLESS_TRANSFERS) throw new SubmitFailure(`cannot bring the results back: ${error.message}`);
      console.error(printable(`firemesh: the transfer broke (${error.message}); trying again`));
    } finally {
      await output.return(undefined);
    }
    await sleep(500 * fruitless, undefined, { signal: connection.signal });
  }
}

/** Holds the lock of a run, since one that lives in this folder would be writing the same files. */
async function moveIn(files: readonly string[], staging: string, folder: string, chid: string): Promise<void> {
  if (!isPlainName(chid)) throw new SubmitFailure(`the volume's CHID ${JSON.stringify(chid)} is not a plain name`);
  const lock = new RunLock(folder, chid);
  await lock.acquire(() => {});
  try {
    // Renaming replaces a link that has the same name, where writing would follow it out of the folder.
    for (const file of files) await rename(join(staging, file), join(folder, file));
  } finally {
    await lock.release();
  }
}

/** Copies the results of a submission into `folder`, where nothing is replaced until all of them have arrived whole. */
export async function retrieve(connection: Connection, name: string, folder: string): Promise<{ files: number; bytes: number }> {
  const claim = await requireClaim(connection, name);
  if (claim.status?.phase === 'Pending') return { files: 0, bytes: 0 };
  await mkdir(folder, { recursive: true });
  const staging = await mkdtemp(join(folder, '.firemesh-'));
  try {
    const sizes = await withReader(connection, claim, (pod) => download(connection, pod, staging));
    await moveIn([...sizes.keys()], staging, folder, claim.metadata!.annotations![NOTES.chid]);
    return { files: sizes.size, bytes: [...sizes.values()].reduce((sum, size) => sum + size, 0) };
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
