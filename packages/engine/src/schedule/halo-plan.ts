// Decides which ghosts to exchange, and when.
import type { Access } from '../fields/access.ts';

/** A pass as the planner sees it: the same on every thread of every rank. */
export interface Task {
  readonly name: string;
  readonly division: string;
  readonly accesses: readonly Access[];
  /** The resources of the reductions whose results it reads. */
  readonly needs: readonly string[];
  readonly isCollective?: boolean;
  readonly isExchange?: boolean;
  readonly sendsMessages?: boolean;
  readonly endsWithBarrier?: boolean;
}

/** An exchange of the ghosts of some fields, which starts before the task at a position. */
export interface Halo {
  readonly position: number;
  readonly fields: readonly string[];
}

const needsGhosts = ({ accesses }: Task, field: string): boolean =>
  accesses.some(({ resource, mode, hasGhosts }) => resource === field && mode === 'read' && hasGhosts);

/** A pass that writes the ghosts along with the mesh's own elements leaves them as valid as they were. */
const spoilsGhosts = ({ accesses }: Task, field: string): boolean =>
  accesses.some(({ resource, mode, hasGhosts }) => resource === field && mode !== 'read' && !hasGhosts);

/** Whether an exchange of the field's ghosts must wait for the task. */
const precedes = ({ accesses }: Task, field: string): boolean =>
  accesses.some(({ resource, mode, hasGhosts }) => resource === field && (mode !== 'read' || hasGhosts));

const sendsMessages = (task: Task): boolean => Boolean(task.isCollective || task.isExchange || task.sendsMessages) || task.needs.length > 0;

/**
 * Ghosts are exchanged only for a task that reads them while they are stale. Any other stale ghosts that will be read as they are go
 * in the same round. An exchange starts as soon as its fields are written and no other message is due before it is needed.
 * Returns the exchanges in order, and the fields whose ghosts are stale at the end.
 */
export function planHalos(
  tasks: readonly Task[],
  haloed: readonly string[],
  staleAtStart: readonly string[],
): { halos: Halo[]; stale: string[] } {
  const stale = new Set(staleAtStart);
  const halos: Halo[] = [];
  let lastNeeded = 0;
  tasks.forEach((task, needed) => {
    if ([...stale].some((field) => needsGhosts(task, field))) {
      const isReadAsItIs = (field: string): boolean => {
        const next = tasks.slice(needed).find((later) => needsGhosts(later, field) || spoilsGhosts(later, field));
        return next !== undefined && needsGhosts(next, field);
      };
      const fields = [...stale].filter(isReadAsItIs).sort();
      const last = tasks
        .slice(0, needed)
        .findLastIndex((earlier) => sendsMessages(earlier) || fields.some((field) => precedes(earlier, field)));
      halos.push({ position: Math.max(last + 1, lastNeeded), fields });
      for (const field of fields) stale.delete(field);
      lastNeeded = needed;
    }
    for (const field of haloed) if (spoilsGhosts(task, field)) stale.add(field);
  });
  return { halos, stale: [...stale].sort() };
}
