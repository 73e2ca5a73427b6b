// What makes the flow through a surface differ from face to face and from moment to moment.
import {
  elementAt,
  forItems,
  LEVEL,
  LIST,
  OWN,
  type PieceKernel,
  type Place,
  type PlaneList,
  type Reduction,
  shifted,
  type Site,
  volumeAt,
  widthAt,
} from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { ADDRESS, type Arguments, INTEGER, integers, lanes, listOf, loop, REAL, reals, when } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { dot } from '../gas/mixture.kernel.ts';
import { forSummedWalls } from './boundary.kernel.ts';
import { byAxis, type WallColumns } from './columns.kernel.ts';
import { EDDY_WIDTH } from './eddies.ts';

const VECTOR = listOf(3, REAL);
/** The table and count of the eddies; their inverse radii by signal and axis; the amplitudes by axis and signal. */
const GUSTS = { list: LIST, table: ADDRESS, count: INTEGER, inverseRadii: listOf(3, VECTOR), amplitudes: listOf(3, VECTOR) };
const GUST_FACTOR = { list: LIST, meanGust: REAL, inverseInflow: REAL };
const GRADIENT = { list: LIST, level: LEVEL, gradient: REAL };
/** `strength` is the factor on the gusts. */
const STEERING = { list: LIST, strength: REAL, slant: VECTOR };

/** m/s of the eddies into the gas. */
function inwardGust(columns: WallColumns, item: Place): number {
  const components = columns.inflow!.gust.map((column) => column.get(item));
  return -columns.outward.get(item) * byAxis(columns, item, components);
}

export function gustKernel(gas: Gas, columns: WallColumns): PieceKernel<Arguments<typeof GUSTS>> {
  return gas.kernel({ name: 'gusts', parameters: GUSTS }, (slab, { list, table, count, inverseRadii, amplitudes }) => {
    const { centre, gust } = columns.inflow!;
    loop(slab.first, slab.end, (plane) => {
      const first = integers(list.starts).get(plane);
      const end = integers(list.starts).get(plane + 1);
      const forWalls = (body: (item: Place) => void): void => lanes(first, end, (index) => body(elementAt(list, index, OWN)));
      forWalls((item) => gust.forEach((column) => column.set(item, 0)));
      loop(0, first < end ? count : 0, (eddy) => {
        const value = (entry: number): number => reals('f64', table).get(EDDY_WIDTH * eddy + entry);
        const tent = (item: Place, signal: number, axis: number): number =>
          Math.max(1 - Math.abs(centre[axis].get(item) - value(axis)) * inverseRadii[signal][axis], 0);
        // The walls of a plane lie at one height, which most eddies do not reach.
        const strengths = AXES.map((signal) => value(3 + signal) * tent(elementAt(list, first, OWN), signal, 2));
        when(dot(strengths, strengths) > 0, () =>
          forWalls((item) => {
            const signals = strengths.map((strength, signal) => strength * tent(item, signal, 0) * tent(item, signal, 1));
            gust.forEach((column, axis) => column.add(item, dot(amplitudes[axis], signals)));
          }),
        );
      });
    });
  });
}

/** Sums the flow (m3/s) of the gusts, and the area (m2) that it is spread over. */
export const gustFlowKernel = (gas: Gas, columns: WallColumns, flow: Reduction): PieceKernel<{ list: PlaneList }> =>
  gas.kernel({ name: 'gust flow', parameters: { list: LIST } }, (slab, { list }) =>
    forSummedWalls(slab, list, columns, flow, (item, site, accumulate) => {
      const area = columns.inflow!.shape.get(item) * columns.areaPerVolume.get(item) * volumeAt(site);
      accumulate(0, area * inwardGust(columns, item));
      accumulate(1, area);
    }),
  );

/** Adds the gusts, less their mean, to the flow through a vent. */
export const gustFactorKernel = (gas: Gas, columns: WallColumns): PieceKernel<Arguments<typeof GUST_FACTOR>> =>
  gas.kernel({ name: 'gust factor', parameters: GUST_FACTOR }, (slab, { list, meanGust, inverseInflow }) =>
    forItems(slab, list, columns.cell, (item) => {
      const { shape, factor } = columns.inflow!;
      factor.set(item, shape.get(item) * (1 + (inwardGust(columns, item) - meanGust) * inverseInflow));
    }),
  );

/** Gives each face the outward velocity (m/s) of the face across its cell, carried on at a gradient. */
export const gradientKernel = (gas: Gas, columns: WallColumns): PieceKernel<Arguments<typeof GRADIENT>> =>
  gas.kernel({ name: 'velocity gradient', parameters: GRADIENT }, (slab, { list, level, gradient }) =>
    forItems(slab, list, columns.cell, (item, site: Site) => {
      const outward = columns.outward.get(item);
      const carried = gas.at(level).velocity.map((field, index) => {
        const axis = AXES[index];
        return (outward > 0 ? field.get(shifted(site, axis, -1)) : field.get(site)) + gradient * widthAt(site, axis);
      });
      columns.inflow!.factor.set(item, outward * byAxis(columns, item, carried));
    }),
  );

/** Adds to the velocity along a wall that its drag pulls the gas to. */
export const steeringKernel = (gas: Gas, columns: WallColumns): PieceKernel<Arguments<typeof STEERING>> =>
  gas.kernel({ name: 'steering', parameters: STEERING }, (slab, { list, strength, slant }) =>
    forItems(slab, list, columns.cell, (item) => {
      const drag = columns.drag.get(item);
      const entering = Math.max(columns.inflowVelocity.get(item), 0);
      columns.pull.forEach((pull, axis) => {
        const gust = columns.inflow?.gust[axis]?.get(item) ?? 0;
        const shape = columns.inflow?.shape.get(item) ?? 1;
        pull.set(item, shape * (pull.get(item) + drag * strength * gust) + drag * entering * slant[axis]);
      });
    }),
  );
