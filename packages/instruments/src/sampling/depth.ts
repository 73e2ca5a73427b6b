// Temperatures inside a conducting wall.
import type { Table } from '@firemesh/case';
import type { Simulation } from '@firemesh/solver';
import { ZERO_CELSIUS } from '../units.ts';
import type { WallMap } from './wall-map.ts';

export interface DepthProfile extends Table {
  /** m from the front: the front face, the centre of each cell, and the back face. `values` holds their temperatures (C). */
  readonly arguments: readonly number[];
  /** The same of the faces between cells, with the front and back. */
  readonly faces: readonly number[];
}

/** A function that gives a wall's profile as it stands; undefined if the wall does not conduct. */
export function depthReader({ gas, walls: { columns } }: Simulation, map: WallMap, wall: number): (() => DepthProfile) | undefined {
  const group = map.groupOf(wall);
  const { thermal } = gas.model.surfaces[group.surface];
  if (thermal.kind !== 'conduction') return undefined;
  const faces = [0];
  for (const width of thermal.layers.flatMap(({ cellWidths }) => cellWidths)) faces.push(faces.at(-1)! + width);
  const depths = [0, ...faces.slice(1).map((face, cell) => (faces[cell] + face) / 2), faces.at(-1)!];
  const values = depths.map(() => 0);
  const [first, stride, last] = [group.nodes / 8 + wall - group.first, group.end - group.first, depths.length - 1];
  return () => {
    const { f64 } = gas.workspace.arena.views;
    values[0] = map.read(columns.temperature, wall) - ZERO_CELSIUS;
    for (let point = 1; point < last; point++) values[point] = f64[first + (point - 1) * stride] - ZERO_CELSIUS;
    values[last] = map.read(columns.backTemperature, wall) - ZERO_CELSIUS;
    return { arguments: depths, values, faces };
  };
}
