import type { Quantity } from '@firemesh/case';
import { AXES, byRows, type GridMesh, rowBlocks, type Series } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { GasQuantity } from '../quantities/gas.kernel.ts';
import type { Bounds, NodeValues, SliceFrame, SlicePart } from '../samples.ts';
import { fillKernel, nodeKernel } from '../sampling/cell-kernels.kernel.ts';
import type { Survey } from '../sampling/survey.ts';
import { countsOf, slicesOn } from './layout.ts';
import { followGround } from './terrain.ts';

/** Where cells are shown as they are, the next one counts only in place of a ghost. */
const STAND_IN = 1e-24;
/** A volume is taken in layers of about this many cells, so that it needs little scratch memory. */
const LAYER_CELLS = 1 << 16;

export type Shown = Pick<Quantity, 'name' | 'options' | 'faceAxis'>;

/** What is wanted of a mesh. */
interface Subject {
  readonly mesh: GridMesh;
  readonly bounds: Bounds;
  readonly quantity: Shown;
  readonly cellCentred: boolean;
}

interface Rows {
  readonly values: Float32Array;
  readonly weights: Float32Array;
}

export const isVolume = (part: SlicePart): boolean => countsOf(part.whole ?? part).every((count) => count > 1);

/** The values of quantities on the nodes of the meshes of one rank, for its leader. */
export class Slicer {
  readonly parts: readonly SlicePart[];
  private readonly survey: Survey;
  private readonly followers = new Map<SlicePart, () => NodeValues>();
  /** The cells that the scratch memory holds, and its addresses. */
  private readonly room: number;
  private readonly scratch: readonly Address[];
  /** The weights that came with the last values, since a small frame asks for them next. */
  private spare?: { subject: Subject; firstRow: number; endRow: number; weights: Float32Array };

  constructor(survey: Survey) {
    const {
      model,
      workspace: { meshes, domain, arena },
    } = survey.simulation;
    this.survey = survey;
    this.parts = meshes.flatMap((mesh) => slicesOn(model, mesh));
    for (const part of this.parts) {
      const { aboveGround, quantity } = model.instruments.slices[part.slice];
      if (aboveGround !== undefined) this.followers.set(part, followGround(survey, domain.meshes[part.mesh], aboveGround, quantity));
    }
    this.room = meshes.reduce((most, { shape: { cells } }) => Math.max(most, 2 * (cells[0] + 2) * (cells[1] + 2)), LAYER_CELLS);
    this.scratch = (['f64', 'f64', 'f32', 'f32'] as const).map((element) => arena.allocate(element, this.room));
  }

  frame(part: SlicePart): SliceFrame {
    const { time, model, workspace } = this.survey.simulation;
    const { cellCentred, quantity } = model.instruments.slices[part.slice];
    const nodes = this.followers.get(part)?.() ?? this.nodes(workspace.domain.meshes[part.mesh], part, quantity, cellCentred);
    return { kind: 'slice', time, part, ...nodes };
  }

  /** As in FDS, a node has the mean of the gas round it: eight cells, or four faces. */
  nodes(mesh: GridMesh, bounds: Bounds, quantity: Shown, cellCentred: boolean): NodeValues {
    this.survey.particleMaps.renew(quantity);
    const subject = { mesh, bounds, quantity, cellCentred };
    const [width, depth, height] = countsOf(bounds);
    const values = byRows(width, depth * height, (firstRow, endRow) => {
      const rows = this.sample(subject, firstRow, endRow);
      this.spare = { subject, firstRow, endRow, weights: rows.weights };
      return rows.values;
    });
    return mesh.cutFrom ? { values, weights: this.weightsOf(subject) } : { values };
  }

  private weightsOf(subject: Subject): Series<Float32Array> {
    const [width, depth, height] = countsOf(subject.bounds);
    return byRows(width, depth * height, (firstRow, endRow) => {
      const { spare } = this;
      this.spare = undefined;
      const isAtHand = spare?.subject === subject && spare.firstRow === firstRow && spare.endRow === endRow;
      return (isAtHand ? spare : this.sample(subject, firstRow, endRow)).weights;
    });
  }

  private sample({ mesh, bounds, quantity, cellCentred }: Subject, firstRow: number, endRow: number): Rows {
    const { simulation, gas: survey } = this.survey;
    const { arena } = simulation.workspace;
    const [cellValues, cellWeights, results, totals] = this.scratch;
    const [width, depth] = countsOf(bounds);
    const [left, front, bottom] = bounds.lower.map((line) => line - 1);
    const shares = AXES.map((axis) => (axis === quantity.faceAxis ? 0 : cellCentred ? STAND_IN : 1));
    const values = new Float32Array(width * (endRow - firstRow));
    const weights = new Float32Array(mesh.cutFrom ? values.length : 0);
    const layer = Math.floor(this.room / ((width + 1) * (depth + 1))) - 1;
    const { name, options, faceAxis } = quantity;
    const fill = fillKernel(simulation, { name, options, faceAxis } as GasQuantity);
    for (const { j, k, rows, planes } of rowBlocks(depth, firstRow, endRow, layer)) {
      fill({
        description: survey.descriptionOf(mesh.index),
        corner: [left, front + j, bottom + k],
        counts: [width + 1, rows + 1, planes + 1],
        values: cellValues,
        weights: cellWeights,
        radiativeFraction: simulation.radiativeFraction,
      });
      nodeKernel(simulation)({ values: cellValues, weights: cellWeights, results, totals, counts: [width, rows, planes], shares });
      const place = width * (j + depth * k - firstRow);
      values.set(arena.view('f32', results, width * rows * planes), place);
      if (mesh.cutFrom) weights.set(arena.view('f32', totals, width * rows * planes), place);
    }
    return { values, weights };
  }
}
