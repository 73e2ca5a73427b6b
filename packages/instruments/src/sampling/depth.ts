// Temperatures and properties inside a conducting wall.
import { type DepthQuantityName, interpolate, type Quantity } from '@firemesh/case';
import { type NodeState, readNodes, type Simulation, type WallGroup } from '@firemesh/solver';
import { SOLID_PROPERTIES } from '../quantities/solids.ts';
import { ZERO_CELSIUS } from '../units.ts';
import type { WallMap } from './wall-map.ts';

export interface DepthProfile {
  /** m from the front: the centre of each cell, and the faces between cells with the front and back. */
  readonly centres: readonly number[];
  readonly faces: readonly number[];
  /** The temperature is interpolated; any other value is that of the cell, and on a face of the deeper one. */
  at(depth: number): number;
  /** On each of `faces`, interpolated between the cells' centres. */
  onFaces(): number[];
  /** As `at`, but a negative depth is from the back. */
  atSigned(depth: number): number;
}

/** The rows of the state of a wall's solid. */
export const rowsOf =
  ({ workspace, solids }: Simulation, group: WallGroup, wall: number) =>
  (row: number): number =>
    workspace.arena.views.f64[solids!.addressOf(group) / 8 + wall - group.first + row * (group.end - group.first)];

/** None if the wall does not conduct. */
export function nodesOf(simulation: Simulation, group: WallGroup, wall: number): NodeState[] {
  const { thermal } = simulation.model.surfaces[group.surface];
  return thermal.kind === 'conduction'
    ? readNodes(thermal, simulation.solids?.reactive[group.surface]?.rows, rowsOf(simulation, group, wall))
    : [];
}

/** With the cells that the wall has at the call; undefined if it does not conduct. */
export function depthProfile(simulation: Simulation, map: WallMap, wall: number, quantity: Quantity): DepthProfile | undefined {
  const { columns } = simulation.walls;
  const faceTemperature = (isBack: boolean): number =>
    map.read(isBack ? simulation.solids!.columns.backTemperature : columns.temperature, wall);
  return profileThrough(nodesOf(simulation, map.groupOf(wall), wall), faceTemperature, quantity);
}

/** Reads one depth again and again. The cells of a solid that does not react stay where they are, and are found once. */
export function depthReader(simulation: Simulation, map: WallMap, wall: number, quantity: Quantity, depth: number): () => number {
  const find = (): DepthProfile | undefined => depthProfile(simulation, map, wall, quantity);
  const fixed = simulation.solids?.reactive[map.groupOf(wall).surface] ? undefined : find();
  return () => (fixed ?? find())?.atSigned(depth) ?? NaN;
}

/** From the nodes of a solid, if it has any, and the temperatures of its front and back. */
export function profileThrough(
  nodes: readonly NodeState[],
  faceTemperature: (isBack: boolean) => number,
  quantity: Quantity,
): DepthProfile | undefined {
  if (nodes.length === 0) return undefined;
  const faces = [0];
  for (const { width } of nodes) faces.push(faces.at(-1)! + width);
  const centres = faces.slice(1).map((face, cell) => (faces[cell] + face) / 2);
  const name = quantity.name as DepthQuantityName;
  const points = [0, ...centres, faces.at(-1)!];
  const temperatureOf = (point: number): number => nodes[point - 1]?.temperature ?? faceTemperature(point > 0);
  function at(depth: number): number {
    if (name === 'INSIDE WALL TEMPERATURE') {
      const before =
        depth > 0
          ? Math.min(
              points.findLastIndex((point) => point <= depth),
              nodes.length,
            )
          : 0;
      const values = [temperatureOf(before), temperatureOf(before + 1)];
      return (
        (depth > 0 && depth >= points.at(-1)! ? values[1] : interpolate({ arguments: points.slice(before, before + 2), values }, depth)) -
        ZERO_CELSIUS
      );
    }
    const cell = Math.min(
      Math.max(
        faces.findLastIndex((face) => face <= depth * (1 + 1e-12)),
        0,
      ),
      centres.length - 1,
    );
    return name === 'INSIDE WALL DEPTH' ? centres[cell] : SOLID_PROPERTIES[name](nodes[cell], quantity.options.material);
  }
  function onFaces(): number[] {
    if (name === 'INSIDE WALL TEMPERATURE') return faces.map(at);
    const values = centres.map(at);
    return faces.map((_, face) => {
      const [before, after] = [Math.max(face - 1, 0), Math.min(face, nodes.length - 1)];
      const share = nodes[before].width / (nodes[before].width + nodes[after].width) || 0;
      return values[before] + share * (values[after] - values[before]);
    });
  }
  return { centres, faces, at, onFaces, atSigned: (depth) => at(depth >= 0 ? depth : faces.at(-1)! + depth) };
}
