import type {
  V1Affinity,
  V1ConfigMap,
  V1Container,
  V1Job,
  V1PersistentVolumeClaim,
  V1Pod,
  V1PodSpec,
  V1Secret,
  V1Service,
} from '@kubernetes/client-node';
import { STATUS } from '../status.ts';
import type { InputPart } from './input-parts.ts';
import { labelsOf, randomTail } from './names.ts';
import type { Site } from './site.ts';

export const CONTAINER = 'firemesh';
export const VOLUME_PATH = '/firemesh/volume';
const INPUT_PATH = '/firemesh/input';
const COORDINATOR_PORT = 7450;
/** The image's user. */
const USER = 1000;
/** Seconds between SIGTERM and SIGKILL, in which the ranks save a checkpoint. */
const GRACE = 120;
/** Seconds after which a reader ends, should the command that made it have been killed. */
const READER_LIFE = 12 * 3600;

/** The volume outlives the Job, so it bears what must be known to read it. */
export const NOTES = { chid: 'firemesh/chid', site: 'firemesh/site' } as const;

export interface Submission {
  readonly name: string;
  readonly chid: string;
  readonly key: string;
  readonly input: readonly InputPart[];
  readonly site: Site;
  readonly ranks: number;
  readonly threads: number;
  readonly memory: { readonly request: string; readonly limit?: string };
  /** `shared` if ranks on several nodes may mount it at once. */
  readonly storage: { readonly size: string; readonly className?: string; readonly shared: boolean };
  readonly retries: number;
  readonly checkpointSeconds?: number;
  /** For `firemesh run`: checked numbers and keywords only. */
  readonly runOptions: readonly string[];
}

/** In the order in which they are created. */
export interface Manifests {
  readonly claim: V1PersistentVolumeClaim;
  readonly secret: V1Secret;
  readonly inputs: readonly V1ConfigMap[];
  readonly service: V1Service;
  readonly job: V1Job;
}

const inputName = (name: string, part: number): string => `${name}-input-${part}`;

/** Adds the demand for a node that holds a rank. The scheduler lets the first rank go anywhere. */
function besideRanks(name: string, affinity: V1Affinity = {}): V1Affinity {
  const term = { labelSelector: { matchLabels: labelsOf(name, 'rank') }, topologyKey: 'kubernetes.io/hostname' };
  const terms = [...(affinity.podAffinity?.requiredDuringSchedulingIgnoredDuringExecution ?? []), term];
  return { ...affinity, podAffinity: { ...affinity.podAffinity, requiredDuringSchedulingIgnoredDuringExecution: terms } };
}

/** A pod that the `restricted` security standard admits, and that has no access to the API. */
function confinedPod({ image, pod }: Site, container: Omit<V1Container, 'name'>): V1PodSpec {
  const securityContext = { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: ['ALL'] } };
  return {
    restartPolicy: 'Never',
    automountServiceAccountToken: false,
    enableServiceLinks: false,
    terminationGracePeriodSeconds: GRACE,
    securityContext: {
      runAsNonRoot: true,
      runAsUser: USER,
      runAsGroup: USER,
      fsGroup: USER,
      fsGroupChangePolicy: 'OnRootMismatch',
      seccompProfile: { type: 'RuntimeDefault' },
    },
    ...pod,
    containers: [{ name: CONTAINER, image, ...container, securityContext, terminationMessagePolicy: 'FallbackToLogsOnError' }],
  };
}

function rankPod({ name, input, site, ranks, threads, memory, storage, checkpointSeconds, runOptions }: Submission): V1PodSpec {
  // An Indexed Job gives its pods the host names NAME-INDEX, which the headless Service publishes.
  const coordinator = ranks > 1 ? ['--coordinator', `${name}-0.${name}:${COORDINATOR_PORT}`] : [];
  const pod = confinedPod(site, {
    command: ['firemesh', 'pod', 'rank', VOLUME_PATH, INPUT_PATH, '--', ...coordinator, '--threads', String(threads), ...runOptions],
    env: [
      { name: 'FIREMESH_RANKS', value: String(ranks) },
      { name: 'FIREMESH_KEY', valueFrom: { secretKeyRef: { name, key: 'key' } } },
      { name: 'FIREMESH_SUBMISSION', value: randomTail() },
      ...(checkpointSeconds ? [{ name: 'FIREMESH_CHECKPOINT_SECONDS', value: String(checkpointSeconds) }] : []),
    ],
    // A limit on processor time would throttle one rank now and then, and all the others would wait for it.
    resources: { requests: { cpu: String(threads), memory: memory.request }, ...(memory.limit && { limits: { memory: memory.limit } }) },
    volumeMounts: [
      { name: 'results', mountPath: VOLUME_PATH },
      { name: 'input', mountPath: INPUT_PATH, readOnly: true },
      { name: 'scratch', mountPath: '/tmp' },
    ],
  });
  return {
    ...pod,
    ...(ranks > 1 && !storage.shared && { affinity: besideRanks(name, pod.affinity) }),
    subdomain: name,
    volumes: [
      { name: 'results', persistentVolumeClaim: { claimName: name } },
      { name: 'input', projected: { sources: input.map((_, part) => ({ configMap: { name: inputName(name, part) } })) } },
      { name: 'scratch', emptyDir: {} },
    ],
  };
}

function indexedJob(submission: Submission): V1Job {
  const { name, ranks, retries } = submission;
  return {
    apiVersion: 'batch/v1',
    kind: 'Job',
    metadata: { name, labels: labelsOf(name) },
    spec: {
      completionMode: 'Indexed',
      completions: ranks,
      parallelism: ranks,
      // One fault ends every rank. Counted over the whole Job, it would use up as many retries, and double the delay as often.
      backoffLimitPerIndex: retries,
      maxFailedIndexes: 0,
      // Rank 0 must have gone before its successor writes to the same files.
      podReplacementPolicy: 'Failed',
      podFailurePolicy: {
        rules: [
          { action: 'FailJob', onExitCodes: { containerName: CONTAINER, operator: 'In', values: [STATUS.refused] } },
          { action: 'Ignore', onPodConditions: [{ type: 'DisruptionTarget', status: 'True' }] },
        ],
      },
      template: { metadata: { labels: labelsOf(name, 'rank') }, spec: rankPod(submission) },
    },
  };
}

export function createManifests(submission: Submission): Manifests {
  const { name, chid, key, input, site, storage } = submission;
  const metadata = { name, labels: labelsOf(name) };
  return {
    claim: {
      apiVersion: 'v1',
      kind: 'PersistentVolumeClaim',
      metadata: { ...metadata, annotations: { [NOTES.chid]: chid, [NOTES.site]: JSON.stringify(site) } },
      spec: {
        accessModes: [storage.shared ? 'ReadWriteMany' : 'ReadWriteOnce'],
        resources: { requests: { storage: storage.size } },
        ...(storage.className !== undefined && { storageClassName: storage.className }),
      },
    },
    secret: { apiVersion: 'v1', kind: 'Secret', metadata, immutable: true, stringData: { key } },
    inputs: input.map((files, part) => ({
      apiVersion: 'v1',
      kind: 'ConfigMap',
      metadata: { ...metadata, name: inputName(name, part) },
      immutable: true,
      binaryData: Object.fromEntries(Object.entries(files).map(([file, bytes]) => [file, bytes.toString('base64')])),
    })),
    service: {
      apiVersion: 'v1',
      kind: 'Service',
      metadata,
      spec: {
        clusterIP: 'None',
        publishNotReadyAddresses: true,
        selector: labelsOf(name, 'rank'),
        ports: [{ name: 'coordinator', port: COORDINATOR_PORT }],
      },
    },
    job: indexedJob(submission),
  };
}

/** A pod that only holds the volume, for files to be read through it. `pinned` if running ranks keep the volume on their node. */
export function readerPod(name: string, site: Site, pinned: boolean): V1Pod {
  const pod = confinedPod(site, {
    command: ['firemesh', 'pod', 'wait', String(READER_LIFE)],
    // It must fit on a node that the ranks have filled.
    resources: { requests: { cpu: '10m', memory: '128Mi' }, limits: { cpu: '1', memory: '512Mi' } },
    volumeMounts: [{ name: 'results', mountPath: VOLUME_PATH, readOnly: true }],
  });
  return {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: { name: `${name}-read-${randomTail()}`, labels: labelsOf(name, 'reader') },
    spec: {
      ...pod,
      ...(pinned && { affinity: besideRanks(name, pod.affinity) }),
      terminationGracePeriodSeconds: 1,
      volumes: [{ name: 'results', persistentVolumeClaim: { claimName: name } }],
    },
  };
}

export async function formatManifests({ claim, secret, inputs, service, job }: Manifests): Promise<string> {
  const { stringify } = await import('yaml');
  // kubectl reads a mix of YAML 1.1 and 1.2, in which a bare `no`, `1_000` or `0o17` is not text.
  const options = { version: '1.1', compat: 'core', lineWidth: 0, aliasDuplicateObjects: false } as const;
  return [claim, secret, ...inputs, service, job].map((manifest) => stringify(manifest, options)).join('---\n');
}
