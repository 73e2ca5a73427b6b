import type { Particles as Rules } from '@firemesh/case';
import { collectivePass, type Level, numberItem, onlyIf, type Passes, type StateItem } from '@firemesh/engine';
import { AXES, FLAG, type Geometry, narrowest, vector } from '@firemesh/grid';
import type { Kernel } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { Stage } from '../../core/gas/stage.kernel.ts';
import type { Core, Model } from '../../core/model.ts';
import { factorAt, surfaceValues } from '../../core/walls/surface-values.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { RADIATION } from '../radiation/index.ts';
import type { Radiation } from '../radiation/radiation.ts';
import { backValues } from '../solids/back-values.ts';
import { CONDUCTION_VALUES } from '../solids/conduction.kernel.ts';
import { SOLIDS } from '../solids/index.ts';
import { transfersOf } from '../transfers/fields.ts';
import { TRANSFERS } from '../transfers/index.ts';
import { BODY_VALUES } from './bodies.kernel.ts';
import { breakUp, drawGusts, followPath, loosenEmbers, prescribeFluxes, readProbes } from './chores.ts';
import { Collision } from './collisions.ts';
import { keepWithin } from './merging.ts';
import { type Migrant, migrate, partnersOf } from './migration.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { reactionKernel } from './reaction.kernel.ts';
import { Sources } from './releasing/sources.ts';
import { Stock } from './stock.ts';
import { Swarm } from './swarm.ts';

/** s: the step by which the first state is brought into line. */
const INSTANT = 1e-12;

/**
 * The particles of a rank. Kernels move and heat them, each thread a share; each thread then adds what they give to its own planes.
 * The leader releases them, and deals with those that a face has stopped.
 */
export class Particles implements Model {
  readonly stocks: readonly Stock[];
  readonly swarms: readonly Swarm[];
  readonly sources: Sources;
  /** Warnings for the log, for the leader to take. Each is given once. */
  readonly notices: string[] = [];
  /** Whether any source has been on. Until then they cost nothing. */
  isActive = false;
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly rules: Rules;
  private readonly radiation?: Radiation;
  private readonly reaction: ReturnType<typeof reactionKernel>;
  private readonly partners: readonly number[];
  private readonly told = new Set<string>();
  /** By mesh. */
  private homes: readonly number[] = [];
  private surroundings: readonly Neighbourhood[] = [];
  private readonly collisions = new Map<Swarm, Collision>();

  constructor({ gas, walls, switches, modelOf }: Core) {
    const { workspace } = gas;
    this.gas = gas;
    this.walls = walls;
    this.radiation = modelOf(RADIATION);
    this.rules = gas.model.particles!;
    this.reaction = reactionKernel(gas);
    modelOf(TRANSFERS)?.addGiver(this.wake);
    const stocks = (this.stocks = this.rules.kinds.map((_, kind) => new Stock(gas, walls.columns, kind)));
    const places = workspace.meshes.flatMap((mesh) => stocks.map(({ kind, layout }, kindIndex) => ({ mesh, kind, kindIndex, layout })));
    const headers = workspace.prepare(() => places.map(() => workspace.arena.allocate('f64', Swarm.HEADER_LENGTH)));
    this.swarms = places.map((place, index) => new Swarm(workspace, place, headers[index]));
    this.partners = partnersOf(
      workspace,
      this.rules.sources.some((source) => source.type === 'cloud' && source.path),
    );
    this.sources = new Sources({
      gas,
      walls,
      solids: modelOf(SOLIDS),
      switches,
      stocks,
      swarmOf: (mesh, kind) => this.swarmOf(mesh, kind),
      warn: (text) => this.warn(text),
    });
  }

  swarmOf(mesh: number, kind: number): Swarm {
    return this.swarms[this.gas.workspace.meshes.findIndex(({ index }) => index === mesh) * this.stocks.length + kind];
  }

  /** After the walls. Particles that a new obstruction has swallowed are gone. */
  setGeometry(geometry: () => Geometry): void {
    const { gas, walls } = this;
    this.homes = gas.workspace.prepare(() => {
      const homes: number[] = [];
      this.sources.setGeometry(geometry());
      this.surroundings = gas.workspace.meshes.map((mesh) => {
        const around = new Neighbourhood(gas, walls.columns, mesh, walls.lists[mesh.index], geometry().faces[mesh.index]);
        homes[mesh.index] = around.home;
        for (const swarm of this.swarms.filter((each) => each.mesh === mesh)) {
          const collision = new Collision(gas, walls.columns, around, swarm);
          this.collisions.set(swarm, collision);
          for (let place = swarm.count - 1; place >= 0; place--) {
            if (
              around.has(
                vector((axis) => swarm.data.cell[axis][place]),
                FLAG.gas,
              )
            )
              collision.refit(place);
            else swarm.remove(place, 'gone');
          }
        }
        return around;
      });
      return homes;
    });
  }

  /** Whether they take part in the step that has just been taken. */
  private readonly wake = (): boolean => (this.isActive ||= this.rules.sources.some((source) => this.sources.isOn(source)));

  drag(stage: Stage): Passes {
    return (
      transfersOf(this.gas) &&
      onlyIf(
        () => this.isActive,
        this.gas.scheduler.overOwnCells(this.reaction, () => ({ stage })),
      )
    );
  }

  move(moving: Level): Passes {
    const { clock, current } = this.gas;
    const run = (): void => this.fly(moving, clock.step, clock.end, clock.steps);
    return onlyIf(this.wake, collectivePass({ name: 'flight', readsGhostsOf: [current.viscosity], endsWithBarrier: true, run }));
  }

  transfer(): Passes {
    const { clock } = this.gas;
    const transfers = transfersOf(this.gas);
    const run = (): void => this.exchange(clock.step, clock.end, clock.steps);
    return onlyIf(
      this.wake,
      collectivePass({ name: 'exchange with particles', writes: transfers && [...transfers.force, transfers.grip], run }),
    );
  }

  stepLimit(): number {
    return this.gas.workspace.team.thread === 0 ? this.crossingRate() : 0;
  }

  /** Releases the particles of a step that ends at a time, and flies all of them through it. It ends with a barrier. */
  fly(moving: number, step: number, time: number, steps: number): void {
    const { gas } = this;
    this.lead(() => {
      this.sources.release(step, time, this.surroundings);
      for (const swarm of this.swarms) drawGusts(gas, swarm, steps);
    });
    if (step === 0) return;
    this.share((stock) => [stock.flight, moving, step]);
  }

  /** Once the gas's accounts are open: gives it their push, settles where each belongs, and exchanges heat and mass. */
  exchange(step: number, time: number, steps: number): void {
    const { gas, radiation } = this;
    this.give('push', 0);
    gas.workspace.team.barrier();
    this.lead(() => {
      this.settle(time);
      for (const swarm of this.swarms) {
        breakUp(gas, swarm, time, steps);
        loosenEmbers(swarm);
        this.collisions.get(swarm)!.weighResting();
        prescribeFluxes(gas, swarm, time);
        if (radiation) readProbes(gas, swarm, radiation, time);
      }
    });
    this.give('presence', 0);
    gas.workspace.team.barrier();
    this.share((stock) => stock.exchange && [stock.exchange, ...this.valuesFor(stock, step || INSTANT, time)]);
    this.give('gifts', step);
  }

  /** For the leader: the Courant number of the particles in a step of one second, over what PARTICLE_CFL_MAX allows. */
  crossingRate(): number {
    const { mostCourant } = this.rules;
    let rate = 0;
    for (const { mesh, data, count } of mostCourant ? this.swarms : []) {
      for (const axis of AXES) {
        const limit = mostCourant! * narrowest(mesh.shape, [axis]);
        for (let place = 0; place < count; place++) rate = Math.max(rate, Math.abs(data.velocity[axis][place]) / limit);
      }
    }
    return rate;
  }

  /** A checkpoint that has none of these was left by a run that did not follow its tracers. */
  *state(): Iterable<StateItem> {
    const isOptional = transfersOf(this.gas) === undefined;
    const active = numberItem(
      'particles.active',
      () => Number(this.isActive),
      (value) => (this.isActive = value === 1),
    );
    for (const item of [active, ...this.sources.state(), ...this.swarms.flatMap((swarm) => [...swarm.state()])])
      yield { ...item, isOptional };
  }

  private valuesFor({ kind: { body } }: Stock, step: number, time: number): number[] {
    if (!body) return [step];
    const { gas } = this;
    const [surface, factor] = [gas.model.surfaces[body.surface], factorAt(gas, time)];
    const { coefficient } = surface.convection;
    const values: Record<string, unknown> = {
      ...surfaceValues(gas, surface, factor),
      ...(body.solid && backValues(gas, body.solid, factor)),
      ...{ step: step * gas.model.timing.shrinkFactor, flowStep: step },
      coefficient: coefficient && Math.max(coefficient.value * factor(coefficient.ramp), 0),
    };
    return [...CONDUCTION_VALUES, ...BODY_VALUES].map((key) => (values[key] as number | undefined) ?? 0);
  }

  /** Removes those that have ended, and hands over those that have left their mesh. */
  private settle(time: number): void {
    const { gas, rules } = this;
    const leaving: Migrant[] = [];
    const paths = rules.sources.map((source) => (source.type === 'cloud' ? source.path : undefined));
    for (const swarm of this.swarms) {
      const [{ weight, born, blocked, source }, collision, { mesh, kind }] = [swarm.data, this.collisions.get(swarm)!, swarm];
      const hasPaths = paths.some((path, index) => path && rules.sources[index].kind === swarm.kindIndex);
      for (let place = swarm.count - 1; place >= 0; place--) {
        const path = hasPaths ? paths[source[place]] : undefined;
        const hasEnded = weight[place] === 0 || time - born[place] > kind.lifetime;
        if (!hasEnded && !path && blocked[place] === 0) continue;
        const outcome = hasEnded ? 'gone' : path ? (followPath(gas, swarm, place, path, time) ?? 'gone') : collision.resolve(place);
        if (outcome === undefined || (path && outcome === mesh)) continue;
        if (typeof outcome === 'object')
          leaving.push({ from: mesh.index, to: outcome.index, kind: swarm.kindIndex, values: swarm.valuesOf(place) });
        swarm.remove(place, typeof outcome === 'object' ? undefined : outcome);
      }
    }
    for (const { to, kind, values } of migrate(gas.workspace, this.partners, leaving)) {
      const swarm = this.swarmOf(to, kind);
      this.collisions.get(swarm)!.refit(swarm.add(values));
    }
    const isWatched = (index: number): boolean =>
      rules.sources[index].type === 'cloud' && rules.sources[index].placement.form === 'fixed' && !rules.sources[index].interval;
    for (let first = 0; first < this.swarms.length; first += this.stocks.length) {
      if (keepWithin(this.swarms.slice(first, first + this.stocks.length), rules.most, isWatched))
        this.warn(`a mesh has reached MAXIMUM_PARTICLES=${rules.most}, so its particles are joined in pairs; no mass is lost`);
    }
  }

  private warn(message: string): void {
    if (!this.told.has(message)) this.notices.push(message);
    this.told.add(message);
  }

  /** The others must be at work on nothing that it touches. It ends with a barrier. */
  private lead(work: () => void): void {
    const { team } = this.gas.workspace;
    if (team.thread === 0) work();
    team.barrier();
  }

  /** Runs a kernel on this thread's share of each swarm, and waits for the others. */
  private share(callFor: (stock: Stock) => readonly [Kernel, ...number[]] | undefined): void {
    const { workspace } = this.gas;
    const calls = this.stocks.map(callFor);
    for (const { mesh, kindIndex, base, pitch, count } of this.swarms) {
      const [first, end] = workspace.share(count);
      const [kernel, ...values] = calls[kindIndex] ?? [];
      if (first < end) kernel?.(this.homes[mesh.index], base, pitch, first, end, ...values);
    }
    workspace.team.barrier();
  }

  private give(what: 'push' | 'presence' | 'gifts', factor: number): void {
    for (const { mesh, first, end } of this.gas.workspace.pieces) {
      this.stocks.forEach(({ giving }, kind) => {
        const { base, pitch, count } = this.swarmOf(mesh.index, kind);
        if (count) giving?.[what](this.homes[mesh.index], base, pitch, count, first, end, factor);
      });
    }
  }
}
