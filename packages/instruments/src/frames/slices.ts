import { AXES } from '@firemesh/grid';
import type { GasQuantity } from '../quantities/gas.kernel.ts';
import type { SliceFrame, SlicePart } from '../samples.ts';
import { fillKernel, nodeKernel } from '../sampling/cell-kernels.kernel.ts';
import type { Survey } from '../sampling/survey.ts';
import { countsOf, slicesOn } from './layout.ts';

/** Where cells are shown as they are, the next one counts only in place of a ghost. */
const STAND_IN = 1e-24;

const cellCount = (part: SlicePart): number => countsOf(part).reduce((product, count) => product * (count + 1), 1);

export const isVolume = (part: SlicePart): boolean => countsOf(part.whole ?? part).every((count) => count > 2);

/** The slices on the meshes of one rank, for its leader. */
export class Slicer {
  readonly parts: readonly SlicePart[];
  private readonly survey: Survey;
  private readonly kernels: ReturnType<typeof fillKernel>[];
  /** Addresses of scratch memory, for the largest part. */
  private readonly scratch: readonly number[];

  constructor(survey: Survey) {
    const {
      model,
      workspace: { meshes, arena },
    } = survey.simulation;
    this.survey = survey;
    this.parts = meshes.flatMap((mesh) => slicesOn(model, mesh));
    this.kernels = model.instruments.slices.map(({ quantity: { name, options, faceAxis } }) =>
      fillKernel(survey.simulation, { name, options, faceAxis } as GasQuantity),
    );
    const cells = this.parts.reduce((most, part) => Math.max(most, cellCount(part)), 0);
    this.scratch = (['f64', 'f64', 'f32', 'f32'] as const).map((element) => arena.allocate(element, cells));
  }

  /** As in FDS, a node has the mean of the gas round it: eight cells, or four faces. */
  frame(part: SlicePart): SliceFrame {
    const { simulation, gas: survey } = this.survey;
    const { cellCentred, quantity } = simulation.model.instruments.slices[part.slice];
    const [values, weights, results, totals] = this.scratch;
    const counts = countsOf(part);
    const box = AXES.flatMap((axis) => [part.lower[axis] - 1, counts[axis] + 1]);
    this.kernels[part.slice]()(survey.descriptionOf(part.mesh), ...box, values, weights, simulation.radiativeFraction);
    const shares = AXES.map((axis) => (axis === quantity.faceAxis ? 0 : cellCentred ? STAND_IN : 1));
    nodeKernel(simulation)(values, weights, results, totals, ...counts, ...shares);
    const copy = (address: number): Float32Array =>
      new Float32Array(simulation.workspace.arena.view('f32', address, counts[0] * counts[1] * counts[2]));
    return { kind: 'slice', time: simulation.time, part, values: copy(results), ...(part.whole && { weights: copy(totals) }) };
  }
}
