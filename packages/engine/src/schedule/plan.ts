// Turns a list of tasks into actions: the tasks, with the barriers and rounds that they need. It runs nothing.
import type { Access } from '../fields/access.ts';
import { type Backlog, type Cargo, planRounds, type Task } from './round-plan.ts';

/** An access since the last barrier. Its division is given if each thread has kept to its own elements. */
interface Use {
  readonly resource: string;
  readonly writes: boolean;
  readonly division?: string;
}

/** What one schedule leaves to the next. */
export interface PlanState extends Backlog {
  readonly uses: readonly Use[];
}

export interface PlanSetting {
  /** The fields that have halos, and the reductions that any pass needs. */
  readonly haloed: readonly string[];
  readonly reduced: readonly string[];
  /** The reductions on which all threads work before the leader takes their shares. */
  readonly prepared: readonly string[];
  /** Whether there are several ranks, so that an exchange goes through buffers. */
  readonly isDistributed: boolean;
  /** The fields whose ghosts are changed further once they have been filled. */
  readonly patched: readonly string[];
}

export type Action =
  | { readonly kind: 'barrier' }
  | { readonly kind: 'run'; readonly task: number }
  | { readonly kind: 'pack' | 'send' | 'copy' | 'receive' | 'unpack' | 'patch'; readonly cargo: Cargo };

/** Stands for all resources, after work whose accesses are not known. */
const EVERYTHING: Use = { resource: '*', writes: true };

/** With every halo stale, and other threads at work on anything. */
export const unknownState = (haloed: readonly string[]): PlanState => ({ stale: haloed.toSorted(), unreduced: [], uses: [EVERYTHING] });

const ghostsOf = (field: string): string => `${field} ghosts`;

const resultOf = (reduction: string): string => `${reduction} result`;

const hasHalos = ({ fields, tasks }: Cargo): boolean => fields.length + tasks.length > 0;

const isSameResource = (first: Use, second: Use): boolean =>
  first.resource === second.resource || first.resource === EVERYTHING.resource || second.resource === EVERYTHING.resource;

const conflicts = (first: Use, second: Use): boolean =>
  isSameResource(first, second) && (first.writes || second.writes) && (first.division === undefined || first.division !== second.division);

class Planner {
  readonly actions: Action[] = [];
  uses: Use[];
  private readonly tasks: readonly Task[];
  private readonly setting: PlanSetting;

  constructor(tasks: readonly Task[], setting: PlanSetting, { uses }: PlanState) {
    this.tasks = tasks;
    this.setting = setting;
    this.uses = [...uses];
  }

  run(position: number): void {
    const task = this.tasks[position];
    if (task.isExchange) return;
    const accesses = task.onlyAsks ? [] : task.accesses;
    const uses = task.isCollective ? [EVERYTHING] : accesses.flatMap((access) => this.usesOf(access, task.division));
    this.claim([...uses, ...task.needs.map((reduction) => ({ resource: resultOf(reduction), writes: false }))]);
    this.actions.push({ kind: 'run', task: position });
    if (task.endsWithBarrier) this.uses = [];
  }

  start(cargo: Cargo): void {
    const { isDistributed, prepared } = this.setting;
    const uses = this.usesOfCargo(cargo);
    // Results are read between schedules too, which no plan shows.
    if (cargo.reductions.length > 0 && this.uses.length > 0) this.barrier();
    this.claim(uses);
    if ((isDistributed && hasHalos(cargo)) || cargo.reductions.some((reduction) => prepared.includes(reduction))) {
      this.actions.push({ kind: 'pack', cargo });
      this.barrier();
      this.uses.push(...uses);
    }
    this.actions.push({ kind: 'send', cargo }, { kind: 'copy', cargo });
  }

  finish(cargo: Cargo): void {
    const { isDistributed, patched } = this.setting;
    const targets = this.usesOfCargo({ ...cargo, reductions: [] }).filter(({ writes }) => writes);
    if (isDistributed) this.actions.push({ kind: 'receive', cargo });
    if (isDistributed && hasHalos(cargo)) {
      this.barrier();
      this.actions.push({ kind: 'unpack', cargo });
      this.uses.push(...targets);
    } else if (isDistributed) {
      this.uses.push(...cargo.reductions.map((reduction) => ({ resource: resultOf(reduction), writes: true })));
    }
    if (cargo.fields.some((field) => patched.includes(field))) {
      this.claim(targets);
      this.actions.push({ kind: 'patch', cargo });
    }
  }

  /** Any thread may move any element of a cargo. */
  private usesOfCargo({ fields, tasks, reductions }: Cargo): Use[] {
    const moved = (source: string, target: string): Use[] => [
      { resource: source, writes: false },
      { resource: target, writes: true },
    ];
    return [
      ...fields.flatMap((field) => moved(field, ghostsOf(field))),
      ...tasks.flatMap((task) => this.tasks[task].accesses.flatMap((access) => this.usesOf(access))),
      ...reductions.flatMap((reduction) => moved(reduction, resultOf(reduction))),
    ];
  }

  private claim(uses: readonly Use[]): void {
    if (uses.some((use) => this.uses.some((earlier) => conflicts(earlier, use)))) this.barrier();
    this.uses.push(...uses);
  }

  private barrier(): void {
    this.actions.push({ kind: 'barrier' });
    this.uses = [];
  }

  /** The ghosts of a field with a halo are a resource of their own, so that they can be filled while the field is read. */
  private usesOf({ resource, mode, hasGhosts, crossesThreads }: Access, division?: string): Use[] {
    const use = { resource, writes: mode !== 'read', division: crossesThreads ? undefined : division };
    return hasGhosts && this.setting.haloed.includes(resource) ? [use, { ...use, resource: ghostsOf(resource) }] : [use];
  }
}

export function plan(tasks: readonly Task[], setting: PlanSetting, state: PlanState): { actions: Action[]; exit: PlanState } {
  const { rounds, ...backlog } = planRounds(tasks, setting, state);
  const planner = new Planner(tasks, setting, state);
  for (let position = 0; position <= tasks.length; position++) {
    // Messages between two ranks keep their order, and each round is finished before the next starts.
    for (const round of rounds) {
      if (round.start === position) planner.start(round);
      if (round.end === position) planner.finish(round);
    }
    if (position < tasks.length) planner.run(position);
  }
  const distinct = new Map(planner.uses.map((use) => [JSON.stringify(use), use]));
  const uses = [...distinct.keys()].sort().map((key) => distinct.get(key)!);
  return { actions: planner.actions, exit: { ...backlog, uses } };
}
