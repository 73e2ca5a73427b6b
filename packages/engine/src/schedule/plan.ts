// Turns a list of tasks into actions: the tasks, with the barriers, exchanges and reductions that they need. It runs nothing.
import type { Access } from '../fields/access.ts';
import { type Halo, planHalos, type Task } from './halo-plan.ts';

/** An access since the last barrier. Its division is given if each thread has kept to its own elements. */
interface Use {
  readonly resource: string;
  readonly writes: boolean;
  readonly division?: string;
}

/** What one schedule leaves to the next. */
export interface PlanState {
  /** The fields whose ghosts are out of date. */
  readonly stale: readonly string[];
  /** The reductions that have been written to since they were last reduced. */
  readonly unreduced: readonly string[];
  readonly uses: readonly Use[];
}

export interface PlanSetting {
  /** The fields that have halos, and the reductions that any pass needs. */
  readonly haloed: readonly string[];
  readonly reduced: readonly string[];
  /** Whether there are several ranks, so that an exchange goes through buffers. */
  readonly isDistributed: boolean;
  /** The fields whose ghosts are changed further once they have been filled. */
  readonly patched: readonly string[];
}

/** An exchange is one of ghosts, or that of a task. */
export type Transfer = { readonly fields: readonly string[] } | { readonly task: number };

export type Action =
  | { readonly kind: 'barrier' }
  | { readonly kind: 'run'; readonly task: number }
  | { readonly kind: 'pack' | 'send' | 'copy' | 'receive' | 'unpack' | 'patch'; readonly transfer: Transfer }
  | { readonly kind: 'reduce'; readonly reductions: readonly string[] };

/** Stands for all resources, after work whose accesses are not known. */
const EVERYTHING: Use = { resource: '*', writes: true };

/** With every halo stale, and other threads at work on anything. */
export const unknownState = (haloed: readonly string[]): PlanState => ({ stale: haloed.toSorted(), unreduced: [], uses: [EVERYTHING] });

const ghostsOf = (field: string): string => `${field} ghosts`;

const isSameResource = (first: Use, second: Use): boolean =>
  first.resource === second.resource || first.resource === EVERYTHING.resource || second.resource === EVERYTHING.resource;

const conflicts = (first: Use, second: Use): boolean =>
  isSameResource(first, second) && (first.writes || second.writes) && (first.division === undefined || first.division !== second.division);

class Planner {
  readonly actions: Action[] = [];
  uses: Use[];
  readonly unreduced: Set<string>;
  private readonly setting: PlanSetting;
  /** Messages between two ranks keep their order, so one exchange at most is under way. */
  private underWay?: { readonly transfer: Transfer; readonly targets: readonly Use[] };

  constructor(setting: PlanSetting, { uses, unreduced }: PlanState) {
    this.setting = setting;
    this.uses = [...uses];
    this.unreduced = new Set(unreduced);
  }

  addHalo({ fields }: Halo): void {
    const sources = fields.map((resource) => ({ resource, writes: false }));
    const targets = fields.map((field) => ({ resource: ghostsOf(field), writes: true }));
    this.start({ fields }, sources, targets);
  }

  addTask(task: Task, position: number): void {
    const uses = task.isCollective ? [EVERYTHING] : task.accesses.flatMap((access) => this.usesOf(access, task.division));
    if (task.needs.some((reduction) => this.unreduced.has(reduction))) this.reduce();
    uses.push(...task.needs.map((reduction) => ({ resource: `${reduction} result`, writes: false })));
    if (task.isExchange) {
      const sources = uses.filter(({ writes }) => !writes);
      const targets = uses.filter(({ writes }) => writes);
      return this.start({ task: position }, sources, targets);
    }
    if (task.sendsMessages || this.underWay?.targets.some((target) => uses.some((use) => isSameResource(target, use)))) this.finish();
    this.claim(uses);
    this.actions.push({ kind: 'run', task: position });
    if (task.endsWithBarrier) this.uses = [];
    for (const { resource, mode } of task.accesses)
      if (mode !== 'read' && this.setting.reduced.includes(resource)) this.unreduced.add(resource);
  }

  finish(): void {
    if (!this.underWay) return;
    const { transfer, targets } = this.underWay;
    this.underWay = undefined;
    if (this.setting.isDistributed) {
      this.actions.push({ kind: 'receive', transfer });
      this.barrier();
      this.actions.push({ kind: 'unpack', transfer });
      this.uses.push(...targets);
    }
    if ('fields' in transfer && transfer.fields.some((field) => this.setting.patched.includes(field))) {
      this.claim(targets);
      this.actions.push({ kind: 'patch', transfer });
    }
  }

  private start(transfer: Transfer, sources: readonly Use[], targets: readonly Use[]): void {
    this.finish();
    const uses = [...sources, ...targets];
    this.claim(uses);
    if (this.setting.isDistributed) {
      this.actions.push({ kind: 'pack', transfer });
      this.barrier();
      this.actions.push({ kind: 'send', transfer });
      this.uses.push(...uses);
    }
    this.actions.push({ kind: 'copy', transfer });
    this.underWay = { transfer, targets };
  }

  /** All that has been summed goes in the one round. */
  private reduce(): void {
    this.finish();
    if (this.uses.length > 0) this.barrier();
    this.actions.push({ kind: 'reduce', reductions: [...this.unreduced].sort() });
    this.unreduced.clear();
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
  private usesOf({ resource, mode, hasGhosts, crossesThreads }: Access, division: string): Use[] {
    const use = { resource, writes: mode !== 'read', division: crossesThreads ? undefined : division };
    return hasGhosts && this.setting.haloed.includes(resource) ? [use, { ...use, resource: ghostsOf(resource) }] : [use];
  }
}

export function plan(tasks: readonly Task[], setting: PlanSetting, state: PlanState): { actions: Action[]; exit: PlanState } {
  const { halos, stale } = planHalos(tasks, setting.haloed, state.stale);
  const planner = new Planner(setting, state);
  tasks.forEach((task, position) => {
    for (const halo of halos) if (halo.position === position) planner.addHalo(halo);
    planner.addTask(task, position);
  });
  planner.finish();
  const distinct = new Map(planner.uses.map((use) => [JSON.stringify(use), use]));
  const uses = [...distinct.keys()].sort().map((key) => distinct.get(key)!);
  return { actions: planner.actions, exit: { stale, unreduced: [...planner.unreduced].sort(), uses } };
}
