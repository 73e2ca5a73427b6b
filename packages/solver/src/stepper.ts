import { type Geometry, type Snapped, Totals, workingTime } from '@firemesh/grid';
import type { Preconditioner } from '@firemesh/poisson';
import { AerosolMotion } from './aerosols/aerosols.ts';
import { bodyForces } from './atmosphere/forces.kernel.ts';
import { gravityClock } from './atmosphere/gravity.kernel.ts';
import { Weather } from './atmosphere/weather.ts';
import { Crossings } from './audit/crossings.ts';
import { Budget } from './budget.ts';
import { Burning } from './combustion/burning.ts';
import { imposedHeat } from './combustion/imposed-heat.kernel.ts';
import { divergenceKernel } from './flow/divergence.kernel.ts';
import { frozenKernel } from './flow/frozen.kernel.ts';
import { momentumKernel } from './flow/momentum.kernel.ts';
import { heatingRateKernel } from './flow/near-wall.kernel.ts';
import { forgettingKernel, shorteningKernel } from './flow/retry.kernel.ts';
import { gasState } from './flow/state.ts';
import { thirdOrderAddingKernel, thirdOrderKernel } from './flow/third-order.kernel.ts';
import { Turbulence } from './flow/turbulence.ts';
import type { Gas, PieceKernel } from './gas.ts';
import { type ManufacturedSources, manufacturedSources } from './initial/manufactured.kernel.ts';
import { START_FIELDS } from './initial/start-fields.ts';
import { runOnList } from './lists.ts';
import { Particles } from './particles/particles.ts';
import { BackgroundPressure } from './pressure/background.ts';
import { AT_REST, Projection, type ProjectionResult } from './pressure/projection.ts';
import { Radiation } from './radiation/index.ts';
import { numberItem, type StateItem } from './saving/items.ts';
import { Seams } from './seams.ts';
import { Positivity } from './species/positivity.ts';
import { stateKernel } from './species/thermodynamics.kernel.ts';
import { transportKernel } from './species/transport.kernel.ts';
import { CORRECTOR, spanOf, type StageNumber } from './stage.kernel.ts';
import type { Switches } from './switches.ts';
import { Transfers } from './transfers/transfers.ts';
import { Outlets } from './ventilation/outlets.ts';
import { Walls } from './walls/walls.ts';

type BulkKernels = Readonly<
  Record<'transport' | 'momentum' | 'state' | 'divergence' | 'shorten' | 'forget' | 'freeze' | 'thirdOrder' | 'addThirdOrder', PieceKernel>
>;

/** The phases of a step, each run by all threads together. `Simulation` puts them in order. */
export class Stepper {
  readonly walls: Walls;
  readonly radiation?: Radiation;
  readonly outlets?: Outlets;
  readonly particles?: Particles;
  readonly budget: Budget;
  readonly crossings: Crossings;
  readonly projection: Projection;
  /** Seconds that this thread has spent in each phase, with its waiting. */
  readonly timings: Record<string, number> = {};
  private readonly gas: Gas;
  private readonly seams: Seams;
  private readonly background: BackgroundPressure;
  private readonly kernels: BulkKernels;
  private readonly positivity?: Positivity;
  private readonly burning?: Burning;
  private readonly aerosols?: AerosolMotion;
  readonly transfers?: Transfers;
  private readonly imposeHeat: (time: number) => void;
  private readonly turbulence: Turbulence;
  private readonly addForces?: (stage: number, step: number, time: number) => void;
  private readonly setGravity?: (time: number) => void;
  private readonly manufacture?: ManufacturedSources;
  private readonly heatingRate?: PieceKernel;
  private readonly poll: Totals;
  /** The time (s) by which the solids lag the gas. */
  private unconducted = 0;

  constructor(gas: Gas, snapped: Snapped, switches: Switches, preconditioner?: Preconditioner) {
    const { model } = gas;
    this.gas = gas;
    const weather = new Weather(model, gas.drives);
    this.walls = new Walls(gas, snapped, switches.timeOf, weather);
    this.seams = new Seams(gas);
    this.background = new BackgroundPressure(gas);
    this.outlets = model.ventilation && new Outlets(gas, model.ventilation, this.walls, this.background, switches);
    this.projection = new Projection(gas, [this.walls, this.seams], preconditioner);
    this.radiation = model.radiation.enabled ? new Radiation(gas, this.walls.columns) : undefined;
    this.budget = new Budget(gas);
    this.crossings = new Crossings(gas, this.budget);
    this.positivity = gas.mixture.count > 1 ? new Positivity(gas, this.seams) : undefined;
    this.burning = model.combustion && new Burning(gas, model.combustion, switches);
    this.aerosols = model.gases.aerosols && new AerosolMotion(gas, model.gases.aerosols, this.walls);
    this.transfers = gas.transfers && new Transfers(gas, this.walls);
    this.particles = model.particles && new Particles(gas, this.walls, switches, this.radiation);
    this.imposeHeat = imposedHeat(gas, switches);
    this.turbulence = new Turbulence(gas, this.walls, this.seams);
    this.addForces = bodyForces(gas, weather);
    this.setGravity = gravityClock(gas);
    this.manufacture = manufacturedSources(gas);
    this.heatingRate = model.flow.checksHeatTransfer ? heatingRateKernel(gas, this.walls.columns) : undefined;
    this.poll = new Totals(gas.workspace, ['maximum', 'maximum', 'maximum', 'maximum']);
    this.kernels = {
      transport: transportKernel(gas),
      momentum: momentumKernel(gas),
      state: stateKernel(gas),
      divergence: divergenceKernel(gas),
      shorten: shorteningKernel(gas),
      forget: forgettingKernel(gas),
      freeze: frozenKernel(gas),
      thirdOrder: thirdOrderKernel(gas),
      addThirdOrder: thirdOrderAddingKernel(gas),
    };
  }

  /** Runs the largest kernels on no planes, on a thread that would otherwise wait, so that all find them compiled. */
  compileAhead(): void {
    const { scratch, workspace } = this.gas;
    for (const { mesh } of workspace.pieces) {
      const nothing = { mesh, first: 1, end: 1 };
      this.turbulence.bulk(nothing, 0, 0, scratch, 0);
      this.kernels.divergence(nothing, 0, 0, 0, scratch, 0);
      this.kernels.transport(nothing, 0, 0, scratch);
      this.kernels.momentum(nothing, 0, 0);
    }
  }

  setGeometry(geometry: () => Geometry): void {
    for (const part of [this.background, this.walls, this.outlets, this.seams, this.projection, this.transfers, this.particles])
      part?.setGeometry(geometry);
    this.radiation?.setGeometry(geometry, this.walls.lists);
  }

  /** The state that `setGeometry` reads. */
  history(): Iterable<StateItem> {
    return this.background.history();
  }

  *state(): Iterable<StateItem> {
    yield numberItem(
      'solids.lag',
      () => this.unconducted,
      (value) => (this.unconducted = value),
    );
    yield* gasState(this.gas);
    for (const part of [
      this.background,
      this.walls,
      this.outlets,
      this.radiation,
      this.budget,
      this.crossings,
      this.transfers,
      this.particles,
    ])
      yield* part?.state() ?? [];
  }

  /** Fills the ghosts and the derived fields from a state that has been loaded. Unlike `settle`, it changes nothing that was saved. */
  resume(): void {
    const { seams } = this;
    this.outlets?.resume();
    seams.shareCells(0);
    for (const exchange of [...seams.heads, seams.velocities[0]]) exchange.run();
    seams.forces?.run();
    this.run(this.kernels.state, 0);
  }

  /** Makes all that is derived agree with the state at level 0: before the first step, and after the geometry has changed. */
  settle(step: number, time: number, first: boolean): ProjectionResult {
    const { seams, kernels, gas } = this;
    const refresh = (): void => {
      seams.shareCells(0);
      this.run(kernels.state, 0);
    };
    this.setGravity?.(time);
    seams.matchFaces(0, true);
    for (const exchange of [...seams.heads, seams.velocities[0]]) exchange.run();
    refresh();
    this.turbulence.findViscosity(0, 0);
    refresh();
    this.imposeHeat(time);
    this.walls.measureExchange(0, time);
    if (first) this.disperse(0, time, 0);
    if (first && this.radiation) {
      this.walls.constrain(0, 0, time, this.budget);
      this.radiate(0, time);
    }
    // The walls set their velocities at the level that the bulk kernel reads here, and so are kept apart from it.
    this.constrainBulk(0, 0, time);
    gas.workspace.team.barrier();
    this.constrainBoundaries(0, 0, time, step);
    if (first) this.budget.open();
    if (gas.model.flow.solidPhaseOnly) return AT_REST;
    const result = this.findVelocity(0, step, Infinity, time);
    this.shareVelocity(CORRECTOR);
    return result;
  }

  /** Carries species and momentum through a stage from the state at a time, with the last step's pressure. */
  advect(stage: StageNumber, step: number, time: number): void {
    const { gas, seams, walls, kernels } = this;
    this.setGravity?.(time);
    this.timed('species', () => {
      this.run(kernels.transport, stage, step, gas.scratch);
      this.manufacture?.('species', stage, step, time);
      walls.transport(stage, step, time, this.crossings);
      this.aerosols?.transport(stage, step, this.crossings);
      this.crossings.enter(stage, step);
      seams.refine('transport', stage, step);
      this.background.advance(stage, step);
    });
    this.timed('viscosity', () => this.turbulence.findViscosity(stage, 1 - stage));
    if (stage === CORRECTOR) this.timed('species', () => this.positivity?.restore());
    this.timed('halos', () => seams.shareCells(1 - stage));
    if (gas.model.flow.frozen) return;
    this.timed('momentum', () => {
      this.run(kernels.momentum, stage, step);
      this.addForces?.(stage, step, time);
      this.manufacture?.('momentum', stage, step, time);
      walls.push(stage, step, time);
      seams.refine('push', stage, step);
      if (seams.forces && this.particles!.isActive) this.transfers!.push(stage, step);
      gas.workspace.team.barrier();
    });
  }

  /** Adds the third-order term of advection to the corrector's velocity. */
  raiseOrder(step: number): void {
    if (this.gas.model.flow.frozen) return;
    this.timed('halos', () => this.seams.velocities[0].run());
    this.timed('momentum', () => {
      this.run(this.kernels.thirdOrder, step);
      this.run(this.kernels.addThirdOrder);
    });
  }

  /** Turns the predictor's estimate into that of a step shorter by a ratio. */
  shorten(ratio: number): void {
    this.run(this.kernels.shorten, ratio);
  }

  /** Throws the predictor's estimate away, with the pressure that it has spoilt. The corrector's pressure takes its place. */
  restart(step: number, time: number): void {
    this.run(this.kernels.forget);
    this.settle(step, time, false);
  }

  /** Finds the temperature of the state that a stage has reached. */
  findState(stage: StageNumber): void {
    this.timed('species', () => this.run(this.kernels.state, 1 - stage));
  }

  burn(step: number, longestNext: number, time: number): void {
    this.timed('combustion', () => {
      this.burning?.burn(step, longestNext, time);
      this.imposeHeat(time);
    });
  }

  /** Brings particles, mist and deposits through a step that ends at a time, and finds what they give the gas in the next. */
  disperse(step: number, time: number, steps: number): void {
    const [particles, { transfers }] = [this.particles?.wake() ? this.particles : undefined, this];
    if (!particles && !transfers?.hasOwnSources) return;
    const moving = step === 0 || this.gas.model.flow.solidPhaseOnly ? 0 : CORRECTOR;
    this.timed('particles', () => {
      this.gas.workspace.team.barrier();
      // A particle falls with the gravity of the middle of the step.
      this.setGravity?.(time - 0.5 * step * this.gas.model.timing.shrinkFactor);
      particles?.fly(moving, step, time, steps);
      transfers?.open(step);
      particles?.exchange(step, time, steps);
      transfers?.changePhases(moving, step);
      this.seams.forces?.run();
      this.gas.workspace.team.barrier();
    });
  }

  /** Renews the walls' coefficients, and if it is `due` advances the solids. `duration` is the step on the user's clock. */
  heatWalls(duration: number, time: number, due: boolean): void {
    const { walls } = this;
    this.timed('walls', () => walls.measureExchange(this.gas.model.flow.solidPhaseOnly ? 0 : CORRECTOR, time));
    this.unconducted += duration;
    if (!due) return;
    this.timed('conduction', () => walls.heatSolids(this.unconducted, time));
    this.unconducted = 0;
  }

  radiate(steps: number, time: number): void {
    this.timed('radiation', () => {
      this.gas.workspace.team.barrier();
      this.radiation?.update(steps, this.radiativeFraction(time));
    });
  }

  /** Finds the divergence of the state that a stage has reached, and makes the velocity meet it. */
  constrain(stage: StageNumber, step: number, time: number): ProjectionResult {
    const level = 1 - stage;
    this.timed('divergence', () => this.constrainBulk(level, stage, time));
    this.timed('walls', () => this.constrainBoundaries(level, stage, time, step));
    return this.timed('pressure', () => this.findVelocity(level, step, spanOf(stage, step), time));
  }

  /** For a gas that keeps its first state: only the walls change. */
  constrainWallsAlone(time: number): void {
    this.budget.clear();
    this.walls.constrain(0, 0, time, this.budget);
  }

  shareVelocity(stage: StageNumber): void {
    this.timed('halos', () => {
      this.seams.velocities[1 - stage].run();
      // Removing a sealed volume's mean head has left the ghosts behind.
      if (this.gas.pressurised) this.seams.heads[stage].run();
    });
  }

  /**
   * The von Neumann number of a step of one second, with the viscosity that was found last, and its Courant number from the heat flux
   * at walls and from particles. The same round of messages gives all threads the largest signal of any leader.
   */
  confer(ownSignal: number): { diffusionRate: number; heatingRate: number; signal: number } {
    const { pieces, meshes, team } = this.gas.workspace;
    if (team.thread === 0) [this.poll.rows(meshes[0])[1], this.poll.rows(meshes[0])[3]] = [ownSignal, this.particles?.crossingRate() ?? 0];
    for (const { mesh, first, end } of pieces) {
      const [rates, rows] = [this.turbulence.diffusionRates.rows(mesh), this.poll.rows(mesh)];
      for (let plane = first; plane < end; plane++) [rows[4 * plane], rows[4 * plane + 2]] = [rates[plane], 0];
    }
    if (this.heatingRate)
      for (const { piece, list } of this.walls.solid) runOnList(this.heatingRate, piece, list, this.poll.address(piece.mesh) + 16, 4);
    const [diffusionRate, signal, heatingRate, particleRate] = this.poll.combine();
    return { diffusionRate, heatingRate: Math.max(heatingRate, particleRate), signal };
  }

  radiativeFraction(time: number): number {
    return this.burning?.radiativeFraction(time) ?? 0;
  }

  /** The velocity that meets the divergence, unless it is given. */
  private findVelocity(level: number, step: number, span: number, time: number): ProjectionResult {
    const { frozen, startField } = this.gas.model.flow;
    if (!frozen) return this.projection.project(level, step, span);
    this.gas.workspace.team.barrier();
    this.run(this.kernels.freeze, level, (startField && START_FIELDS[startField].pulse?.(time)) ?? 1);
    // Each mesh has its own file, which need not give the faces of its lower side, nor agree with its neighbour's.
    this.seams.matchFaces(level, true);
    this.gas.workspace.team.barrier();
    return this.projection.survey(level);
  }

  private constrainBulk(level: number, moving: number, time: number): void {
    const { budget, gas } = this;
    budget.clear();
    const fraction = this.radiativeFraction(time);
    gas.rota.run((turn) => this.kernels.divergence(turn, level, moving, fraction, gas.scratch, budget.rates.address(turn.mesh)));
    this.manufacture?.('divergence', 0, 0, time);
    this.seams.refine('constrain', level, moving);
  }

  private constrainBoundaries(level: number, moving: number, time: number, step: number): void {
    this.aerosols?.constrain(level, moving, step, this.budget);
    this.walls.constrain(level, moving, time, this.budget);
    this.outlets?.constrain(level, moving, time, step, this.budget);
    this.seams.matchFaces(level);
    this.background.constrain(level, step, this.budget);
  }

  /** Ends with a barrier. */
  private run(kernel: PieceKernel, ...parameters: number[]): void {
    this.gas.rota.run((turn) => kernel(turn, ...parameters));
  }

  private timed<T>(phase: string, work: () => T): T {
    const start = workingTime(this.gas.workspace.team);
    const result = work();
    this.timings[phase] = (this.timings[phase] ?? 0) + workingTime(this.gas.workspace.team) - start;
    return result;
  }
}
