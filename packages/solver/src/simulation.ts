import type { Case } from '@firemesh/case';
import {
  buildGeometry,
  meanVolume,
  createDomain,
  findZones,
  type Geometry,
  type GridMesh,
  paintZones,
  snapGeometry,
  type Snapped,
  type SwitchStates,
  Totals,
  Workspace,
  type Zone,
} from '@firemesh/grid';
import type { Preconditioner } from '@firemesh/poisson';
import { Audit } from './audit/audit.ts';
import { diagnose } from './diagnosis.ts';
import { massKernel } from './flow/divergence.kernel.ts';
import { Gas, type PieceKernel } from './gas.ts';
import { clearGhosts, clearSolids, pressuriseOpened } from './geometry-change.ts';
import { fillGas } from './initial-state.ts';
import { stirGas } from './initial/velocity.ts';
import type { Particles } from './particles/particles.ts';
import type { ProjectionResult } from './pressure/projection.ts';
import type { Radiation } from './radiation/index.ts';
import { loadItems, numberItem, type SavedState, type StateItem, wholeItem } from './saving/items.ts';
import type { Ledger, SimulationOptions, StepReport } from './simulation-types.ts';
import { CORRECTOR, PREDICTOR } from './stage.kernel.ts';
import { StepControl } from './step-control.ts';
import { Stepper } from './stepper.ts';
import { Switches } from './switches.ts';
import type { DuctSystem } from './ventilation/duct-system.ts';
import type { Walls } from './walls/walls.ts';
import { warmingChores } from './warming.ts';

/** A step that must shrink to less than this share has left nothing worth keeping. */
const NEAR_MISS = 0.4;

/** The most steps between removals of what has burnt. Planning the geometry anew costs as much as ten or so. */
const REMOVAL_INTERVAL = 50;

type Rates = Omit<ReturnType<Stepper['confer']>, 'signal'>;
type Outcome = Omit<StepReport, 'step' | 'time' | 'stepLength'>;

/** One thread's part in a run. All threads of all ranks make the same calls on theirs. Between steps the state is at level 0. */
export class Simulation {
  readonly model: Case;
  readonly workspace: Workspace;
  readonly snapped: Snapped;
  readonly gas: Gas;
  readonly audit: Audit;
  /** On the user's clock (s). */
  time: number;
  steps = 0;
  /** Counts the times that the walls have been listed. */
  geometryVersion = 0;
  /** Of both stages of the last step. */
  pressureIterations = 0;
  /** The largest signal that any leader gave to the last step. */
  signal = 0;
  zones: readonly Zone[] = [];
  private readonly stepper: Stepper;
  private readonly control: StepControl;
  private readonly weighing: { readonly kernel: PieceKernel; readonly totals: Totals };
  private readonly switches: Switches;
  private releaseGeometry?: () => void;

  constructor({ model, assignment, team, memory, precision, preconditioner, backend, saved }: SimulationOptions) {
    this.model = model;
    this.time = model.timing.begin;
    this.workspace = new Workspace(createDomain(model, assignment), team, memory, backend);
    this.snapped = snapGeometry(model, this.workspace.domain);
    this.gas = new Gas(model, this.workspace, precision);
    this.switches = new Switches(model, this.snapped.lumps.length);
    this.stepper = new Stepper(this.gas, this.snapped, this.switches, preconditioner);
    this.audit = new Audit(this.gas, this.stepper.walls, this.stepper.budget, this.stepper.crossings);
    this.control = new StepControl(model);
    this.weighing = { kernel: massKernel(this.gas), totals: new Totals(this.workspace, Array(this.gas.mixture.count).fill('sum')) };
    if (saved) this.resume(saved);
    else this.begin();
  }

  get finished(): boolean {
    return this.time >= this.model.timing.end;
  }

  /** Whether T_END has a say in the next step. Until then, a run with a later end has the same bits. */
  get nearsEnd(): boolean {
    return this.control.isCutBy(this.remaining);
  }

  get walls(): Walls {
    return this.stepper.walls;
  }

  /** For a leader. */
  get ducts(): DuctSystem | undefined {
    return this.stepper.outlets?.system;
  }

  get particles(): Particles | undefined {
    return this.stepper.particles;
  }

  get radiation(): Radiation | undefined {
    return this.stepper.radiation;
  }

  get preconditioner(): Preconditioner {
    return this.stepper.projection.preconditioner;
  }

  get timings(): Record<string, number> {
    return this.stepper.timings;
  }

  /** s of flow time over which the particles last gave to the gas; 0 if they have not. */
  get lastStep(): number {
    return this.stepper.transfers?.lastStep ?? 0;
  }

  /** The reaction's radiative fraction now. */
  get radiativeFraction(): number {
    return this.stepper.radiativeFraction(this.time);
  }

  /** Takes one step. A leader's signal, which is not negative, reaches all threads of all ranks on the way, and changes no bit. */
  advance(signal = 0): StepReport {
    this.removeBurnt();
    const start = this.time;
    const step = this.control.propose(this.remaining);
    this.steps++;
    this.stepper.budget.beginStep();
    const outcome = this.model.flow.solidPhaseOnly ? this.advanceSolids(step, signal) : this.advanceGas(step, signal);
    this.pressureIterations = outcome.pressureIterations;
    this.audit.follow(this.steps, this.time);
    return { step: this.steps, time: this.time, stepLength: this.time - start, ...outcome };
  }

  /** Opens and closes whatever the devices and controls switch. */
  setSwitches(states: SwitchStates): void {
    if (this.switches.set(states, this.time)) this.changeGeometry('switch');
  }

  /** The lumps of obstructions that the last step was the first without. */
  justBurnt(): number[] {
    const { burnt } = this.switches;
    return this.steps > 0 && burnt.includes(this.steps) ? [...burnt.keys()].filter((lump) => burnt[lump] === this.steps) : [];
  }

  /** Sets the factors of the driven ramps for the next step. The first state is brought into line with those that it starts with. */
  setDrives(factors: ArrayLike<number>): void {
    const changed = this.gas.drives.some((factor, ramp) => factor !== factors[ramp]);
    this.gas.drives.set(factors);
    if (changed && this.steps === 0) this.control.begin(this.settle(true).crossingRate);
  }

  /** All that a later run needs. The leader may save it after a step and a barrier, before any switch is set and the others go on. */
  *state(): Iterable<StateItem> {
    yield* this.history();
    yield* this.stepper.state();
  }

  /** For the leader to call between steps, on a mesh of its rank. */
  ledger(mesh: number): Ledger {
    return this.stepper.budget.ledger(this.workspace.domain.meshes[mesh]);
  }

  /** kg of each tracked species. For the leader to call between steps, on a mesh of its rank. */
  masses(index: number): number[] {
    const mesh = this.workspace.domain.meshes[index];
    const { kernel, totals } = this.weighing;
    kernel({ mesh, first: 0, end: mesh.shape.cells[2] }, totals.address(mesh));
    return [...totals.ofMesh(mesh)].map((sum) => sum * meanVolume(mesh.shape));
  }

  /** s of flow time. */
  private get remaining(): number {
    return (this.model.timing.end - this.time) / this.model.timing.shrinkFactor;
  }

  private removeBurnt(): void {
    const { burnt } = this.switches;
    const spent = this.walls.burnout?.account.removable(burnt, this.steps % REMOVAL_INTERVAL === 0) ?? [];
    for (const lump of spent) burnt[lump] = this.steps + 1;
    if (spent.length) this.changeGeometry('burnout');
  }

  private changeGeometry(cause: 'switch' | 'burnout'): void {
    this.walls.exposure.expectChange(this.time, cause);
    this.audit.allowFor(() => {
      this.buildGeometry([clearSolids, clearGhosts, ...(this.gas.pressurised ? [pressuriseOpened] : [])]);
      this.settle(false);
    });
  }

  private begin(): void {
    this.buildGeometry([fillGas, stirGas]);
    this.control.begin(this.settle(true).crossingRate);
    this.audit.open(this.time);
  }

  private resume(saved: SavedState): void {
    const { team } = this.workspace;
    loadItems(this.history(), saved, team.thread === 0);
    this.buildGeometry([fillGas]);
    loadItems(this.stepper.state(), saved, team.thread === 0);
    this.stepper.resume();
  }

  /** The state that does not depend on the geometry, or that the geometry depends on. */
  private *history(): Iterable<StateItem> {
    yield numberItem(
      'time',
      () => this.time,
      (value) => (this.time = value),
    );
    yield numberItem(
      'steps',
      () => this.steps,
      (value) => (this.steps = value),
    );
    yield* this.control.state();
    yield* this.switches.state();
    if (this.gas.drives.length) yield wholeItem('ramps.driven', this.gas.drives);
    yield* this.stepper.history();
    yield* this.audit.state();
    yield* this.walls.history();
  }

  /** The predictor-corrector of the FDS Technical Reference Guide, "Solution Procedure". */
  private advanceGas(proposed: number, signal: number): Outcome {
    const { stepper } = this;
    stepper.advect(PREDICTOR, proposed, this.time);
    const rates = this.confer(signal);
    const { step, predicted, retries } = this.predict(proposed, rates);
    stepper.shareVelocity(PREDICTOR);
    stepper.budget.integrate(step);

    stepper.advect(CORRECTOR, step, this.timeAfter(step));
    if (this.control.isStreaming(step, predicted)) stepper.raiseOrder(step);
    stepper.findState(CORRECTOR);
    stepper.burn(step, this.control.longestNext, this.timeAfter(step));
    this.heatAndRadiate(step);
    const corrected = this.checked(stepper.constrain(CORRECTOR, step, this.time));
    stepper.shareVelocity(CORRECTOR);
    return {
      retries,
      courant: step * predicted.crossingRate,
      vonNeumann: step * rates.diffusionRate,
      pressureIterations: predicted.iterations + corrected.iterations,
      divergenceError: step * Math.max(predicted.error, corrected.error),
    };
  }

  /** Completes the predictor, with ever shorter steps until one is stable. */
  private predict(proposed: number, { diffusionRate, heatingRate }: Rates): { step: number; predicted: ProjectionResult; retries: number } {
    const { stepper, control } = this;
    for (let step = proposed, retries = 0, iterations = 0; ; retries++) {
      stepper.findState(PREDICTOR);
      const predicted = stepper.constrain(PREDICTOR, step, this.timeAfter(step));
      iterations += predicted.iterations;
      const crossingRate = Number.isNaN(predicted.error) ? NaN : Math.max(control.limitingRate(predicted), heatingRate);
      const stable = control.judge(step, { crossingRate, diffusionRate });
      if (stable === step) return { step, predicted: { ...this.checked(predicted), iterations }, retries };
      if (control.collapsed) throw diagnose(this.gas, this.time, `the time step has fallen to ${stable.toPrecision(2)} s`);
      if (stable > NEAR_MISS * step) {
        stepper.shorten(stable / step);
      } else {
        stepper.restart(stable, this.time);
        stepper.advect(PREDICTOR, stable, this.time);
      }
      step = stable;
    }
  }

  /** Shares the signal, and returns the rates that limit the step whatever the velocity. */
  private confer(ownSignal: number): Rates {
    const { signal, ...rates } = this.stepper.confer(ownSignal);
    this.signal = signal;
    return rates;
  }

  private advanceSolids(step: number, signal: number): Outcome {
    this.heatAndRadiate(step);
    this.stepper.constrainWallsAlone(this.time);
    this.stepper.budget.integrate(step);
    this.confer(signal);
    return { retries: 0, courant: 0, vonNeumann: 0, pressureIterations: 0, divergenceError: 0 };
  }

  /** Brings the clock, the particles, the solids and the radiation to the end of the step. */
  private heatAndRadiate(step: number): void {
    const { shrinkFactor, wallIncrement } = this.model.timing;
    this.time = this.timeAfter(step);
    this.stepper.disperse(step, this.time, this.steps);
    this.stepper.heatWalls(step * shrinkFactor, this.time, this.steps % wallIncrement === 0 || this.finished);
    this.stepper.radiate(this.steps, this.time);
  }

  private timeAfter(step: number): number {
    const { end, shrinkFactor } = this.model.timing;
    const time = this.time + step * shrinkFactor;
    return end - time < 1e-7 * step ? end : time;
  }

  private checked(result: ProjectionResult): ProjectionResult {
    if (Number.isFinite(result.error + result.crossingRate)) return result;
    throw diagnose(this.gas, this.time, 'the gas has reached a state that is not physical');
  }

  private buildGeometry(preparations: readonly ((gas: Gas, mesh: GridMesh, earlierFlags: Uint8Array) => void)[]): void {
    const { model, snapped, workspace, gas, stepper } = this;
    this.geometryVersion++;
    let geometry: Geometry | undefined;
    const build = (): void => {
      geometry = buildGeometry(model, snapped, workspace, this.switches.states);
      for (const mesh of workspace.meshes) {
        const earlierFlags = gas.flagBytes(mesh).slice();
        gas.flagBytes(mesh).set(geometry.faces[mesh.index].flags);
        for (const prepare of preparations) prepare(gas, mesh, earlierFlags);
      }
    };
    if (this.geometryVersion === 1) workspace.chores = warmingChores(gas, () => stepper.compileAhead());
    workspace.prepare(build);
    if (this.geometryVersion === 1) this.zones = workspace.prepare(() => this.findZones(geometry));
    const { release } = workspace.scoped(() => stepper.setGeometry(() => geometry!));
    geometry = workspace.chores = undefined;
    this.releaseGeometry?.();
    this.releaseGeometry = release;
  }

  private findZones(geometry: Geometry | undefined): readonly Zone[] {
    const { model, snapped, workspace } = this;
    const [zoning, painted] = [findZones(model, snapped, workspace, geometry), [] as Float32Array[]];
    if (model.surfaces.some(({ leakPath }) => leakPath))
      for (const mesh of workspace.meshes) painted[mesh.index] = paintZones(zoning, snapped, mesh);
    this.walls.zones = painted;
    return zoning.zones;
  }

  private settle(first: boolean): ProjectionResult {
    return this.checked(this.stepper.settle(this.control.propose(Infinity), this.time, first));
  }
}
