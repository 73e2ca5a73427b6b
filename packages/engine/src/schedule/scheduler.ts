import { type Piece, workingTime } from '@firemesh/grid';
import { type Access, areSameAccesses, distinct } from '../fields/access.ts';
import type { FieldStore, PieceKernel } from '../fields/store.ts';
import type { Reducer } from '../messages/gathering.ts';
import { mergeOverThreads } from '../messages/gather-threads.ts';
import type { Task } from './round-plan.ts';
import { type HaloPlans, Halos } from './halos.ts';
import { awaitResults, flatten, isDue, kernelPass, type Pass, type Passes } from './pass.ts';
import { type Action, plan, type PlanState, unknownState } from './plan.ts';
import { type Chunk, WorkStealing } from './work-stealing.ts';

/** Passes in their order, ready to be run by all threads of all ranks together. */
export interface Schedule {
  readonly name: string;
  readonly passes: readonly Pass[];
  run(): void;
}

/** One line of the record of what has been run. */
export interface LogEntry {
  readonly schedule: string;
  readonly kind: Action['kind'];
  /** The pass, or the fields or reductions that travel. */
  readonly subject: string;
  /** Those that it waits at, but for any inside a collective pass. */
  readonly barriers: number;
  readonly isCollective?: boolean;
  readonly isSerial?: boolean;
  readonly sendsMessages?: boolean;
  /** Of a round: whether it has sums, and so reaches all ranks. */
  readonly isReducing?: boolean;
}

interface Instruction {
  readonly run: () => void;
  readonly phase: string;
  readonly entry: LogEntry;
}

interface Program {
  readonly instructions: readonly Instruction[];
  readonly exit: PlanState;
}

/** The answers that the conditions of a schedule have given, one after another. Each end of the tree stands for a list of passes. */
interface Branch {
  ifTrue?: Branch;
  ifFalse?: Branch;
}

/** A plan, with what it was made from. */
interface KeptPlan {
  readonly accesses: readonly (readonly Access[])[];
  readonly setting: string;
  readonly actions: readonly Action[];
  readonly exit: PlanState;
}

const HALO_PHASE = 'halos';

/**
 * Runs schedules. It traces their passes once for each geometry, and plans each schedule once for each state in which it is entered, so a
 * step only follows lists that are ready. All threads of all ranks construct it together, and make the same calls.
 */
export class Scheduler {
  readonly store: FieldStore;
  /** Seconds that this thread has spent in each phase, with its waiting for other threads. */
  readonly timings: Record<string, number> = {};
  /** Set it to a list to have all that is run recorded there. */
  log?: LogEntry[];
  private readonly stealing: WorkStealing;
  private readonly tiling?: WorkStealing;
  private readonly reducers = new Map<string, Reducer>();
  private halos!: Halos;
  private state!: PlanState;
  /** Equal states are one object, so that they can be keys. */
  private readonly states = new Map<string, PlanState>();
  /** The last plan of each branch and state. A change of geometry seldom changes what the passes read and write. */
  private readonly plans = new Map<Branch, Map<PlanState, KeptPlan>>();
  /** These two hold for one geometry. */
  private readonly programs = new Map<Branch, Map<PlanState, Program>>();
  private readonly surveys = new Map<Pass['survey'], readonly Access[]>();

  constructor(store: FieldStore) {
    this.store = store;
    this.stealing = new WorkStealing(store.workspace);
    if (store.workspace.isTiled) this.tiling = new WorkStealing(store.workspace, (thread) => store.workspace.tilesOf(thread));
  }

  /** After each change of geometry, and before the first schedule is run. All ghosts are then stale. */
  setHalos(haloPlans: HaloPlans): void {
    this.halos?.release();
    this.halos = new Halos(this.store, haloPlans);
    this.programs.clear();
    this.surveys.clear();
    this.forget();
  }

  /** After fields have been written outside any schedule. */
  forget(): void {
    this.state = this.intern(unknownState(this.halos.resources));
  }

  /** A kernel on all planes. A thread that has finished its own takes some of another's. */
  overCells<Given>(kernel: PieceKernel<Given>, argumentsOf: (chunk: Chunk) => NoInfer<Given>): Pass {
    if (this.tiling && kernel.byBands) return this.overTiles(this.tiling, kernel, argumentsOf);
    const runChunk = (chunk: Chunk): void => void kernel.run(chunk, argumentsOf(chunk));
    return { ...this.overOwnCells(kernel, argumentsOf), endsWithBarrier: true, work: () => this.stealing.run(runChunk) };
  }

  /** A kernel on each thread's own planes, which needs no barrier to follow. It suits one that costs little. */
  overOwnCells<Given>(kernel: PieceKernel<Given>, argumentsOf: (piece: Piece) => NoInfer<Given>): Pass {
    if (this.tiling && kernel.byBands) return this.overTiles(this.tiling, kernel, argumentsOf);
    return kernelPass({ over: () => this.store.workspace.pieces, kernel, with: argumentsOf });
  }

  /** Brings the ghosts of all fields up to date and the threads together, for code that is in no schedule. */
  synchronise(): Pass {
    return { ...this.join(), survey: () => this.readsOfAllGhosts() };
  }

  /** Makes the results of reductions valid. Their round takes along all stale ghosts, which spares the next schedule a round for them. */
  awaitResultsAndGhosts(...needs: Reducer[]): Pass {
    return { ...awaitResults(...needs), onlyAsks: true, survey: () => this.readsOfAllGhosts() };
  }

  /** Brings the threads together. */
  join(): Pass {
    return { name: '', division: 'planes', isCollective: true, endsWithBarrier: true, survey: () => [], work() {} };
  }

  /** The passes' time is counted by their phases if the schedule `isTimed`. */
  schedule(name: string, tree: Passes, { isTimed = true } = {}): Schedule {
    const passes = flatten(tree);
    const conditions = [...new Set(passes.flatMap((pass) => pass.conditions ?? []))];
    for (const reducer of passes.flatMap((pass) => pass.needs ?? [])) this.reducers.set(reducer.resource, reducer);
    const root: Branch = {};
    return {
      name,
      passes,
      run: () => {
        let branch = root;
        for (const holds of conditions) branch = branch[holds() ? 'ifTrue' : 'ifFalse'] ??= {};
        const programs = entryOf(this.programs, branch);
        let program = programs.get(this.state);
        if (!program) {
          program = this.compile(name, branch, passes.filter(isDue));
          programs.set(this.state, program);
        }
        this.execute(program.instructions, isTimed);
        this.state = program.exit;
      },
    };
  }

  /** Traces and compiles at once, with one round of messages, the passes that these schedules always run. */
  foresee(schedules: readonly Schedule[]): void {
    this.surveyAll(schedules.flatMap(({ passes }) => passes.filter(({ conditions }) => !conditions)));
  }

  /** The tiles are not the threads' own planes, so barriers keep the pass apart from any that it shares a field with. */
  private overTiles<Given>(tiling: WorkStealing, kernel: PieceKernel<Given>, argumentsOf: (chunk: Chunk) => Given): Pass {
    const { team, meshes, pieces } = this.store.workspace;
    const tiles = this.store.workspace.tilesOf(team.thread);
    const runChunk = (chunk: Chunk): void => void kernel.run(chunk, argumentsOf(chunk));
    const hasSums = (): boolean => meshes.some((mesh) => kernel.joinsOn(mesh).size > 0);
    const work = (): void => {
      tiling.run(runChunk);
      if (!hasSums()) return;
      for (const piece of pieces) for (const join of kernel.joinsOn(piece.mesh).values()) join(piece);
      team.barrier();
    };
    const pass = kernelPass({ over: () => tiles, kernel, with: argumentsOf, division: 'tiles' });
    return { ...pass, endsWithBarrier: true, innerBarriers: () => Number(hasSums()), work };
  }

  private readsOfAllGhosts(): Access[] {
    return this.halos.resources.map((resource) => ({ resource, mode: 'read', hasGhosts: true, crossesThreads: true }));
  }

  private execute(instructions: readonly Instruction[], isTimed: boolean): void {
    const { team } = this.store.workspace;
    let start = isTimed ? workingTime(team) : 0;
    for (let number = 0; number < instructions.length; number++) {
      const { run, phase, entry } = instructions[number];
      run();
      this.log?.push(entry);
      if (!isTimed || instructions[number + 1]?.phase === phase) continue;
      const end = workingTime(team);
      if (phase) this.timings[phase] = (this.timings[phase] ?? 0) + end - start;
      start = end;
    }
  }

  private compile(schedule: string, branch: Branch, due: readonly Pass[]): Program {
    this.surveyAll(due);
    const passes = due.filter(({ isTraced, survey }) => !isTraced || this.surveys.get(survey)!.length > 0);
    const { actions, exit } = this.planFor(branch, due, passes);
    // Waiting is counted with the pass that is waited for, and a reduction with the pass that needs it.
    const instructions: Instruction[] = [];
    let nextRun = 0;
    actions.forEach((action, number) => {
      const { run, phase, ...entry } = this.instructionFor(action, passes);
      while (nextRun < number || (nextRun < actions.length && actions[nextRun].kind !== 'run')) nextRun++;
      const next = actions[nextRun] as Extract<Action, { kind: 'run' }> | undefined;
      const beside = action.kind === 'barrier' ? instructions.at(-1)?.phase : undefined;
      instructions.push({
        run,
        phase: phase ?? beside ?? (next && passes[next.task].phase) ?? '',
        entry: { ...entry, schedule, kind: action.kind },
      });
    });
    return { instructions, exit };
  }

  /** Plans the passes that have work, of those that are due, unless the last plan for the branch and the present state still holds. */
  private planFor(branch: Branch, due: readonly Pass[], passes: readonly Pass[]): KeptPlan {
    const { resources: haloed, patched } = this.halos;
    const reduced = [...this.reducers.keys()];
    const prepared = reduced.filter((resource) => this.reducers.get(resource)!.prepare);
    const setting = { haloed, patched, reduced, prepared, isDistributed: this.store.workspace.team.ranks > 1 };
    const basis = { accesses: due.map(({ survey }) => this.surveys.get(survey)!), setting: JSON.stringify(setting) };
    const plans = entryOf(this.plans, branch);
    const last = plans.get(this.state);
    if (last?.setting === basis.setting && last.accesses.every((list, pass) => areSameAccesses(list, basis.accesses[pass]))) return last;
    const tasks = passes.map((pass): Task => ({
      ...pass,
      accesses: this.surveys.get(pass.survey)!,
      needs: pass.needs?.map(({ resource }) => resource) ?? [],
      isExchange: typeof pass.work !== 'function',
    }));
    const { actions, exit } = plan(tasks, setting, this.state);
    const kept = { ...basis, actions, exit: this.intern(exit) };
    plans.set(this.state, kept);
    return kept;
  }

  private instructionFor(
    action: Action,
    passes: readonly Pass[],
  ): { run: () => void; phase?: string } & Omit<LogEntry, 'schedule' | 'kind'> {
    const { team } = this.store.workspace;
    if (action.kind === 'barrier') return { run: () => team.barrier(), subject: '', barriers: 1 };
    if (action.kind === 'run') {
      const { name, phase, division, work, isCollective, endsWithBarrier, innerBarriers, sendsMessages } = passes[action.task];
      const isSerial = division === 'leader';
      const run = isSerial && team.thread !== 0 ? () => {} : (work as () => void);
      const barriers = (innerBarriers?.() ?? 0) + (endsWithBarrier && !isCollective ? 1 : 0);
      return { run, phase, subject: name, barriers, isCollective, isSerial, sendsMessages };
    }
    const { kind, cargo } = action;
    const { fields, reductions } = cargo;
    const carried = cargo.tasks.map((task) => passes[task]);
    const exchange = this.halos.exchangeOf(
      fields,
      carried.map(({ work }) => (work as Exclude<Pass['work'], () => void>).halos),
      reductions.map((resource) => this.reducers.get(resource)!),
    );
    const subjects = [
      ...carried.map(({ name }) => name),
      ...(fields.length > 0 ? [`ghosts of ${fields.join(', ')}`] : []),
      ...(reductions.length > 0 ? [`sums of ${reductions.join(', ')}`] : []),
    ];
    return {
      run: kind === 'patch' ? () => this.halos.patch(fields) : () => exchange[kind](),
      phase: fields.length > 0 ? HALO_PHASE : carried[0]?.phase,
      subject: subjects.join('; '),
      barriers: 0,
      isReducing: reductions.length > 0,
    };
  }

  /** Each thread traces only the kernels that it runs, but all must plan alike: so a pass counts as doing all that it does on any. */
  private surveyAll(passes: readonly Pass[]): void {
    const surveys = [...new Set(passes.map(({ survey }) => survey))].filter((survey) => !this.surveys.has(survey));
    if (surveys.length === 0) return;
    const own = surveys.map((survey) => distinct(survey()));
    const merged = mergeOverThreads(this.store.workspace, own, (parts) =>
      own.map((_, pass) => distinct(parts.flatMap((part) => part[pass]))),
    );
    surveys.forEach((survey, pass) => this.surveys.set(survey, merged[pass]));
  }

  private intern(state: PlanState): PlanState {
    const key = JSON.stringify(state);
    if (!this.states.has(key)) this.states.set(key, state);
    return this.states.get(key)!;
  }
}

function entryOf<Key, InnerKey, Value>(map: Map<Key, Map<InnerKey, Value>>, key: Key): Map<InnerKey, Value> {
  if (!map.has(key)) map.set(key, new Map());
  return map.get(key)!;
}
