// Notes what a kernel reads and writes while it is traced.
import { isTracing } from '@firemesh/kernel';
import type { Level } from './level.ts';

/** To `modify` is to change a value by itself alone, so that a stale ghost does no harm and stays stale. */
export type Mode = 'read' | 'write' | 'modify';

/** What a pass does to one resource: a field at one level, the rows of a reduction, or the columns of a list. */
export interface Access {
  readonly resource: string;
  readonly mode: Mode;
  /** Whether it reaches beyond the mesh's own elements. */
  readonly hasGhosts: boolean;
  /** Whether it reaches elements that another thread owns. */
  readonly crossesThreads: boolean;
}

/** The level may be one of the kernel's arguments. */
export interface TracedAccess extends Access {
  readonly level?: Level;
}

export const resourceAt = (name: string, level?: Level): string => (level === undefined ? name : `${name}@${level}`);

const isSameAccess = (first: Access, second: Access): boolean =>
  first.resource === second.resource &&
  first.mode === second.mode &&
  first.hasGhosts === second.hasGhosts &&
  first.crossesThreads === second.crossesThreads;

export const areSameAccesses = (first: readonly Access[], second: readonly Access[]): boolean =>
  first.length === second.length && first.every((access, position) => isSameAccess(access, second[position]));

/** The first of each kind, in their order. */
export function distinct(accesses: readonly Access[]): Access[] {
  const byResource = new Map<string, Access[]>();
  return accesses.filter((access) => {
    const known = byResource.get(access.resource) ?? [];
    if (known.some((other) => isSameAccess(access, other))) return false;
    byResource.set(access.resource, [...known, access]);
    return true;
  });
}

let noted: TracedAccess[] | undefined;

export const isNoting = (): boolean => noted !== undefined;

export function note(access: TracedAccess): void {
  const isSame = (other: TracedAccess): boolean => isSameAccess(access, other) && other.level === access.level;
  if (noted && !noted.some(isSame)) noted.push(access);
}

/** Runs the body of a kernel. If that is being traced, its accesses are added to the list. */
export function noting<T>(accesses: TracedAccess[], body: () => T): T {
  noted = isTracing() ? accesses : undefined;
  try {
    return body();
  } finally {
    noted = undefined;
  }
}
