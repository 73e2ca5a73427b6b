// Whether a fire can get air: a flood from the burner, which ends at the first way out.
import type { Surface } from '@firemesh/case';
import type { GridMesh } from '../domain.ts';
import { isUniform, volumeOf } from '../metrics.ts';
import { coordinatesOf, indexOf, meanVolume, SIGNS } from '../shape.ts';
import { type CellFace, forFacesAt, forSides, type Scene } from './scene.ts';

/** What a cell holds in place of the number of the flood that has reached it. */
const DRY = 0;
const GHOST = -1;
const EXIT = -2;

type Seed = Pick<CellFace, 'mesh' | 'cell'>;

/** An opening or a fan. */
const ventilates = ({ kind, flow, isDucted, leakPath }: Surface): boolean =>
  kind === 'open' || isDucted || leakPath !== undefined || (flow.kind !== 'closed' && flow.kind !== 'speciesFlux');

export class Rooms {
  private readonly scene: Scene;
  private readonly exits: readonly boolean[];
  private readonly cells: Int32Array[] = [];
  private floods = 0;

  constructor(scene: Scene) {
    this.scene = scene;
    this.exits = scene.model.surfaces.map((surface, index) => ventilates(surface) && !scene.burning[index]);
  }

  /** The volume (m3) of the gas round a cell, if it has neither opening nor fan and has not been asked about before. */
  newSealedVolume(start: Seed): number | undefined {
    const flood = ++this.floods;
    const seeds = [start];
    let volume = 0;
    for (let seed = seeds.pop(); seed; seed = seeds.pop()) {
      const filled = this.fill(seed, flood, seeds);
      if (filled === undefined) return undefined;
      volume += filled;
    }
    return volume;
  }

  /** Floods one mesh, and adds what lies across its sides to the seeds. Undefined at a way out, or at an earlier flood. */
  private fill({ mesh, cell: start }: Seed, flood: number, seeds: Seed[]): number | undefined {
    const cells = (this.cells[mesh.index] ??= this.markCells(mesh));
    if (cells[start] !== DRY) return cells[start] === flood ? 0 : undefined;
    const { filling, sheetBits } = this.scene.rasterOf(mesh);
    const { shape } = mesh;
    const { axes, strides } = shape;
    const uniform = isUniform(shape);
    const pending = [start];
    cells[start] = flood;
    let volume = 0;
    for (let cell = pending.pop(); cell !== undefined; cell = pending.pop()) {
      volume += uniform ? meanVolume(shape) : volumeOf(shape, coordinatesOf(shape, cell));
      for (let side = 0; side < 2 * axes.length; side++) {
        const axis = axes[side >> 1];
        const sign = SIGNS[side & 1];
        const next = cell + sign * strides[axis];
        if (cells[next] === flood || filling[next] || sheetBits[Math.min(cell, next)] & (1 << axis)) continue;
        if (cells[next] === DRY) {
          cells[next] = flood;
          pending.push(next);
        } else if (cells[next] !== GHOST) {
          return undefined;
        } else if (mesh.contacts.length > 0) {
          seeds.push(...(this.scene.across({ mesh, cell, axis, sign }) ?? []));
        }
      }
    }
    return volume;
  }

  private markCells(mesh: GridMesh): Int32Array {
    const { scene, exits } = this;
    const { model, snapped } = scene;
    const { shape } = mesh;
    const cells = new Int32Array(shape.length).fill(GHOST);
    for (let k = 0; k < shape.cells[2]; k++) {
      for (let j = 0; j < shape.cells[1]; j++) cells.fill(DRY, indexOf(shape, 0, j, k), indexOf(shape, shape.cells[0], j, k));
    }
    for (const patch of snapped.patches[mesh.index].filter(({ vent }) => exits[model.vents[vent].surface])) {
      for (const sign of SIGNS) forFacesAt(mesh, patch, patch.axis, patch.lower[patch.axis], sign, ({ cell }) => void (cells[cell] = EXIT));
    }
    const mark = (face: CellFace): void => void (exits[scene.liningOf(face)?.surface ?? -1] && (cells[face.cell] = EXIT));
    for (const block of snapped.blocks[mesh.index]) {
      if (model.obstructions[block.obstruction].surfaces.some((surface) => exits[surface])) forSides(mesh, block, 'outside', mark);
    }
    if (exits[model.defaultSurface]) forSides(mesh, { lower: [0, 0, 0], upper: shape.cells }, 'inside', mark);
    return cells;
  }
}
