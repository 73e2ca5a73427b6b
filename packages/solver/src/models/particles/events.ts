// What happens to few particles in a step: they end, a face stops them, or they go on in another mesh. All threads look for these in
// their shares, and the leader deals with them from the end of each array to its start.
import { evaluateRamp, type Ramp } from '@firemesh/case';
import { Handover, hostPass, type MeshRecord, type Passes, type Resource } from '@firemesh/engine';
import { AXES, coordinatesOf, FLAG, gasCellAt, type GridMesh, vector } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { wettingOf } from '../transfers/fields.ts';
import { Collision, type Outcome } from './collisions.ts';
import { PARTICLE_STATE } from './columns.ts';
import type { Neighbourhood } from './neighbourhood.ts';
import { BY_PARTICLES, type ParticleArray } from './particle-array.ts';

type Path = readonly (Ramp | undefined)[];

export class Events {
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly arrays: readonly ParticleArray[];
  private readonly handover: Handover;
  /** By source: its PATH_RAMP. */
  private readonly paths: readonly (Path | undefined)[];
  /** By thread and array: how many it has put at the start of its share of the array's `eventList`. */
  private readonly counts: readonly Int32Array[];
  /** For the leader. */
  private readonly collisions = new Map<ParticleArray, Collision>();

  /** All threads construct it together. */
  constructor(gas: Gas, walls: Walls, arrays: readonly ParticleArray[]) {
    const { workspace } = gas;
    const { arena, team } = workspace;
    const rows = workspace.prepare(() => Array.from({ length: team.threads }, () => arena.allocate('i32', arrays.length)));
    this.gas = gas;
    this.walls = walls;
    this.arrays = arrays;
    this.paths = gas.model.particles!.sources.map((source) => (source.type === 'cloud' ? source.path : undefined));
    this.handover = new Handover(workspace, 'particles that change mesh', this.paths.some(Boolean) ? 'anywhere' : 'neighbours');
    this.counts = rows.map((row) => arena.view('i32', row, arrays.length));
  }

  /** For the leader. Particles that a new obstruction has swallowed are gone. */
  setGeometry(array: ParticleArray, around: Neighbourhood): void {
    const collision = new Collision(this.gas, this.walls.columns, around, array);
    const { cell } = array.data;
    this.collisions.set(array, collision);
    for (let place = array.count - 1; place >= 0; place--) {
      if (around.has([cell[0][place], cell[1][place], cell[2][place]], FLAG.gas)) collision.refit(place);
      else array.remove(place, 'gone');
    }
  }

  /** After the flight. It also moves the particles that have a path. */
  find(): Passes {
    const counts = this.counts[this.gas.workspace.team.thread];
    const run = (): void => this.arrays.forEach((array, entry) => (counts[entry] = this.listEvents(array)));
    return hostPass({ name: 'find events of particles', division: BY_PARTICLES, writes: [PARTICLE_STATE], run });
  }

  resolve(arrayOf: (mesh: number, kind: number) => ParticleArray): Passes {
    const { handover, walls } = this;
    const arrivals = wettingOf(this.gas)?.kinds.flatMap((kind): Resource[] => (kind ? [kind.arrived] : [])) ?? [];
    const receive = ({ to, label, values }: MeshRecord): void => {
      const array = arrayOf(to, label);
      this.collisions.get(array)!.refit(array.add(values));
    };
    return [
      hostPass({
        name: 'events of particles',
        division: 'leader',
        reads: [walls.columns.inflowVelocity],
        writes: [PARTICLE_STATE, handover, ...arrivals],
        run: () => this.arrays.forEach((array, entry) => this.resolveListed(array, entry)),
      }),
      handover.pass({ writes: [PARTICLE_STATE], receive }),
    ];
  }

  /** Returns how many there are in this thread's share. */
  private listEvents(array: ParticleArray): number {
    const [first, end] = array.share;
    if (first === end) return 0;
    const { weight, born, blocked, source } = array.data;
    const { lifetime } = array.kind;
    const time = this.gas.clock.end;
    const hasPaths = this.paths.some((path, index) => path && this.gas.model.particles!.sources[index].kind === array.kindIndex);
    const list = this.gas.workspace.arena.view('i32', array.eventList, end);
    let next = first;
    for (let place = first; place < end; place++) {
      const path = hasPaths ? this.paths[source[place]] : undefined;
      const hasEnded = weight[place] === 0 || time - born[place] > lifetime;
      if (hasEnded || (path ? this.followPath(array, place, path) !== array.mesh : blocked[place] !== 0)) list[next++] = place;
    }
    return next - first;
  }

  /** A removal moves only the last particle, which has had its turn, so the listed places stay true. */
  private resolveListed(array: ParticleArray, entry: number): void {
    const { workspace } = this.gas;
    const { count, mesh, kindIndex } = array;
    const list = workspace.arena.view('i32', array.eventList, count);
    for (let thread = workspace.team.threads - 1; thread >= 0; thread--) {
      const [first] = workspace.share(count, thread);
      for (let event = first + this.counts[thread][entry] - 1; event >= first; event--) {
        const place = list[event];
        const outcome = this.outcomeOf(array, place);
        if (typeof outcome === 'string') array.remove(place, outcome);
        else if (outcome) {
          this.handover.send({ from: mesh.index, to: outcome.index, label: kindIndex, values: array.valuesOf(place) });
          array.remove(place);
        }
      }
    }
  }

  private outcomeOf(array: ParticleArray, place: number): Outcome {
    const { weight, born, source } = array.data;
    if (weight[place] === 0 || this.gas.clock.end - born[place] > array.kind.lifetime) return 'gone';
    const path = this.paths[source[place]];
    return path ? (this.followPath(array, place, path) ?? 'gone') : this.collisions.get(array)!.resolve(place);
  }

  /** Puts a particle where its path has it now, if that is in a mesh, and returns that mesh. */
  private followPath({ data }: ParticleArray, place: number, path: Path): GridMesh | undefined {
    const { workspace, clock, drives } = this.gas;
    const position = vector((axis) => (path[axis] ? evaluateRamp(path[axis], clock.end, drives) : data.position[axis][place]));
    const found = gasCellAt(workspace.domain, position, () => true);
    if (!found) return undefined;
    const cell = coordinatesOf(found.mesh.shape, found.cell);
    for (const axis of AXES) {
      data.position[axis][place] = position[axis];
      data.cell[axis][place] = cell[axis];
    }
    return found.mesh;
  }
}
