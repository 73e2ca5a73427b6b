import type { Case } from '@firemesh/case';
import {
  clearGhosts,
  clearSolids,
  loadItems,
  type PieceKernel,
  propertyItem,
  Reduction,
  type SavedState,
  type StateItem,
  wholeItem,
} from '@firemesh/engine';
import {
  buildGeometry,
  createDomain,
  findZones,
  type Geometry,
  type GridMesh,
  meanVolume,
  paintZones,
  snapGeometry,
  type Snapped,
  type SwitchStates,
  Workspace,
  type Zone,
} from '@firemesh/grid';
import type { Preconditioner } from '@firemesh/poisson';
import { Audit } from './audit/audit.ts';
import type { Ledger } from './core/budget/budget.ts';
import type { Gas } from './core/gas/gas.ts';
import { pressuriseOpened, spreadScalars } from './core/gas/opened-cells.ts';
import { radiativeFractionAt } from './core/gas/sources.kernel.ts';
import { fillGas } from './core/initial/initial-state.ts';
import { stirGas } from './core/initial/velocity.ts';
import type { Core } from './core/model.ts';
import { massKernel } from './core/species/mass.kernel.ts';
import type { Walls } from './core/walls/walls.ts';
import { PARTICLES } from './models/particles/index.ts';
import type { Particles } from './models/particles/particles.ts';
import { RADIATION } from './models/radiation/index.ts';
import type { Radiation } from './models/radiation/radiation.ts';
import { SOLIDS } from './models/solids/index.ts';
import type { Solids } from './models/solids/solids.ts';
import { TRANSFERS } from './models/transfers/index.ts';
import type { DuctSystem } from './models/ventilation/duct-system.ts';
import { VENTILATION } from './models/ventilation/index.ts';
import { Assembly, createGas } from './step/assembly.ts';
import { Integrator } from './step/integrator.ts';
import type { SimulationOptions, StepReport } from './step/types.ts';

/** The most steps between removals of what has burnt. Planning the geometry anew costs as much as ten or so. */
const REMOVAL_INTERVAL = 50;

/** Changes the fields of a mesh whose flags have just been set. */
type Preparation = (gas: Gas, mesh: GridMesh, earlierFlags: Uint8Array) => void;

/** One thread's part in a run. All threads of all ranks make the same calls on theirs. Between steps the state is at the current level. */
export class Simulation {
  readonly model: Case;
  readonly workspace: Workspace;
  readonly snapped: Snapped;
  readonly gas: Gas;
  readonly audit: Audit;
  /** On the user's clock (s). */
  time: number;
  /** Counts the times that the walls have been listed. */
  geometryVersion = 0;
  /** Of both stages of the last step. */
  pressureIterations = 0;
  /** The largest signal that any leader gave to the last step. */
  signal = 0;
  zones: readonly Zone[] = [];
  private readonly parts: Assembly;
  private readonly integrator: Integrator;
  private readonly weighing: { readonly kernel: PieceKernel<object>; readonly masses: Reduction };
  private releaseGeometry?: () => void;

  constructor({ model, assignment, team, memory, precision, preconditioner, backend, saved }: SimulationOptions) {
    this.model = model;
    this.time = model.timing.begin;
    this.workspace = new Workspace(createDomain(model, assignment), team, memory, backend);
    this.snapped = snapGeometry(model, this.workspace.domain);
    this.gas = createGas(model, this.workspace, precision);
    this.parts = new Assembly(this.gas, this.snapped, preconditioner);
    this.integrator = new Integrator(this.parts);
    this.audit = new Audit(this.parts);
    const masses = new Reduction(this.workspace, 'masses', Array(this.gas.mixture.count).fill('sum'));
    this.weighing = { kernel: massKernel(this.gas, masses), masses };
    if (saved) this.resume(saved);
    else this.begin();
  }

  get steps(): number {
    return this.gas.clock.steps;
  }

  get finished(): boolean {
    return this.time >= this.model.timing.end;
  }

  /** Whether T_END has a say in the next step. Until then, a run with a later end has the same bits. */
  get nearsEnd(): boolean {
    return this.integrator.control.isCutBy(this.remaining);
  }

  get walls(): Walls {
    return this.parts.walls;
  }

  /** One of the models, if the case has it. */
  get modelOf(): Core['modelOf'] {
    return this.parts.modelOf;
  }

  get solids(): Solids | undefined {
    return this.parts.modelOf(SOLIDS);
  }

  /** For a leader. */
  get ducts(): DuctSystem | undefined {
    return this.parts.modelOf(VENTILATION)?.system;
  }

  get particles(): Particles | undefined {
    return this.parts.modelOf(PARTICLES);
  }

  get radiation(): Radiation | undefined {
    return this.parts.modelOf(RADIATION);
  }

  get preconditioner(): Preconditioner {
    return this.parts.projection.preconditioner;
  }

  get timings(): Record<string, number> {
    return this.gas.scheduler.timings;
  }

  /** s of flow time over which the particles last gave to the gas; 0 if they have not. */
  get lastStep(): number {
    return this.parts.modelOf(TRANSFERS)?.lastStep ?? 0;
  }

  /** The reaction's radiative fraction now. */
  get radiativeFraction(): number {
    return radiativeFractionAt(this.gas, this.time);
  }

  /** Takes one step. A leader's signal, which is not negative, reaches all threads of all ranks on the way, and changes no bit. */
  advance(ownSignal = 0): StepReport {
    const { integrator } = this;
    const { clock } = this.gas;
    this.removeBurnt();
    clock.steps++;
    const { signal, ...outcome } = integrator.advance(this.time, integrator.control.propose(this.remaining), ownSignal);
    this.time = clock.end;
    this.signal = signal;
    this.pressureIterations = outcome.pressureIterations;
    this.audit.follow(this.steps, this.time);
    return { step: this.steps, time: this.time, stepLength: clock.end - clock.start, ...outcome };
  }

  /** Opens and closes whatever the devices and controls switch. */
  setSwitches(states: SwitchStates): void {
    if (this.parts.switches.set(states, this.time)) this.changeGeometry('switch');
  }

  /** The lumps of obstructions that the last step was the first without. */
  justBurnt(): number[] {
    const { burnt } = this.parts.switches;
    return this.steps > 0 && burnt.includes(this.steps) ? [...burnt.keys()].filter((lump) => burnt[lump] === this.steps) : [];
  }

  /** Sets the factors of the driven ramps for the next step. The first state is brought into line with those that it starts with. */
  setDrives(factors: ArrayLike<number>): void {
    const changed = this.gas.drives.some((factor, ramp) => factor !== factors[ramp]);
    this.gas.drives.set(factors);
    if (changed && this.steps === 0) this.settleFirst();
  }

  /** All that a later run needs. The leader may save it after a step and a barrier, before any switch is set and the others go on. */
  *state(): Iterable<StateItem> {
    yield* this.history();
    yield* this.parts.state();
  }

  /** For the leader to call between steps, on a mesh of its rank. */
  ledger(mesh: number): Ledger {
    return this.parts.budget.ledger(this.workspace.domain.meshes[mesh]);
  }

  /** kg of each tracked species. For the leader to call between steps, on a mesh of its rank. */
  masses(index: number): number[] {
    const mesh = this.workspace.domain.meshes[index];
    const { kernel, masses } = this.weighing;
    kernel.run({ mesh, first: 0, end: mesh.shape.cells[2] }, {});
    return [...masses.ofMesh(mesh)].map((sum) => sum * meanVolume(mesh.shape));
  }

  /** s of flow time. */
  private get remaining(): number {
    return (this.model.timing.end - this.time) / this.model.timing.shrinkFactor;
  }

  private removeBurnt(): void {
    const { burnt } = this.parts.switches;
    const spent = this.solids?.burnout?.account.removable(this.steps % REMOVAL_INTERVAL === 0) ?? [];
    for (const lump of spent) burnt[lump] = this.steps + 1;
    if (spent.length) this.changeGeometry('burnout');
  }

  private changeGeometry(cause: 'switch' | 'burnout'): void {
    const clear: Preparation = ({ store }, mesh) => {
      clearSolids(store, mesh);
      clearGhosts(store, mesh);
    };
    this.walls.exposure.expectChange(this.time, cause);
    this.audit.allowFor(() => {
      this.buildGeometry([clear, spreadScalars, ...(this.gas.pressurised ? [pressuriseOpened] : [])]);
      this.integrator.settle(this.time, { isFirst: false });
    });
  }

  private begin(): void {
    this.buildGeometry([fillGas, stirGas]);
    this.settleFirst();
    this.audit.open(this.time);
  }

  private settleFirst(): void {
    this.integrator.control.begin(this.integrator.settle(this.time, { isFirst: true }));
  }

  private resume(saved: SavedState): void {
    const isLeader = this.workspace.team.thread === 0;
    loadItems(this.history(), saved, isLeader);
    this.buildGeometry([fillGas]);
    loadItems(this.parts.state(), saved, isLeader);
    this.integrator.resume(this.time);
  }

  /** The state that does not depend on the geometry, or that the geometry depends on. */
  private *history(): Iterable<StateItem> {
    const { clock, drives } = this.gas;
    yield propertyItem('time', this, 'time');
    yield propertyItem('steps', clock, 'steps');
    yield* this.integrator.control.state();
    if (drives.length) yield wholeItem('ramps.driven', drives);
    yield* this.audit.state();
    yield* this.parts.history();
  }

  private buildGeometry(preparations: readonly Preparation[]): void {
    const { model, snapped, workspace, gas, parts } = this;
    const isFirst = ++this.geometryVersion === 1;
    let geometry: Geometry | undefined;
    if (isFirst) workspace.chores = parts.chores();
    workspace.prepare(() => {
      geometry = buildGeometry(model, snapped, workspace, parts.switches.states);
      for (const mesh of workspace.meshes) {
        const earlierFlags = gas.flagBytes(mesh).slice();
        gas.flagBytes(mesh).set(geometry.faces[mesh.index].flags);
        for (const prepare of preparations) prepare(gas, mesh, earlierFlags);
      }
    });
    if (isFirst) this.zones = workspace.prepare(() => this.findZones(geometry));
    const { release } = workspace.scoped(() => parts.setGeometry(() => geometry!));
    geometry = undefined;
    workspace.chores = undefined;
    this.releaseGeometry?.();
    this.releaseGeometry = release;
  }

  private findZones(geometry: Geometry | undefined): readonly Zone[] {
    const { model, snapped, workspace } = this;
    const zoning = findZones(model, snapped, workspace, geometry);
    const painted: Float32Array[] = [];
    if (model.surfaces.some(({ leakPath }) => leakPath))
      for (const mesh of workspace.meshes) painted[mesh.index] = paintZones(zoning, snapped, mesh);
    this.walls.zones = painted;
    return zoning.zones;
  }
}
