import type { V1Pod } from '@kubernetes/client-node';
import { ask, type Connection } from './connection.ts';
import { CONTAINER } from './manifests.ts';
import { printable } from './names.ts';

/** Seconds by which each reading of a log overlaps the one before. */
const OVERLAP = 10;
/** Milliseconds between looks at the namespace's warnings. */
const WARNING_INTERVAL = 5000;
/** Lines of an earlier log that are shown on attaching. */
const EARLIER_LINES = 200;

const ADVICE: Record<string, string> = {
  ErrImagePull: 'Build cluster/Dockerfile, push it where the cluster can pull it, and name it with --image',
  ProvisioningFailed: 'Ranks on several nodes need a --storage-class that offers ReadWriteMany; --one-node needs none',
};

export const rankOf = (pod: V1Pod): number => Number(pod.metadata?.annotations?.['batch.kubernetes.io/job-completion-index']);

export const endingOf = (pod: V1Pod): { exitCode: number; reason?: string; message?: string } | undefined =>
  pod.status?.containerStatuses?.[0]?.state?.terminated;

/** Why a pod has not started, unless it is merely on its way. */
export function obstacleOf({ status }: V1Pod): { reason?: string; message?: string } | undefined {
  const waiting = status?.containerStatuses?.[0]?.state?.waiting;
  if (waiting && waiting.reason !== 'ContainerCreating') return waiting;
  return status?.conditions?.find((condition) => condition.type === 'PodScheduled' && condition.status === 'False');
}

/** Tells the user, once each, what rank 0 prints and what holds up or ends the pods of a submission. */
export class Narrator {
  private readonly connection: Connection;
  private readonly name: string;
  private readonly told = new Set<string>();
  /** By pod: when its log was last read, and the lines that came then. */
  private readonly logs = new Map<string, { time: number; lines: Set<string>; whole: boolean }>();
  private warningsDue = 0;

  constructor(connection: Connection, name: string) {
    this.connection = connection;
    this.name = name;
  }

  async report(pods: readonly V1Pod[]): Promise<void> {
    const inOrder = pods.toSorted((a, b) => Number(a.metadata?.creationTimestamp) - Number(b.metadata?.creationTimestamp));
    for (const pod of inOrder) {
      if (rankOf(pod) === 0 && pod.status?.phase !== 'Pending') await this.relayLog(pod);
      this.reportPod(pod);
    }
    if (!pods.length || pods.some(({ status }) => status?.phase === 'Pending')) await this.reportWarnings();
  }

  private tell(text: string, topic = text): void {
    if (!this.told.has(topic)) console.error(printable(`${this.name}: ${text}`));
    this.told.add(topic);
  }

  private tellObstacle({ reason = '', message = '' }: { reason?: string; message?: string }, topic = `${reason} ${message}`): void {
    this.tell(`waiting: ${reason}: ${message}${ADVICE[reason] ? `\n  ${ADVICE[reason]}.` : ''}`, topic);
  }

  private reportPod(pod: V1Pod): void {
    const obstacle = obstacleOf(pod);
    if (obstacle) this.tellObstacle(obstacle);
    const who = `${Number.isNaN(rankOf(pod)) ? 'the reader' : `rank ${rankOf(pod)}`} (pod ${pod.metadata?.name} on ${pod.spec?.nodeName})`;
    const disruption = pod.status?.conditions?.find(({ type, status }) => type === 'DisruptionTarget' && status === 'True');
    if (disruption) return this.tell(`${who} is evicted: ${disruption.message ?? disruption.reason}`);
    if (pod.status?.phase !== 'Failed') return;
    const ending = endingOf(pod);
    const how = ending ? `status ${ending.exitCode}${ending.reason === 'OOMKilled' ? ', out of memory' : ''}` : pod.status.reason;
    if (rankOf(pod) === 0) return this.tell(`${who} ended with ${how}`);
    const lastWords = (ending?.message ?? pod.status.message)
      ?.trim()
      .split('\n')
      .at(-1)
      ?.replace(/^firemesh: (rank \d+ on \S+: )?/, '');
    // When all ranks end for one reason, one of them speaks for the rest.
    const fate = `ended with ${how}${lastWords ? `: ${lastWords}` : ''}`;
    this.tell(`${who} ${fate}`, fate);
  }

  private async relayLog(pod: V1Pod): Promise<void> {
    const { core, namespace } = this.connection;
    const name = pod.metadata!.name!;
    const earlier = this.logs.get(name);
    if (earlier?.whole) return;
    const time = Date.now();
    const span = earlier ? { sinceSeconds: Math.ceil((time - earlier.time) / 1000) + OVERLAP } : { tailLines: EARLIER_LINES };
    const request = core.readNamespacedPodLog({ namespace, name, container: CONTAINER, timestamps: true, ...span });
    // A log goes with its pod or its node, and the run goes on without it.
    const text = await ask(`read the log of ${name}`, request).catch((error: Error) => this.tell(error.message, `log ${name}`));
    if (text === undefined) return;
    const lines = text.split('\n').slice(0, -1);
    for (const line of lines) if (!earlier?.lines.has(line)) console.error(printable(line.slice(line.indexOf(' ') + 1)));
    this.logs.set(name, { time, lines: new Set(lines), whole: !!endingOf(pod) });
  }

  /** A volume that cannot be made, and a quota that forbids the pods, show only in events. */
  private async reportWarnings(): Promise<void> {
    if (Date.now() < this.warningsDue) return;
    this.warningsDue = Date.now() + WARNING_INTERVAL;
    const { core, namespace } = this.connection;
    const events = await core.listNamespacedEvent({ namespace, fieldSelector: 'type=Warning' }).catch(() => undefined);
    const ours = new RegExp(`^${this.name}(-(\\d+|read)-[a-z0-9]+)?$`);
    for (const event of events?.items ?? []) {
      if (ours.test(event.involvedObject.name ?? '') && event.reason !== 'FailedScheduling') this.tellObstacle(event, event.reason);
    }
  }
}
