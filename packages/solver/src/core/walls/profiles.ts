// The fixed profiles of the flow through a surface (FDS User's Guide, "Special Flow Profiles"). The leader plans them, inside `prepare`.
import { type Axis, type Case, type FlowProfile, interpolate, type Vector, type Vent } from '@firemesh/case';
import { fillColumn } from '@firemesh/engine';
import {
  areaOf,
  coordinateOf,
  coordinatesOf,
  forEachCell,
  type GridMesh,
  type Sign,
  type Snapped,
  vector,
  type Wall,
  wholeOf,
} from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';
import type { InflowColumns } from './columns.kernel.ts';
import type { WallList } from './lists.ts';

/** The centre (m) of a cell's face. */
function faceCentre(mesh: GridMesh, cell: Vector, normal: Axis, sign: Sign): Vector {
  const { whole, offset } = wholeOf(mesh);
  return vector((axis) => coordinateOf(whole, axis, offset[axis] + cell[axis] + 0.5 + (axis === normal ? sign / 2 : 0)));
}

/** Of the profiles that fall to nothing on a vent's rim. `along` has the axes of the vent's plane that are in use. */
function rimmedFactor(thickness: number | undefined, { box, circle }: Vent, along: readonly Axis[], point: Vector): number {
  if (circle) {
    const depth = 1 - Math.hypot(...along.map((axis) => point[axis] - circle.centre[axis])) / circle.radius;
    return depth >= (thickness ?? 1) ? 1 : Math.max(1 - (1 - depth / (thickness ?? 1)) ** 2, 0);
  }
  return along.reduce((factor: number, axis) => {
    const share = (point[axis] - box.lower[axis]) / (box.upper[axis] - box.lower[axis]);
    return factor * Math.max(4 * share * (1 - share), 0);
  }, 1);
}

function factorAt(model: Case, profile: FlowProfile | undefined, vent: Vent | undefined, along: readonly Axis[], point: Vector): number {
  switch (profile?.kind) {
    case 'parabolic':
    case 'boundaryLayer':
      return vent ? rimmedFactor(profile.kind === 'parabolic' ? undefined : profile.thickness, vent, along, point) : 1;
    case 'atmospheric': {
      const height = point[2] - model.atmosphere.groundLevel;
      return height > 0 ? (height / profile.height) ** profile.exponent : 0;
    }
    case 'tables':
      return along.reduce(
        (factor: number, axis) => factor * (profile.tables[axis] ? interpolate(profile.tables[axis], point[axis]) : 1),
        1,
      );
    default:
      return 1;
  }
}

/** The mean of a vent's parabola over its faces on the user's meshes. A volume flow is divided by it, and so is met on any grid. */
function meanFactor({ model, workspace: { domain } }: Gas, snapped: Snapped, index: number): number {
  let area = 0;
  let flow = 0;
  for (const mesh of (domain.cutFrom?.whole ?? domain).meshes) {
    for (const { vent, axis, lower, upper } of (snapped.whole ?? snapped).patches[mesh.index]) {
      if (vent !== index) continue;
      const along = mesh.shape.axes.filter((other) => other !== axis);
      const end = vector((other) => upper[other] + Number(other === axis));
      forEachCell(mesh.shape, lower, end, (_, ...cell) => {
        const factor = rimmedFactor(undefined, model.vents[index], along, faceCentre(mesh, cell, axis, -1));
        const size = factor > 0 ? areaOf(mesh.shape, cell, axis, -1) : 0;
        [area, flow] = [area + size, flow + size * factor];
      });
    }
  }
  return flow / area || 1;
}

/** `walls` are those of the list, in its order. */
export function planProfiles(
  gas: Gas,
  columns: InflowColumns,
  snapped: Snapped,
  mesh: GridMesh,
  list: WallList,
  walls: readonly Wall[],
): void {
  const { model, workspace } = gas;
  const centreOf = ({ cell, axis, sign }: Wall): Vector => faceCentre(mesh, coordinatesOf(mesh.shape, cell), axis, sign);
  const means: number[] = [];
  const shapeOf = (wall: Wall): number => {
    const { profile, flow } = model.surfaces[wall.surface];
    if (!profile) return 1;
    const along = mesh.shape.axes.filter((axis) => axis !== wall.axis);
    const metered = profile.kind === 'parabolic' && flow.kind === 'volumeFlow' && wall.vent >= 0;
    const mean = metered ? (means[wall.vent] ??= meanFactor(gas, snapped, wall.vent)) : 1;
    return factorAt(model, profile, model.vents[wall.vent], along, centreOf(wall)) / mean;
  };
  for (const column of [columns.shape, columns.factor]) fillColumn(workspace.arena, list, column, walls, shapeOf);
  for (const { vent, first, end } of list.groups) {
    if (vent === undefined || !model.vents[vent].inflow?.eddies) continue;
    const { lower } = model.vents[vent].box;
    columns.centre.forEach((column, axis) =>
      fillColumn(workspace.arena, list, column, walls.slice(first, end), (wall) => centreOf(wall)[axis] - lower[axis], first),
    );
  }
}
