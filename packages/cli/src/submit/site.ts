import { readFileSync } from 'node:fs';
import type { V1PodSpec } from '@kubernetes/client-node';
import { SubmitFailure } from './failure.ts';

const FIELDS = [
  'affinity',
  'imagePullSecrets',
  'nodeSelector',
  'priorityClassName',
  'runtimeClassName',
  'schedulerName',
  'securityContext',
  'serviceAccountName',
  'terminationGracePeriodSeconds',
  'tolerations',
  'topologySpreadConstraints',
] as const;

/** What a particular cluster asks of every pod. */
export interface Site {
  readonly image: string;
  readonly pod: Pick<V1PodSpec, (typeof FIELDS)[number]>;
}

/** Reads the YAML file of `--pod-spec`. */
export async function readPodFields(path: string): Promise<Site['pod']> {
  const { parse } = await import('yaml');
  let fields: unknown;
  try {
    fields = parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new SubmitFailure(`cannot read ${path}: ${(error as Error).message}`);
  }
  if (typeof fields !== 'object' || !fields || Array.isArray(fields)) throw new SubmitFailure(`${path} must hold fields of a pod's spec`);
  const others = Object.keys(fields).filter((field) => !(FIELDS as readonly string[]).includes(field));
  if (others.length) throw new SubmitFailure(`${path} cannot set ${others.join(', ')}. It may set ${FIELDS.join(', ')}`);
  return fields;
}
