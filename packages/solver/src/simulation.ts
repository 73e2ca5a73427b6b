import type { Case, Switch } from '@firemesh/case';
import {
  buildGeometry, cellVolume, createDomain, type Geometry, snapGeometry, type Snapped, type SwitchStates, Totals, Workspace,
} from '@firemesh/grid';
import type { Preconditioner } from '@firemesh/poisson';
import { diagnose } from './diagnosis.ts';
import { massKernel } from './flow/divergence.kernel.ts';
import { Gas, type PieceKernel } from './gas.ts';
import { clearSolids } from './geometry-change.ts';
import { fillGas, stirGas } from './initial-state.ts';
import type { ProjectionResult } from './pressure/projection.ts';
import type { Radiation } from './radiation/index.ts';
import type { Ledger, SimulationOptions, StepReport } from './simulation-types.ts';
import { CORRECTOR, PREDICTOR } from './stage.kernel.ts';
import { StepControl } from './step-control.ts';
import { Stepper } from './stepper.ts';
import type { Walls } from './walls/walls.ts';

/** A step that must shrink to less than this share has left nothing worth keeping. */
const NEAR_MISS = 0.4;

type Outcome = Omit<StepReport, 'step' | 'time' | 'stepLength'>;

/** One thread's part in a run. Every thread of every rank makes one, and makes the same calls on it. Between steps the state is at level 0. */
export class Simulation {
  readonly model: Case;
  readonly workspace: Workspace;
  readonly snapped: Snapped;
  readonly gas: Gas;
  /** On the user's clock (s). */
  time: number;
  steps = 0;
  /** Counts the times that the walls have been listed. */
  geometryVersion = 0;
  private readonly stepper: Stepper;
  private readonly control: StepControl;
  private readonly weighing: { readonly kernel: PieceKernel; readonly totals: Totals };
  private readonly switchTimes = { device: new Map<number, number>(), control: new Map<number, number>() };
  private states: SwitchStates;
  private releaseGeometry?: () => void;

  constructor({ model, assignment, team, memory, precision, preconditioner, backend }: SimulationOptions) {
    const { devices, controls } = model.instruments;
    this.model = model;
    this.time = model.timing.begin;
    this.workspace = new Workspace(createDomain(model, assignment), team, memory, backend);
    this.snapped = snapGeometry(model, this.workspace.domain);
    this.gas = new Gas(model, this.workspace, precision);
    this.stepper = new Stepper(this.gas, this.snapped, ({ kind, index }) => this.switchTimes[kind].get(index), preconditioner);
    this.control = new StepControl(model);
    this.weighing = { kernel: massKernel(this.gas), totals: new Totals(this.workspace, Array(this.gas.mixture.count).fill('sum')) };
    this.states = { device: devices.map(({ initialState }) => initialState), control: controls.map(({ initialState }) => initialState) };
    this.control.begin(this.buildGeometry().crossingRate);
  }

  get finished(): boolean {
    return this.time >= this.model.timing.end;
  }

  get walls(): Walls {
    return this.stepper.walls;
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

  /** The reaction's radiative fraction now. */
  get radiativeFraction(): number {
    return this.stepper.radiativeFraction(this.time);
  }

  /** Takes one step. */
  advance(): StepReport {
    const start = this.time;
    const step = this.control.propose((this.model.timing.end - start) / this.model.timing.shrinkFactor);
    this.steps++;
    this.stepper.budget.beginStep();
    const outcome = this.model.flow.solidPhaseOnly ? this.advanceSolids(step) : this.advanceGas(step);
    return { step: this.steps, time: this.time, stepLength: this.time - start, ...outcome };
  }

  /** Opens and closes whatever the devices and controls switch. */
  setSwitches(states: SwitchStates): void {
    const { obstructions, holes, vents } = this.model;
    const changed = [...obstructions, ...holes, ...vents].map((thing) => thing.switch)
      .filter((which): which is Switch => which !== undefined && states[which.kind][which.index] !== this.states[which.kind][which.index]);
    for (const { kind, index } of changed) this.switchTimes[kind].set(index, this.time);
    this.states = structuredClone(states);
    if (changed.length) this.buildGeometry();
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
    return [...totals.ofMesh(mesh)].map((sum) => sum * cellVolume(mesh.shape));
  }

  /** The predictor-corrector of the FDS Technical Reference Guide, "Solution Procedure". */
  private advanceGas(proposed: number): Outcome {
    const { stepper } = this;
    stepper.advect(PREDICTOR, proposed);
    const { step, predicted, retries, diffusionRate } = this.predict(proposed);
    stepper.shareVelocity(PREDICTOR);
    stepper.budget.integrate(step);

    stepper.advect(CORRECTOR, step);
    stepper.findState(CORRECTOR);
    stepper.burn(step, this.timeAfter(step));
    this.heatAndRadiate(step);
    const corrected = this.checked(stepper.constrain(CORRECTOR, step, this.time));
    stepper.shareVelocity(CORRECTOR);
    return {
      retries,
      courant: step * predicted.crossingRate,
      vonNeumann: step * diffusionRate,
      pressureIterations: predicted.iterations + corrected.iterations,
      divergenceError: step * Math.max(predicted.error, corrected.error),
    };
  }

  /** Completes the predictor, with ever shorter steps until one is stable. */
  private predict(proposed: number): { step: number; predicted: ProjectionResult; retries: number; diffusionRate: number } {
    const { stepper, control } = this;
    const diffusionRate = stepper.diffusionRate();
    for (let step = proposed, retries = 0, iterations = 0; ; retries++) {
      stepper.findState(PREDICTOR);
      const predicted = stepper.constrain(PREDICTOR, step, this.timeAfter(step));
      iterations += predicted.iterations;
      const stable = control.judge(step, { crossingRate: Number.isNaN(predicted.error) ? NaN : predicted.crossingRate, diffusionRate });
      if (stable === step) return { step, predicted: { ...this.checked(predicted), iterations }, retries, diffusionRate };
      if (control.collapsed) throw diagnose(this.gas, this.time, `the time step has fallen to ${stable.toPrecision(2)} s`);
      if (stable > NEAR_MISS * step) {
        stepper.shorten(stable / step);
      } else {
        stepper.restart(stable, this.time);
        stepper.advect(PREDICTOR, stable);
      }
      step = stable;
    }
  }

  private advanceSolids(step: number): Outcome {
    this.heatAndRadiate(step);
    this.stepper.constrainWallsAlone(this.time);
    this.stepper.budget.integrate(step);
    this.workspace.team.barrier();
    return { retries: 0, courant: 0, vonNeumann: 0, pressureIterations: 0, divergenceError: 0 };
  }

  /** Brings the clock, the solids and the radiation to the end of the step. */
  private heatAndRadiate(step: number): void {
    const { shrinkFactor, wallIncrement } = this.model.timing;
    this.time = this.timeAfter(step);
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

  private buildGeometry(): ProjectionResult {
    const { model, snapped, workspace, gas, stepper } = this;
    const first = this.geometryVersion++ === 0;
    let geometry: Geometry | undefined;
    workspace.prepare(() => {
      geometry = buildGeometry(model, snapped, workspace, this.states);
      for (const mesh of workspace.meshes) {
        gas.flagBytes(mesh).set(geometry.faces[mesh.index].flags);
        for (const prepare of first ? [fillGas, stirGas] : [clearSolids]) prepare(gas, mesh);
      }
    });
    const { release } = workspace.scoped(() => stepper.setGeometry(() => geometry!));
    geometry = undefined;
    this.releaseGeometry?.();
    this.releaseGeometry = release;
    return this.checked(stepper.settle(this.control.propose(Infinity), this.time, first));
  }
}
