import type { Quantity } from '@firemesh/case';
import { AXES, type GridMesh } from '@firemesh/grid';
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

export const isVolume = (part: SlicePart): boolean => countsOf(part.whole ?? part).every((count) => count > 1);

/** The values of quantities on the nodes of the meshes of one rank, for its leader. */
export class Slicer {
  readonly parts: readonly SlicePart[];
  private readonly survey: Survey;
  private readonly followers = new Map<SlicePart, () => NodeValues>();
  /** The cells that the scratch memory holds, and its addresses. */
  private readonly room: number;
  private readonly scratch: readonly Address[];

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
    const { simulation, gas: survey } = this.survey;
    this.survey.particleMaps.renew(quantity);
    const [cellValues, cellWeights, results, totals] = this.scratch;
    const [width, depth, height] = countsOf(bounds);
    const [i, j, k] = bounds.lower.map((line) => line - 1);
    const shares = AXES.map((axis) => (axis === quantity.faceAxis ? 0 : cellCentred ? STAND_IN : 1));
    const values = new Float32Array(width * depth * height);
    const weights = mesh.cutFrom && new Float32Array(values.length);
    const layer = Math.floor(this.room / ((width + 1) * (depth + 1))) - 1;
    const { name, options, faceAxis } = quantity;
    const fill = fillKernel(simulation, { name, options, faceAxis } as GasQuantity);
    for (let first = 0; first < height; first += layer) {
      const planes = Math.min(layer, height - first);
      fill({
        description: survey.descriptionOf(mesh.index),
        corner: [i, j, k + first],
        counts: [width + 1, depth + 1, planes + 1],
        values: cellValues,
        weights: cellWeights,
        radiativeFraction: simulation.radiativeFraction,
      });
      nodeKernel(simulation)({ values: cellValues, weights: cellWeights, results, totals, counts: [width, depth, planes], shares });
      values.set(simulation.workspace.arena.view('f32', results, width * depth * planes), width * depth * first);
      weights?.set(simulation.workspace.arena.view('f32', totals, width * depth * planes), width * depth * first);
    }
    return { values, ...(weights && { weights }) };
  }
}
