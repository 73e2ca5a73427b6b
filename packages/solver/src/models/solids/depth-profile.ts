// What a conducting wall is made of, and the heat that it holds, by depth and in the units that FDS prints.
import {
  type Conduction,
  type Constituent,
  type DepthQuantityName,
  integralOf,
  interpolate,
  KILO,
  type Layer,
  type Quantity,
  ZERO_CELSIUS,
} from '@firemesh/case';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallGroup } from '../../core/walls/lists.ts';
import { elementOfRow } from './planning.ts';
import { type NodeState, readNodes } from './reading.ts';
import type { Solids } from './solids.ts';

/** The sum of a property over a node's materials, or over the one that is named. */
const over = ({ constituents }: NodeState, material: string | undefined, property: (each: Constituent) => number): number =>
  constituents.reduce((total, each) => total + (material === undefined || each.id === material ? property(each) : 0), 0);

const densityOf = (node: NodeState, material?: string): number => over(node, material, ({ density }) => density);

type Property = (node: NodeState, material?: string) => number;

const SOLID_PROPERTIES: Readonly<Record<Extract<DepthQuantityName, `SOLID ${string}`>, Property>> = {
  'SOLID DENSITY': densityOf,
  'SOLID MASS FRACTION': (node, material) => densityOf(node, material) / (densityOf(node) || 1),
  'SOLID CONDUCTIVITY': (node, material) =>
    over(node, material, ({ share, conductivity }) => (material === undefined ? share : 1) * interpolate(conductivity, node.temperature)),
  'SOLID SPECIFIC HEAT': (node, material) =>
    over(node, material, (each) => each.density * interpolate(each.specificHeat, node.temperature)) /
    (densityOf(node, material) || 1) /
    KILO,
  'SOLID ENTHALPY': (node, material) =>
    over(node, material, (each) => each.density * (each.enthalpyOffset + integralOf(each.specificHeat, node.temperature))) / KILO,
};

/** The layer of each node, from front to back. */
export const layersOfNodes = ({ layers }: Conduction): Layer[] => layers.flatMap((layer) => layer.cellWidths.map(() => layer));

/** A property's integral through the solid, for each square metre of the front. */
export const throughSolid = (nodes: readonly NodeState[], name: keyof typeof SOLID_PROPERTIES, material?: string): number =>
  nodes.reduce((total, node) => total + node.volume * SOLID_PROPERTIES[name](node, material), 0);

/** The rows of the state of a wall's solid. */
export const rowsBehind =
  ({ workspace }: Gas, solids: Solids, group: WallGroup, wall: number) =>
  (row: number): number =>
    workspace.arena.views.f64[elementOfRow(solids.addressOf(group), group, wall, row)];

/** None if the wall does not conduct. */
export function nodesBehind(gas: Gas, solids: Solids | undefined, group: WallGroup, wall: number): NodeState[] {
  const { thermal } = gas.model.surfaces[group.surface];
  if (!solids || thermal.kind !== 'conduction') return [];
  return readNodes(thermal, solids.reactive[group.surface]?.rows, rowsBehind(gas, solids, group, wall));
}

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
      const before = Math.max(face - 1, 0);
      const after = Math.min(face, nodes.length - 1);
      const share = nodes[before].width / (nodes[before].width + nodes[after].width) || 0;
      return values[before] + share * (values[after] - values[before]);
    });
  }
  return { centres, faces, at, onFaces, atSigned: (depth) => at(depth >= 0 ? depth : faces.at(-1)! + depth) };
}
