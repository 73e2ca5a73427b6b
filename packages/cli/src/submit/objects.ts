// Finds, creates and deletes the objects of a submission.
import type { V1Job, V1PersistentVolumeClaim, V1Pod } from '@kubernetes/client-node';
import { ask, type Connection, poll } from './connection.ts';
import { ApiFailure, SubmitFailure } from './failure.ts';
import type { Manifests } from './manifests.ts';
import { type Component, selectorOf } from './names.ts';

export type JobState = 'running' | 'finished' | 'failed';

export function stateOf({ status }: V1Job): JobState {
  const holds = (condition: string): boolean => !!status?.conditions?.some((each) => each.type === condition && each.status === 'True');
  if (!holds('Complete') && !holds('Failed')) return 'running';
  // Rank 0 succeeds only with the results on disk, whatever then befalls another pod.
  return holds('Complete') || /^0\b/.test(status?.completedIndexes ?? '') ? 'finished' : 'failed';
}

export const hasEnded = ({ status }: V1Pod): boolean => status?.phase === 'Succeeded' || status?.phase === 'Failed';

export async function findJob({ batch, namespace }: Connection, name: string): Promise<V1Job | undefined> {
  return (await ask(`read the job ${name}`, batch.listNamespacedJob({ namespace, labelSelector: selectorOf(name) }))).items[0];
}

export async function findPods({ core, namespace }: Connection, name: string, component?: Component): Promise<V1Pod[]> {
  return (await ask(`list the pods of ${name}`, core.listNamespacedPod({ namespace, labelSelector: selectorOf(name, component) }))).items;
}

/** A submission exists as long as its volume does. */
export async function requireClaim({ core, namespace }: Connection, name: string): Promise<V1PersistentVolumeClaim> {
  const request = core.listNamespacedPersistentVolumeClaim({ namespace, labelSelector: selectorOf(name) });
  const [claim] = (await ask(`look for ${name}`, request)).items;
  if (!claim) throw new SubmitFailure(`there is no submission ${name} in the namespace ${namespace}. --list shows those that there are`);
  return claim;
}

/** Deletes the Job, waits for its ranks to leave, and then deletes what they used, but for the volume. */
export async function removeJob(connection: Connection, name: string): Promise<void> {
  const { core, batch, namespace } = connection;
  const ours = { namespace, labelSelector: selectorOf(name) };
  // By default the pods of a deleted Job would run on.
  await ask(`delete the job ${name}`, batch.deleteCollectionNamespacedJob({ ...ours, propagationPolicy: 'Foreground' }));
  await poll(connection, async () => {
    const remains = (await findJob(connection, name)) ?? (await findPods(connection, name, 'rank'))[0];
    return remains ? undefined : true;
  });
  await ask(`delete the service ${name}`, core.deleteCollectionNamespacedService(ours));
  await ask(`delete the input of ${name}`, core.deleteCollectionNamespacedConfigMap(ours));
  await ask(`delete the secret ${name}`, core.deleteCollectionNamespacedSecret(ours));
}

export async function removeVolume({ core, namespace }: Connection, name: string): Promise<void> {
  const ours = { namespace, labelSelector: selectorOf(name) };
  await ask(`delete the pods of ${name}`, core.deleteCollectionNamespacedPod(ours));
  await ask(`delete the volume claim ${name}`, core.deleteCollectionNamespacedPersistentVolumeClaim(ours));
}

/** Creates all but the volume, and the Job last, so that its pods find what they need. */
async function createJob({ core, batch, namespace, signal }: Connection, name: string, manifests: Manifests): Promise<void> {
  const { secret, inputs, service, job } = manifests;
  const where = { namespace, fieldValidation: 'Strict' };
  await ask(`create the secret ${name}`, core.createNamespacedSecret({ ...where, body: secret })).catch((error: Error) => {
    // An admission rule may quote the object that it refuses.
    const { key } = secret.stringData!;
    throw new SubmitFailure(error.message.replaceAll(key, '(the key)').replaceAll(btoa(key), '(the key)'));
  });
  for (const body of inputs) {
    signal.throwIfAborted();
    await ask(`store the input of ${name}`, core.createNamespacedConfigMap({ ...where, body }));
  }
  await ask(`create the service ${name}`, core.createNamespacedService({ ...where, body: service }));
  signal.throwIfAborted();
  const created = await ask(`create the job ${name}`, batch.createNamespacedJob({ ...where, body: job }));
  // A server drops the fields of features that it has switched off.
  if (created.spec?.backoffLimitPerIndex === undefined || !created.spec.podFailurePolicy) {
    throw new SubmitFailure('this cluster cannot retry each rank of a Job by itself: it needs Kubernetes 1.29 or later');
  }
}

/** Does all that it can to leave nothing of a submission that failed, also after Ctrl-C. */
async function undo(connection: Connection, name: string, steps: readonly (typeof removeJob)[]): Promise<void> {
  for (const step of steps) {
    await step({ ...connection, signal: AbortSignal.timeout(60_000) }, name).catch((error: Error) => {
      console.error(`firemesh: parts of ${name} may be left: ${error.message}`);
    });
  }
}

export async function createSubmission(connection: Connection, name: string, manifests: Manifests): Promise<void> {
  const { core, namespace } = connection;
  // The claim comes first and reserves the name: if it is taken, nothing has been touched.
  const request = core.createNamespacedPersistentVolumeClaim({ namespace, body: manifests.claim, fieldValidation: 'Strict' });
  await ask(`create the volume claim ${name}`, request).catch((error) => {
    if (!(error instanceof ApiFailure && error.status === 409)) throw error;
    throw new SubmitFailure(`the name ${name} is taken in the namespace ${namespace}. Choose another, or --resume it`);
  });
  await createJob(connection, name, manifests).catch(async (error) => {
    await undo(connection, name, [removeJob, removeVolume]);
    throw error;
  });
}

/** Puts a new Job on the volume of one that has ended. */
export async function renewSubmission(connection: Connection, name: string, manifests: Manifests): Promise<void> {
  const { core, namespace } = connection;
  const job = await findJob(connection, name);
  if (job && stateOf(job) === 'running') throw new SubmitFailure(`${name} is still running. --attach follows it, and --cancel stops it`);
  await removeJob(connection, name);
  const body = Object.entries(manifests.claim.metadata!.annotations!).map(([note, value]) => ({
    op: 'add',
    path: `/metadata/annotations/${note.replace('/', '~1')}`,
    value,
  }));
  await ask(`update the volume claim ${name}`, core.patchNamespacedPersistentVolumeClaim({ namespace, name, body }));
  await createJob(connection, name, manifests).catch(async (error) => {
    await undo(connection, name, [removeJob]);
    throw error;
  });
}
