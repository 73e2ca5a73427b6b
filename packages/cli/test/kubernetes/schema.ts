// Checks objects against the OpenAPI schema of Kubernetes, and against those rules of its API server that the schema leaves out.
import { Job } from 'kubernetes-models/batch/v1/Job';
import { ConfigMap } from 'kubernetes-models/v1/ConfigMap';
import { PersistentVolumeClaim } from 'kubernetes-models/v1/PersistentVolumeClaim';
import { Pod } from 'kubernetes-models/v1/Pod';
import { Secret } from 'kubernetes-models/v1/Secret';
import { Service } from 'kubernetes-models/v1/Service';

const MODELS = { Job, ConfigMap, PersistentVolumeClaim, Pod, Secret, Service };
const DNS_LABEL = /^[a-z]([-a-z0-9]{0,61}[a-z0-9])?$/;
const LABEL_VALUE = /^[A-Za-z0-9]([-\w.]{0,61}[A-Za-z0-9])?$/;

function insist(condition, message) {
  if (!condition) throw new Error(message);
}

export function validate(object) {
  const { kind, apiVersion, metadata, spec, binaryData = {} } = object;
  insist(MODELS[kind]?.apiVersion === apiVersion, `no kind ${kind} in ${apiVersion}`);
  new MODELS[kind](object).validate();
  insist(DNS_LABEL.test(metadata.name), `invalid name ${metadata.name}`);
  for (const value of Object.values(metadata.labels ?? {})) insist(LABEL_VALUE.test(value), `invalid label ${value}`);
  const bytes = Object.values(binaryData).reduce((sum, text) => sum + Buffer.from(text, 'base64').length, 0);
  insist(bytes <= 2 ** 20, 'Too long: must have at most 1048576 bytes');
  if (kind !== 'Job') return;
  insist(DNS_LABEL.test(`${metadata.name}-${spec.completions - 1}`), 'the name leaves no room for the index in a host name');
  insist(!spec.podFailurePolicy || spec.template.spec.restartPolicy === 'Never', 'podFailurePolicy needs restartPolicy Never');
  insist(spec.backoffLimitPerIndex === undefined || spec.completionMode === 'Indexed', 'backoffLimitPerIndex needs an Indexed Job');
}
