// The objects of a stand-in cluster with one namespace, and its controller of Indexed Jobs, which retries without delay.
import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Container } from './node.ts';
import { validate } from './schema.ts';

const INDEX = 'batch.kubernetes.io/job-completion-index';

export const refusal = (code, message) => Object.assign(new Error(message), { code });

export class Cluster {
  root = mkdtempSync(join(tmpdir(), 'firemesh-cluster-'));
  objects = { persistentvolumeclaims: [], secrets: [], configmaps: [], services: [], jobs: [], pods: [], events: [] };
  /** By pod, also those that have been deleted. */
  containers = new Map();
  commands = [];
  /** Tests replace it: it may change an object, or throw. */
  admit = () => {};
  /** While set, pods wait with this reason and message. */
  obstacle;
  closed = false;

  constructor(podPort) {
    this.podPort = podPort;
  }

  get(resource, name) {
    const object = this.objects[resource].find(({ metadata }) => metadata.name === name);
    if (!object) throw refusal(404, `${resource} "${name}" not found`);
    return object;
  }

  volumeOf(claim) {
    const folder = join(this.root, this.get('persistentvolumeclaims', claim).metadata.uid);
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  /** Every pod that a rank has had, oldest first. */
  podsOf(rank) {
    return [...this.containers.values()].map(({ pod }) => pod).filter((pod) => pod.metadata.annotations?.[INDEX] === String(rank));
  }

  create(resource, object) {
    this.admit(object);
    validate(object);
    const { name } = object.metadata;
    if (this.objects[resource].some(({ metadata }) => metadata.name === name)) throw refusal(409, `${resource} "${name}" already exists`);
    Object.assign(object.metadata, { uid: randomBytes(8).toString('hex'), creationTimestamp: new Date().toISOString() });
    this.objects[resource].push(object);
    if (resource === 'pods') this.startPod(object);
    if (resource === 'jobs') {
      object.status = { conditions: [] };
      const progress = { failures: new Array(object.spec.completions).fill(0), completed: [] };
      for (const index of progress.failures.keys()) this.startIndex(object, index, progress);
    }
    return object;
  }

  async remove(resource, object, propagationPolicy) {
    object.metadata.deletionTimestamp = new Date().toISOString();
    if (resource === 'pods') await this.containers.get(object.metadata.name)?.terminate();
    if (resource === 'jobs' && propagationPolicy) await Promise.all(this.podsOwnedBy(object).map((pod) => this.remove('pods', pod)));
    this.objects[resource] = this.objects[resource].filter((each) => each !== object);
  }

  /** As a drain does, or with `abruptly` as the loss of a node. */
  evict(pod, abruptly = false) {
    pod.status.conditions = [{ type: 'DisruptionTarget', status: 'True', message: 'Eviction API: evicting' }];
    if (abruptly) this.containers.get(pod.metadata.name).kill();
    return this.remove('pods', pod);
  }

  async close() {
    this.closed = true;
    for (const container of this.containers.values()) container.kill();
    await Promise.all([...this.containers.values()].map(({ ended }) => ended));
    rmSync(this.root, { recursive: true });
  }

  podsOwnedBy(job) {
    return this.objects.pods.filter(({ metadata }) => metadata.ownerReferences?.[0].uid === job.metadata.uid);
  }

  startPod(pod, ended = () => {}) {
    const { name, image } = pod.spec.containers[0];
    const statusOf = (state) => [{ name, image, imageID: '', ready: false, restartCount: 0, state }];
    pod.spec.nodeName = 'node-1';
    if (this.obstacle) return void (pod.status = { phase: 'Pending', containerStatuses: statusOf({ waiting: this.obstacle }) });
    const container = new Container(this, pod);
    this.containers.set(pod.metadata.name, container);
    pod.status = { phase: 'Running', containerStatuses: statusOf({ running: {} }) };
    container.start((exitCode) => {
      const terminated = { exitCode, message: exitCode ? container.log.map(({ line }) => line).join('\n') : undefined };
      Object.assign(pod.status, { phase: exitCode ? 'Failed' : 'Succeeded', containerStatuses: statusOf({ terminated }) });
      if (!this.closed) ended(exitCode);
    });
  }

  startIndex(job, index, progress) {
    const { metadata, spec } = structuredClone(job.spec.template);
    const name = `${job.metadata.name}-${index}-${randomBytes(3).toString('hex').slice(1)}`;
    const owned = { ownerReferences: [{ uid: job.metadata.uid }], creationTimestamp: new Date().toISOString() };
    const pod = { metadata: { ...metadata, name, annotations: { [INDEX]: String(index) }, ...owned }, spec };
    spec.containers[0].env.push({ name: 'JOB_COMPLETION_INDEX', value: String(index) });
    this.objects.pods.push(pod);
    this.startPod(pod, (exitCode) => this.judge(job, index, progress, pod, exitCode));
  }

  judge(job, index, progress, pod, exitCode) {
    if (job.metadata.deletionTimestamp || job.status.conditions.length) return;
    if (exitCode === 0) {
      progress.completed.push(index);
      job.status.completedIndexes = progress.completed.toSorted((a, b) => a - b).join(',');
      if (progress.completed.length === job.spec.completions) job.status.conditions.push({ type: 'Complete', status: 'True' });
      return;
    }
    const rule = job.spec.podFailurePolicy?.rules.find(
      ({ onExitCodes, onPodConditions }) =>
        onExitCodes?.values.includes(exitCode) || onPodConditions?.some(({ type }) => pod.status.conditions?.[0].type === type),
    );
    if (rule?.action === 'FailJob') return this.fail(job, 'PodFailurePolicy', `Container failed with exit code ${exitCode}`);
    if (rule?.action === 'Ignore' || progress.failures[index]++ < job.spec.backoffLimitPerIndex) this.startIndex(job, index, progress);
    else this.fail(job, 'MaxFailedIndexesExceeded', 'Job has exceeded the specified maximal number of failed indexes');
  }

  async fail(job, reason, message) {
    job.status.conditions.push({ type: 'FailureTarget', status: 'True', reason, message });
    await Promise.all(
      this.podsOwnedBy(job)
        .filter(({ status }) => status.phase === 'Running')
        .map((pod) => this.remove('pods', pod)),
    );
    job.status.conditions.push({ type: 'Failed', status: 'True', reason, message });
  }
}
