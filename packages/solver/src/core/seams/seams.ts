import {
  arrayItem,
  type CommunicationPlan,
  CURRENT,
  exchangePass,
  type Field,
  type HaloArray,
  type HaloPlans,
  kernelPass,
  Layout,
  type Level,
  LEVELS,
  type ListPiece,
  type Pass,
  type Passes,
  piecesOfLists,
  type StateItem,
} from '@firemesh/engine';
import type { Geometry, Piece } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import type { LevelPair, Stage } from '../gas/stage.kernel.ts';
import type { Walls } from '../walls/walls.ts';
import { FacetColumns, type FacetKernels, facetKernels } from './facets.kernel.ts';
import { freshAir } from './fresh-air.kernel.ts';
import { planSeams } from './planning.ts';
import { type Crossing, crossingKernel, SeamColumns, type SeamKernel, type SeamKernels, seamKernels } from './refined-seams.kernel.ts';

/** What gives each seam face one velocity. The last two are for grids that do not nest: to the facets, and from them to the faces. */
type Matching = Readonly<{ faces: HaloArray[]; levelling?: HaloArray[]; summing?: HaloArray[] }>;

/** Everything that passes between meshes. */
export class Seams {
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly columns: SeamColumns;
  private readonly kernels: SeamKernels & Partial<FacetKernels>;
  private readonly patches: HaloPlans['patches'];
  /** By level. */
  private matchings: readonly Matching[] = [];
  private refined: readonly ListPiece[] = [];

  constructor(gas: Gas, walls: Walls) {
    const layout = new Layout('seams', gas.real);
    this.gas = gas;
    this.walls = walls;
    this.patches = freshAir(gas);
    this.columns = gas.workspace.domain.nested ? new SeamColumns(layout) : new FacetColumns(layout);
    this.kernels = this.columns instanceof FacetColumns ? facetKernels(gas, this.columns) : seamKernels(gas, this.columns);
  }

  /** After that of the walls. Returns the communication plans of the halos. */
  setGeometry(geometry: () => Geometry): HaloPlans {
    const { gas } = this;
    const { workspace } = gas;
    const { refined, cells, deepCells, ghostFaces, seamFaces, facets } = workspace.prepare(() => planSeams(gas, this.columns, geometry()));
    const halo = (communication: CommunicationPlan, field: Field, target = field): HaloArray => ({
      communication,
      element: field.element,
      source: (mesh) => field.address(gas.block(mesh)),
      target: (mesh) => target.address(gas.block(mesh)),
    });
    this.refined = piecesOfLists(workspace, refined);
    this.matchings = LEVELS.map((level) => {
      const { velocity } = gas.at(level);
      const [kept, proposed, received] = velocity;
      return {
        faces: [
          ...seamFaces.flatMap((communication, axis) => (communication ? [halo(communication, velocity[axis])] : [])),
          ...(level === CURRENT ? this.walls.lent() : []),
        ],
        levelling: facets && [halo(facets.own, proposed, kept), halo(facets.theirs, proposed, received)],
        summing: facets && [halo(facets.summing, kept)],
      };
    });
    return { cells, deepCells, faces: ghostFaces, patches: this.patches };
  }

  /** The velocities of the facets, which lie in slots. */
  *state(): Iterable<StateItem> {
    const { gas } = this;
    for (const mesh of gas.workspace.domain.nested ? [] : gas.workspace.meshes) {
      yield arrayItem('gas.velocity.facets', mesh.index, gas.values(gas.current.velocity[0], mesh).subarray(mesh.shape.firstSlot));
    }
  }

  transport(stage: Stage): Passes {
    return this.kernels.transport.map((kernel) => this.overRefined(kernel, () => stage));
  }

  /** The pass of a stage that runs kernel code on each face where the cell size changes. */
  crossing(name: string, cross: Crossing): (stage: Stage) => Pass {
    const kernel = crossingKernel(this.gas, this.columns, name, cross);
    return (stage) => this.overRefined(kernel, () => stage);
  }

  force(stage: Stage): Pass {
    return this.overRefined(this.kernels.pressure, () => stage);
  }

  constrain(levels: LevelPair): Pass {
    return this.overRefined(this.kernels.constrain, () => levels);
  }

  project(level: Level, potentialOf: (mesh: number) => Address): Pass {
    return this.overRefined(this.kernels.project, ({ mesh }) => ({ level, potential: potentialOf(mesh.index) }));
  }

  /**
   * After the velocity at a level has been interpolated. The two sides of a seam between cells of one size still agree. The proposals of
   * the facets are no state, and so cannot be interpolated.
   */
  rematch(level: Level): Passes {
    const { keep } = this.kernels;
    return (
      this.gas.workspace.domain.meshes.some(({ contacts }) => contacts.some(({ sameSize }) => !sameSize)) && [
        keep && this.overRefined(keep, () => level),
        this.matchFaces(level),
      ]
    );
  }

  /** Brings the drag of the walls beyond the seams, which no checkpoint holds. */
  borrowDrag(): Passes {
    const columns = this.walls.lentColumns;
    return this.hasContacts && exchangePass({ name: 'drag beyond seams', reads: columns, writes: columns, halos: () => this.walls.lent() });
  }

  /**
   * Gives each seam face one velocity, that of the side that owns it. It is `afresh` if no stage has led here. The walls' drag is renewed
   * with the current level, and travels with it.
   */
  matchFaces(level: Level, { afresh = false } = {}): Passes {
    const { level: levelling, join } = this.kernels;
    const { velocity } = this.gas.at(level);
    const exchange = (name: string, which: keyof Matching, fields: readonly Field[] = velocity): Pass =>
      exchangePass({ name, reads: fields, writes: fields, halos: () => this.matchings[level][which]! });
    if (!this.hasContacts) return [];
    return [
      exchange('seam faces', 'faces', level === CURRENT ? [...velocity, ...this.walls.lentColumns] : velocity),
      (afresh || !join) && this.overRefined(levelling, () => level),
      join && [exchange('proposals for facets', 'levelling'), this.overRefined(join, () => level), exchange('facets to faces', 'summing')],
    ];
  }

  private get hasContacts(): boolean {
    return this.gas.workspace.domain.meshes.some(({ contacts }) => contacts.length > 0);
  }

  private overRefined<Given>(kernel: SeamKernel<Given>, argumentsOf: (piece: Piece) => NoInfer<Given>): Pass {
    return kernelPass({ over: () => this.refined, kernel, with: (piece) => ({ list: piece.list, given: argumentsOf(piece) }) });
  }
}
