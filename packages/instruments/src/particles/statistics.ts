// Spatial statistics over the particles in a box.
import type { Box, Quantity, Region } from '@firemesh/case';
import { AXES, coordinateOf, type GridMesh } from '@firemesh/grid';
import type { Simulation, ParticleArray } from '@firemesh/solver';
import type { Reading } from '../sampling/board.ts';
import { axisOfStatistic, isExtreme, isLimited, signOf } from '../sampling/statistics.ts';
import type { Survey } from '../sampling/survey.ts';
import { particleValue } from './values.ts';

/** m: a particle this near to a box is in it, as one on a floor must be. */
const REACH = 1e-6;

const reaches = ({ lower, upper }: Box, mesh: GridMesh): boolean =>
  AXES.every((axis) => upper[axis] + REACH >= mesh.lower[axis] && lower[axis] - REACH <= coordinateOf(mesh, axis, mesh.shape.cells[axis]));

const holds = ({ lower, upper }: Box, { data: { position } }: ParticleArray, place: number): boolean =>
  AXES.every((axis) => position[axis][place] >= lower[axis] - REACH && position[axis][place] <= upper[axis] + REACH);

/** As in FDS, a SUM counts each computed particle once. Means and areas count all the real ones that it stands for. */
function weightOf({ statistic }: Region, { data: { weight, area } }: ParticleArray, place: number): number {
  if (statistic === 'SUM') return 1;
  return weight[place] * (statistic === 'MEAN' ? 1 : area[place]);
}

/** The partial result of one mesh, as `combine` takes it. */
function gather(simulation: Simulation, mesh: GridMesh, quantity: Quantity, region: Region): number[] {
  const { statistic, box } = region;
  const extreme = isExtreme(statistic);
  const sign = signOf(statistic);
  const axis = axisOfStatistic(statistic) ?? 0;
  const [lowest, highest] = isLimited(statistic) ? region.range : [-Infinity, Infinity];
  const partial = [extreme ? -Infinity : 0, 0];
  for (const kind of quantity.options.kinds!) {
    const array = simulation.particles!.arrayOf(mesh.index, kind);
    const valueOf = particleValue(simulation, array, quantity);
    for (let place = 0; place < array.count; place++) {
      if (!array.data.weight[place] || !holds(box, array, place)) continue;
      const value = valueOf(place);
      if (!(value >= lowest && value <= highest)) continue;
      if (!extreme) {
        partial[0] += value * weightOf(region, array, place);
        partial[1] += weightOf(region, array, place);
      } else if (sign * value > partial[0]) {
        partial[0] = sign * value;
        partial[1] = array.data.position[axis][place];
      }
    }
  }
  return partial;
}

export function particleStatistic(survey: Survey, quantity: Quantity, region: Region): Reading {
  const { simulation } = survey;
  const meshes = simulation.particles ? simulation.workspace.domain.meshes.filter((mesh) => reaches(region.box, mesh)) : [];
  return survey.statisticOver(meshes, region.statistic, (mesh) => gather(simulation, mesh, quantity, region));
}
