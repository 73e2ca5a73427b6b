import type { Particles as Rules } from '@firemesh/case';
import {
  hostPass,
  kernelPass,
  type Level,
  numberItem,
  onlyIf,
  type Passes,
  type PassKernel,
  type Resource,
  type StateItem,
} from '@firemesh/engine';
import type { Geometry } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { Stage } from '../../core/gas/stage.kernel.ts';
import type { Core, Model } from '../../core/model.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { RADIATION } from '../radiation/index.ts';
import type { Radiation } from '../radiation/radiation.ts';
import { SOLIDS } from '../solids/index.ts';
import { transfersOf } from '../transfers/fields.ts';
import { TRANSFERS } from '../transfers/index.ts';
import { bodyKernel } from './bodies.kernel.ts';
import { bodyValues, hasPrescribedFluxes, prescribeFluxes, readProbes } from './body-surfaces.ts';
import { breakUp } from './breakup.ts';
import { PARTICLE_STATE } from './columns.ts';
import { Coupling } from './coupling.ts';
import { crossingRateOf } from './crossing-rate.kernel.ts';
import { dropletKernel } from './droplets.kernel.ts';
import { emberKernel } from './embers.kernel.ts';
import { Events } from './events.ts';
import { flightKernel } from './flight.kernel.ts';
import { keepWithin } from './merging.ts';
import { describeMesh } from './mesh-view.kernel.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { BY_PARTICLES, ParticleArray } from './particle-array.ts';
import { ParticleClass } from './particle-class.ts';
import { drawGusts } from './random-draws.ts';
import { reactionKernel } from './reaction.kernel.ts';
import { Sources } from './releasing/sources.ts';

/** s: the step by which the first state is brought into line. */
const INSTANT = 1e-12;

/** For each class, or none for one that has no such work. All threads call it together. */
const kernelsOf = (classes: readonly ParticleClass[], { mostCourant }: Rules) => ({
  flight: classes.map(flightKernel),
  embers: classes.map((each) => each.kind.body?.ember && emberKernel(each)),
  droplets: classes.map((each) => each.kind.droplet && dropletKernel(each)),
  bodies: classes.map((each) => each.kind.body && bodyKernel(each)),
  crossingRates: mostCourant ? classes.map((each) => crossingRateOf(each, mostCourant)) : undefined,
});

function hasShare({ share: [first, end] }: ParticleArray): boolean {
  return first < end;
}

/**
 * The particles of a rank. Each thread moves and heats a share of them, and adds those in its own planes to the gas. The leader alone
 * changes their number: it releases them, and deals with the few that end or that a face has stopped.
 */
export class Particles implements Model {
  readonly classes: readonly ParticleClass[];
  /** By mesh, and then by class. */
  readonly arrays: readonly ParticleArray[];
  readonly sources: Sources;
  /** Warnings for the log, for the leader to take. Each is given once. */
  readonly notices: string[] = [];
  readonly stepLimitReads = [PARTICLE_STATE];
  /** Whether any source has been on. Until then they cost nothing. */
  isActive = false;
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly rules: Rules;
  private readonly radiation?: Radiation;
  private readonly kernels: ReturnType<typeof kernelsOf>;
  private readonly reaction: ReturnType<typeof reactionKernel>;
  private readonly events: Events;
  private readonly coupling: Coupling;
  private readonly told = new Set<string>();
  /** For the leader, by its meshes. */
  private surroundings: readonly Neighbourhood[] = [];

  constructor({ gas, walls, switches, modelOf }: Core) {
    const { workspace } = gas;
    const rules = gas.model.particles!;
    const classes = rules.kinds.map((_, kind) => new ParticleClass(gas, walls.columns, kind));
    const headers = workspace.prepare(() =>
      workspace.meshes.map(() => classes.map(() => workspace.arena.allocate('f64', ParticleArray.HEADER_LENGTH))),
    );
    this.gas = gas;
    this.walls = walls;
    this.rules = rules;
    this.radiation = modelOf(RADIATION);
    this.classes = classes;
    this.arrays = workspace.meshes.flatMap((mesh, own) => classes.map((each, kind) => new ParticleArray(each, mesh, headers[own][kind])));
    this.kernels = kernelsOf(classes, rules);
    this.reaction = reactionKernel(gas);
    this.events = new Events(gas, walls, this.arrays);
    this.coupling = new Coupling(gas, walls, classes, this.arrays);
    this.sources = new Sources({ gas, walls, solids: modelOf(SOLIDS), switches, arrayOf: this.arrayOf, warn: (text) => this.warn(text) });
    modelOf(TRANSFERS)?.addGiver(this.wake);
  }

  readonly arrayOf = (mesh: number, kind: number): ParticleArray =>
    this.arrays[this.gas.workspace.meshes.findIndex(({ index }) => index === mesh) * this.classes.length + kind];

  /** After the walls. */
  setGeometry(geometry: () => Geometry): void {
    const { gas, walls } = this;
    const { meshes } = gas.workspace;
    const tables = gas.workspace.prepare(() => {
      this.sources.setGeometry(geometry());
      this.surroundings = meshes.map(
        (mesh) => new Neighbourhood(gas, walls.columns, mesh, walls.lists[mesh.index], geometry().faces[mesh.index]),
      );
      for (const array of this.arrays) this.events.setGeometry(array, this.surroundings[meshes.indexOf(array.mesh)]);
      return meshes.map((mesh) => describeMesh(gas, mesh, walls.lists[mesh.index]));
    });
    for (const array of this.arrays) array.meshTable = tables[meshes.indexOf(array.mesh)];
  }

  /** Whether they take part in the step that has just been taken. */
  private readonly wake = (): boolean => (this.isActive ||= this.rules.sources.some((source) => this.sources.isOn(source)));

  /** The step that brings the first state into line has no flight. */
  private readonly hasLength = (): boolean => this.gas.clock.step > 0;

  drag(stage: Stage): Passes {
    return (
      transfersOf(this.gas) &&
      onlyIf(
        () => this.isActive,
        this.gas.scheduler.overOwnCells(this.reaction, () => ({ stage })),
      )
    );
  }

  /** Releases the particles of a step, and flies all of them through it. */
  move(moving: Level): Passes {
    const { clock } = this.gas;
    return onlyIf(
      this.wake,
      hostPass({
        name: 'release particles',
        division: 'leader',
        reads: this.sources.reads,
        writes: [PARTICLE_STATE],
        run: () => this.sources.release(clock.step, clock.end, this.surroundings),
      }),
      this.hostShares('draw gusts', ({ kind }) => kind.disperses, drawGusts),
      onlyIf(
        this.hasLength,
        this.kernelShares(this.kernels.flight, () => ({ moving, step: clock.step })),
        this.coupling.sortBy('sourceCell'),
      ),
      this.events.find(),
    );
  }

  /** Once the gas's accounts are open: gives it their momentum, settles where each belongs, and exchanges heat and mass. */
  transfer(): Passes {
    const { gas, radiation, kernels, coupling } = this;
    const step = (): number => gas.clock.step || INSTANT;
    return onlyIf(
      this.wake,
      onlyIf(this.hasLength, coupling.addMomentum()),
      this.events.resolve(this.arrayOf),
      hostPass({ name: 'join particles', division: 'leader', writes: [PARTICLE_STATE], run: () => this.joinIfCrowded() }),
      this.hostShares('break up', ({ kind }) => kind.droplet?.breakup !== undefined, breakUp, { reads: [gas.density, gas.temperature] }),
      this.kernelShares(kernels.embers, () => ({})),
      this.hostShares('prescribe fluxes', hasPrescribedFluxes, prescribeFluxes),
      radiation &&
        this.hostShares(
          'read probes',
          ({ kind }) => kind.body?.orientation !== undefined,
          (array) => readProbes(array, radiation),
          radiation.probeResources,
        ),
      coupling.sortBy('cell'),
      coupling.addLoading(),
      this.kernelShares(kernels.droplets, () => ({ step: step() })),
      this.kernelShares(kernels.bodies, ({ particleClass }) => bodyValues(particleClass, step())),
      coupling.addSourceTerms(),
    );
  }

  stepLimit(): number {
    const { crossingRates } = this.kernels;
    if (!crossingRates) return 0;
    return this.arrays.reduce((rate, array) => (hasShare(array) ? Math.max(rate, crossingRates[array.kindIndex](array)) : rate), 0);
  }

  /** A checkpoint that has none of these was left by a run that did not follow its tracers. */
  *state(): Iterable<StateItem> {
    const isOptional = transfersOf(this.gas) === undefined;
    const active = numberItem(
      'particles.active',
      () => Number(this.isActive),
      (value) => (this.isActive = value === 1),
    );
    for (const item of [active, ...this.sources.state(), ...this.arrays.flatMap((array) => [...array.state()])])
      yield { ...item, isOptional };
  }

  /** Runs the kernel of each class that has one on this thread's share of its arrays. Empty arrays are surveyed too. */
  private kernelShares<Given>(
    kernels: readonly (PassKernel<ParticleArray, Given> | undefined)[],
    argumentsOf: (array: ParticleArray) => Given,
  ): Passes {
    const arrays = this.arrays.filter(({ kindIndex }) => kernels[kindIndex]);
    const kernel = ({ kindIndex }: ParticleArray) => kernels[kindIndex]!;
    const name = kernels.find(Boolean)?.name;
    return (
      name !== undefined && kernelPass({ name, division: BY_PARTICLES, over: () => arrays, only: hasShare, kernel, with: argumentsOf })
    );
  }

  /** The same for work that needs ramps, tables or hashes, and so is no kernel. */
  private hostShares(
    name: string,
    isWanted: (particleClass: ParticleClass) => boolean,
    work: (array: ParticleArray) => void,
    { reads, writes = [] }: Partial<Record<'reads' | 'writes', readonly Resource[]>> = {},
  ): Passes {
    const arrays = this.arrays.filter(({ particleClass }) => isWanted(particleClass));
    const run = (): void => {
      for (const array of arrays) if (hasShare(array)) work(array);
    };
    return this.classes.some(isWanted) && hostPass({ name, division: BY_PARTICLES, reads, writes: [PARTICLE_STATE, ...writes], run });
  }

  private joinIfCrowded(): void {
    const { arrays, classes } = this;
    const { sources, most } = this.rules;
    const isWatched = (index: number): boolean => {
      const source = sources[index];
      return source.type === 'cloud' && source.placement.form === 'fixed' && !source.interval;
    };
    for (let first = 0; first < arrays.length; first += classes.length) {
      if (keepWithin(arrays.slice(first, first + classes.length), most, isWatched))
        this.warn(`a mesh has reached MAXIMUM_PARTICLES=${most}, so its particles are joined in pairs; no mass is lost`);
    }
  }

  private warn(message: string): void {
    if (!this.told.has(message)) this.notices.push(message);
    this.told.add(message);
  }
}
