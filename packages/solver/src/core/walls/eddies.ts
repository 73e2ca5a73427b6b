// The synthetic eddy method (Jarrin, 2008; FDS User's Guide, "Synthetic Turbulence Inflow Boundary Conditions"). Eddies drift through a
// box round the vent. One that leaves comes back at a new place, which is drawn from its number and its count of passes: so the field
// is a function of the time alone.
import { type Axis, type Case, type Eddies, peakSpeed, type Vector } from '@firemesh/case';
import { AXES, type Snapped, vector } from '@firemesh/grid';
import { STREAM, streamOf, uniform } from '../gas/random.ts';

/** For each eddy: its centre from the vent's lowest corner (m), and its strength in each of the three independent signals. */
export const EDDY_WIDTH = 6;

/** The shape of an eddy along one axis is a tent whose square has the integral 1. */
const TENT_HEIGHT = Math.sqrt(1.5);

/** m/s with which the mean flow enters through a vent when its ramp is 1. */
function meanInflow(model: Case, snapped: Snapped, index: number): number {
  const { box, surface } = model.vents[index];
  const { flow } = model.surfaces[surface];
  if (!('rate' in flow)) return peakSpeed(model.wind, model.atmosphere, (box.lower[2] + box.upper[2]) / 2);
  return -flow.rate.value / (flow.kind === 'volumeFlow' ? snapped.ventAreas[index].snapped || 1 : 1);
}

export class EddyBox {
  readonly eddies: Eddies;
  readonly inflow: number;
  /** 1/m: for each signal, the inverse radii along the vent, and 0 along the other axes. */
  readonly inverseRadii: readonly Vector[];
  private readonly normal: Axis;
  private readonly stream: number;
  private readonly begin: number;
  /** m: how far the box reaches beyond the vent, and its size. */
  private readonly reach: Vector;
  private readonly size: Vector;
  /** For each signal: what gives it the variance 1. */
  private readonly scales: readonly number[];

  constructor(model: Case, snapped: Snapped, index: number) {
    const { box, inflow } = model.vents[index];
    const extents = vector((axis) => box.upper[axis] - box.lower[axis]);
    const axes = AXES.filter((axis) => axis !== 1 || !model.twoDimensional);
    const { count, radii } = (this.eddies = inflow!.eddies!);
    this.inflow = meanInflow(model, snapped, index);
    this.normal = extents.indexOf(0) as Axis;
    this.stream = streamOf(STREAM.eddies, model.flow.seed, index);
    this.begin = model.timing.begin;
    this.reach = vector((axis) => Math.max(...radii.map((radius) => radius[axis])));
    this.size = vector((axis) => extents[axis] + 2 * this.reach[axis]);
    this.inverseRadii = radii.map((radius) => vector((axis) => (axis !== this.normal && axes.includes(axis) ? 1 / radius[axis] : 0)));
    this.scales = radii.map((radius) =>
      axes.reduce((scale: number, axis) => scale * TENT_HEIGHT * Math.sqrt(this.size[axis] / radius[axis]), 1 / Math.sqrt(count)),
    );
  }

  /** Writes the eddies as they stand at a time. Their strengths are those in the plane of the vent. */
  place(time: number, table: Float64Array): void {
    const { normal, reach, size, eddies } = this;
    const travelled = (Math.abs(this.inflow) * (time - this.begin)) / size[normal];
    for (let eddy = 0; eddy < eddies.count; eddy++) {
      const passes = uniform(this.stream, eddy) + travelled;
      const pass = streamOf(this.stream, eddy, Math.floor(passes));
      const distance = Math.abs((passes % 1) - 0.5) * size[normal];
      for (const axis of AXES) {
        const tent = Math.max(1 - distance / eddies.radii[axis][normal], 0);
        table[EDDY_WIDTH * eddy + axis] = uniform(pass, axis) * size[axis] - reach[axis];
        table[EDDY_WIDTH * eddy + 3 + axis] = (uniform(pass, 3 + axis) < 0.5 ? -tent : tent) * this.scales[axis];
      }
    }
  }
}
