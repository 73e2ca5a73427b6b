import type { Source, Vector } from '@firemesh/case';
import { columnItem, type Resource, type StateItem } from '@firemesh/engine';
import { AXES, gasCellAt, type Geometry } from '@firemesh/grid';
import type { Gas } from '../../../core/gas/gas.ts';
import { STREAM, streamOf, uniform } from '../../../core/gas/random.ts';
import type { Switches } from '../../../core/gas/switches.ts';
import type { Walls } from '../../../core/walls/walls.ts';
import type { Solids } from '../../solids/solids.ts';
import { SOLID_ROWS } from '../../solids/wall-range.kernel.ts';
import type { Neighbourhood } from '../neighbourhood.ts';
import type { ParticleArray } from '../particle-array.ts';
import { releaseCloud } from './clouds.ts';
import { Mouth, spotOf } from './mouth.ts';
import { releaseSpray } from './nozzles.ts';
import { Obstacles } from './obstacles.ts';
import type { Progress, Release, NewParticle, Spot } from './release.ts';
import { releaseFromWalls } from './shedding.ts';

const GOLDEN = (Math.sqrt(5) - 1) / 2;

export interface SourceSetting {
  readonly gas: Gas;
  readonly walls: Walls;
  readonly solids?: Solids;
  readonly switches: Switches;
  arrayOf(mesh: number, kind: number): ParticleArray;
  warn(message: string): void;
}

/** All that releases particles. Every leader keeps the progress of all, and makes the particles of its own meshes. */
export class Sources {
  private readonly setting: SourceSetting;
  private readonly sources: readonly Source[];
  private readonly progress: readonly Progress[];
  /** By source: the gas cells of its given points. */
  private spots: readonly (readonly (Spot | undefined)[])[] = [];
  private obstacles?: Obstacles;
  private mouths: readonly (Mouth | undefined)[] = [];

  constructor(setting: SourceSetting) {
    this.setting = setting;
    this.sources = setting.gas.model.particles!.sources;
    this.progress = this.sources.map(() => ({ since: NaN, count: 0, due: 0, mass: 0 }));
  }

  /** What the release from walls depends on. */
  get reads(): Resource[] {
    const { walls, solids } = this.setting;
    const { inflowVelocity, massFluxes, schedule } = walls.columns;
    if (!this.sources.some(({ type }) => type === 'shedding')) return [];
    const ofSolids = solids?.columns.reactive ? [solids.columns.reactive.spent, SOLID_ROWS] : [];
    return [inflowVelocity, ...massFluxes, schedule?.ignitionTime, ...ofSolids].filter((each) => each !== undefined);
  }

  isOn({ switch: which }: Source): boolean {
    return !which || this.setting.switches.states[which.kind][which.index];
  }

  openNozzles(pipe: number): number {
    return this.sources.filter((source) => source.type === 'nozzle' && source.pipe === pipe && this.isOn(source)).length;
  }

  setGeometry(geometry: Geometry): void {
    const { domain } = this.setting.gas.workspace;
    const locate = (point: Vector): Spot | undefined => {
      const found = gasCellAt(domain, point, (mesh, cell) => !geometry.rasterOf(mesh).filling[cell]);
      return found && spotOf(found);
    };
    const obstacles = new Obstacles(domain);
    this.obstacles = obstacles;
    for (const source of this.sources)
      if (source.type === 'cloud' && ['random', 'ring'].includes(source.placement.form)) obstacles.survey(source.box, geometry);
    this.mouths = this.sources.map((source) => (source.type === 'nozzle' ? new Mouth(source, obstacles, geometry) : undefined));
    this.spots = this.sources.map((source) =>
      source.type === 'cloud' && source.placement.form === 'fixed' ? source.placement.points.map(locate) : [],
    );
  }

  /** For the step (s of flow time) that ends at a time; at the start, for none. */
  release(step: number, time: number, surroundings: readonly Neighbourhood[]): void {
    const { gas, walls, solids, warn } = this.setting;
    const duration = step * gas.model.timing.shrinkFactor;
    const { begin } = gas.model.timing;
    const start = time - duration - begin < 1e-6 * duration ? begin : time - duration;
    this.sources.forEach((source, index) => {
      const progress = this.progress[index];
      const isOn = this.isOn(source);
      const spots = this.spots[index];
      if (isOn === Number.isNaN(progress.since)) Object.assign(progress, { since: isOn ? start : NaN, due: 0 });
      if (!isOn && progress.mass === 0) return;
      const stream = streamOf(STREAM.particles, gas.model.flow.seed, index);
      const random = (...keys: number[]): number => uniform(streamOf(stream, ...keys), 0);
      const release: Release = {
        gas,
        solids,
        progress,
        time,
        duration,
        step,
        random,
        insert: (particle) => this.insert(index, particle, release),
      };
      let isWhole = progress.count > 0 || !spots.includes(undefined);
      if (source.type === 'cloud') releaseCloud(release, source, spots, this.obstacles!);
      else if (source.type === 'shedding') releaseFromWalls(release, source, walls, surroundings);
      else isWhole = releaseSpray(release, source, this.mouths[index]!, source.pressure ? this.openNozzles(source.pipe) : 0);
      if (!isWhole && gas.workspace.team.rank === 0)
        warn(`a source of the particles '${gas.model.particles!.kinds[source.kind].id}' lies in no gas, and gives none there`);
    });
  }

  *state(): Iterable<StateItem> {
    for (const key of ['since', 'count', 'due', 'mass'] as const)
      yield columnItem(
        `particles.sources.${key}`,
        this.progress,
        (progress) => progress[key],
        (progress, value) => (progress[key] = value),
      );
  }

  /** Sizes are drawn by mass where each particle has an equal share of it, so that any number of them has the right distribution. */
  private insert(source: number, particle: NewParticle, { time, duration, step, random, progress }: Release): void {
    const { kind } = this.sources[source];
    const array = this.setting.arrayOf(particle.mesh.index, kind);
    const { particleClass } = array;
    const { number, mass, weight, delay = 1, jump = 0, scale = 1 } = particle;
    const turn = this.sources[source].type === 'cloud' ? progress.count * Math.SQRT2 : 0;
    const drawn = particleClass.sizes?.at((0.5 + turn + number * GOLDEN) % 1, mass === undefined ? 'number' : 'mass');
    const values = particleClass.make(particle.diameter ?? (drawn && drawn * scale));
    const at = particleClass.layout.indices;
    for (const axis of AXES) {
      values[at.position[axis]] = particle.position[axis];
      values[at.velocity[axis]] = particle.velocity[axis];
      values[at.cell[axis]] = values[at.sourceCell[axis]] = particle.cell[axis];
    }
    values[at.weight] = weight ?? mass! / values[at.mass];
    values[at.born] = time - (1 - delay) * duration;
    values[at.left] = -delay * step;
    values[at.jump] = jump;
    values[at.source] = source;
    values[at.number] = number;
    values[at.randomDraw] = random(-1, number, progress.count);
    values[at.tag] = Math.floor(random(-2, particle.mesh.index, number, progress.count) * (2 ** 31 - 2)) + 1;
    array.add(values);
    array.book('released', values[at.weight] * values[at.mass]);
  }
}
