import { randomBytes } from 'node:crypto';

/** A DNS label holds 63 characters, and a pod's name adds its rank and a random tail to the job's. */
const LONGEST_NAME = 48;
const RANDOM_BYTES = 3;

export const NAME_RULE = `up to ${LONGEST_NAME} lower-case letters, digits and hyphens, with a letter first and no hyphen last`;

/** Whether it can name a Service, which is the strictest kind of object that a submission has. */
export const isJobName = (text: string): boolean => text.length <= LONGEST_NAME && /^[a-z]([-a-z0-9]*[a-z0-9])?$/.test(text);

export const randomTail = (): string => randomBytes(RANDOM_BYTES).toString('hex');

/** A new name that recalls the CHID, whatever characters that holds. */
export function nameAfter(chid: string): string {
  const words =
    chid
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  const stem = (/^[a-z]/.test(words[0] ?? '') ? words : ['fire', ...words]).join('-');
  return `${stem.slice(0, LONGEST_NAME - 2 * RANDOM_BYTES - 1).replace(/-$/, '')}-${randomTail()}`;
}

const MANAGER = 'app.kubernetes.io/managed-by';
const INSTANCE = 'app.kubernetes.io/instance';
const COMPONENT = 'app.kubernetes.io/component';

/** The pods of a submission are its ranks, and those that read its volume. */
export type Component = 'rank' | 'reader';

/** Every object of a submission bears these, and nothing is deleted that does not. */
export const labelsOf = (name: string, component?: Component): Record<string, string> => ({
  [MANAGER]: 'firemesh',
  [INSTANCE]: name,
  ...(component && { [COMPONENT]: component }),
});

export const selectorOf = (name: string, component?: Component): string =>
  Object.entries(labelsOf(name, component))
    .map((pair) => pair.join('='))
    .join(',');

export const ALL_SUBMISSIONS = `${MANAGER}=firemesh`;

/** Text from a user or a cluster, without the control characters that a terminal would obey. */
export const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '?');
