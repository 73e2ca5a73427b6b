// The eddy viscosity in the cells at those walls that do not leave it to WALE (FDS User's Guide, "Near-Wall Turbulence Model").
import type { NearWallModel } from '@firemesh/case';
import {
  forItemsOfPlane,
  LEVEL,
  LIST,
  type PieceKernel,
  type Place,
  type PlaneList,
  type Reduction,
  type Site,
  widthAt,
} from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { type Arguments, loop, REAL } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { centredVelocity } from '../gas/state.kernel.ts';
import { byAxis, type WallColumns } from '../walls/columns.kernel.ts';
import { smagorinsky, velocityGradient } from './closures.kernel.ts';
import { molecularViscosity, setViscosity } from './viscosity.kernel.ts';

/** The y+ over which Van Driest's damping fades. */
const DAMPING_DISTANCE = 26;

/** Smagorinsky's viscosity, with its length times 1 - exp(-y+/26). The friction velocity is that of the wall's drag. */
function vanDriest(gas: Gas, columns: WallColumns, level: GasState, item: Place, site: Site, molecular: number): number {
  const speed = Math.hypot(...AXES.map((axis) => (columns.axis.get(item) === axis ? 0 : centredVelocity(level, site, axis))));
  const frictionVelocity = Math.sqrt((columns.drag.get(item) * speed) / columns.areaPerVolume.get(item));
  const gaps = AXES.map((axis) => widthAt(site, axis) / 2);
  const distance = (byAxis(columns, item, gaps) * frictionVelocity * gas.density.get(site)) / molecular;
  return (1 - Math.exp(-distance / DAMPING_DISTANCE)) ** 2 * smagorinsky(gas, site, velocityGradient(gas, level, site, molecular));
}

const NEAR_WALL = { list: LIST, source: LEVEL, target: LEVEL, given: REAL };

/** Replaces what the bulk kernel has found. `given` is the kinematic viscosity (m2/s) if that is constant. */
export const nearWallKernel = (
  gas: Gas,
  columns: WallColumns,
  diffusionRate: Reduction,
  kind: NearWallModel['kind'],
): PieceKernel<Arguments<typeof NEAR_WALL>> =>
  gas.kernel({ name: 'viscosity near walls', parameters: NEAR_WALL }, (slab, { list, source, target, given }) => {
    const level = gas.at(source);
    loop(slab.first, slab.end, (plane) =>
      diffusionRate.accumulate(slab, plane, 'combine', (accumulate) =>
        forItemsOfPlane(slab, list, plane, columns.cell, (item, site) => {
          const molecular = molecularViscosity(gas, level, site);
          const kinematic = kind === 'constant' ? given : vanDriest(gas, columns, level, item, site, molecular);
          accumulate(0, setViscosity(gas, level, gas.at(target), site, molecular, kinematic));
        }),
      ),
    );
  });

/** CHECK_HT: the largest (q/rho)^(1/3) over the distance from a wall to its cell's centre (1/s). rho is the gas's at the wall. */
export const heatingRateKernel = (gas: Gas, columns: WallColumns, heatingRate: Reduction): PieceKernel<{ list: PlaneList }> =>
  gas.kernel({ name: 'heating rate', parameters: { list: LIST } }, (slab, { list }) =>
    loop(slab.first, slab.end, (plane) =>
      heatingRate.accumulate(slab, plane, 'combine', (accumulate) =>
        forItemsOfPlane(slab, list, plane, columns.cell, (item, site) => {
          const density = (gas.density.get(site) * gas.temperature.get(site)) / columns.temperature.get(item);
          accumulate(0, 2 * columns.areaPerVolume.get(item) * Math.cbrt(Math.abs(columns.convectiveFlux.get(item)) / density));
        }),
      ),
    ),
  );
