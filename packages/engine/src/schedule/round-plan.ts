// Decides what travels between meshes, and in which rounds.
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
  readonly onlyAsks?: boolean;
}

/** What travels together: the ghosts of fields, the exchanges of tasks, by their positions, and reductions. */
export interface Cargo {
  readonly fields: readonly string[];
  readonly tasks: readonly number[];
  readonly reductions: readonly string[];
}

/** It starts before the task at one position, and is finished before that at another. */
export interface Round extends Cargo {
  readonly start: number;
  readonly end: number;
}

/** What is yet to travel, of the fields with halos and of the reductions. */
export interface Backlog {
  /** The fields whose ghosts are out of date. */
  readonly stale: readonly string[];
  /** The reductions that have been written to since they were last reduced. */
  readonly unreduced: readonly string[];
}

const needsGhosts = ({ accesses }: Task, field: string): boolean =>
  accesses.some(({ resource, mode, hasGhosts }) => resource === field && mode === 'read' && hasGhosts);

/** A pass that writes the ghosts along with the mesh's own elements leaves them as valid as they were. */
const spoilsGhosts = ({ accesses }: Task, field: string): boolean =>
  accesses.some(({ resource, mode, hasGhosts }) => resource === field && mode !== 'read' && !hasGhosts);

/** Whether an exchange of the field's ghosts must wait for the task. */
const precedes = ({ accesses }: Task, field: string): boolean =>
  accesses.some(({ resource, mode, hasGhosts }) => resource === field && (mode !== 'read' || hasGhosts));

const writes = ({ accesses }: Task, written: string): boolean =>
  accesses.some(({ resource, mode }) => resource === written && mode !== 'read');

/** Whether the two must keep their order. */
const depend = (first: Task, second: Task): boolean =>
  first.accesses.some(({ resource, mode }) =>
    mode === 'read' ? writes(second, resource) : second.accesses.some((other) => other.resource === resource),
  );

class RoundPlanner {
  readonly rounds: Round[] = [];
  readonly stale: Set<string>;
  readonly unreduced: Set<string>;
  private readonly tasks: readonly Task[];
  /** The positions of the exchanges that have yet to start. */
  private waiting: number[] = [];

  constructor(tasks: readonly Task[], { stale, unreduced }: Backlog) {
    this.tasks = tasks;
    this.stale = new Set(stale);
    this.unreduced = new Set(unreduced);
  }

  /** Adds the rounds without which the task at a position cannot run. Beyond the last task, all exchanges must be made. */
  provideFor(position: number): void {
    const task = this.tasks[position] as Task | undefined;
    const isHeldUp = (exchange: number): boolean => !task || Boolean(task.isCollective) || depend(this.tasks[exchange], task);
    const lacksGhosts = (): boolean => task !== undefined && [...this.stale].some((field) => needsGhosts(task, field));
    const lacksResults = (): boolean => task?.needs.some((reduction) => this.unreduced.has(reduction)) ?? false;
    while (this.waiting.some(isHeldUp) || lacksGhosts() || lacksResults()) this.addRound(position);
    if (task?.isExchange) this.waiting.push(position);
  }

  private addRound(end: number): void {
    const { tasks, waiting } = this;
    const later = tasks.slice(end);
    const nextSums = later.findIndex(({ needs }, position) =>
      later.slice(0, position).some((task) => needs.some((reduction) => writes(task, reduction))),
    );
    // Ghosts that can wait for a round that is sure to come do so, and then do not hold this one up.
    const ahead = nextSums < 0 ? later : later.slice(0, nextSums);
    const isReadAsItIs = (field: string): boolean => {
      const next = ahead.find((task) => needsGhosts(task, field) || spoilsGhosts(task, field));
      return next !== undefined && needsGhosts(next, field) && !waiting.some((exchange) => precedes(tasks[exchange], field));
    };
    const fields = [...this.stale].filter(isReadAsItIs).sort();
    const reductions = this.areSumsReady(later) ? [...this.unreduced].sort() : [];
    const mustWaitFor = (task: Task, position: number): boolean =>
      Boolean(task.isCollective || task.sendsMessages) ||
      waiting.includes(position) ||
      fields.some((field) => precedes(task, field)) ||
      reductions.some((reduction) => writes(task, reduction) || task.needs.includes(reduction));
    const start = Math.max(tasks.slice(0, end).findLastIndex(mustWaitFor) + 1, this.rounds.at(-1)?.end ?? 0);
    this.rounds.push({ start, end, fields, tasks: waiting, reductions });
    this.waiting = [];
    for (const field of fields) this.stale.delete(field);
    for (const reduction of reductions) this.unreduced.delete(reduction);
  }

  /** Sums go to all ranks and halos only to neighbours, so sums ride along only where that spares them the next round of their own. */
  private areSumsReady(later: readonly Task[]): boolean {
    const next = later.findIndex(({ needs }) => needs.some((reduction) => this.unreduced.has(reduction)));
    return next >= 0 && !later.slice(0, next).some((task) => later[next].needs.some((reduction) => writes(task, reduction)));
  }
}

/**
 * A round is made only for a task that cannot run without it: one that reads stale ghosts, needs a sum, or meets what an exchange moves.
 * All else that is ready, and that will be needed as it is, goes in the same round. The round starts as soon as its cargo is written.
 * Returns the rounds in order, and what is left at the end.
 */
export function planRounds(
  tasks: readonly Task[],
  { haloed, reduced }: Readonly<Record<'haloed' | 'reduced', readonly string[]>>,
  backlog: Backlog,
): { rounds: Round[] } & Backlog {
  const planner = new RoundPlanner(tasks, backlog);
  const { rounds, stale, unreduced } = planner;
  tasks.forEach((task, position) => {
    planner.provideFor(position);
    for (const field of haloed) if (spoilsGhosts(task, field)) stale.add(field);
    for (const reduction of reduced) if (writes(task, reduction)) unreduced.add(reduction);
  });
  planner.provideFor(tasks.length);
  return { rounds, stale: [...stale].sort(), unreduced: [...unreduced].sort() };
}
