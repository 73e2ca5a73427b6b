// The nodes of a conducting surface, per square metre of its front.
import { type Conduction, interpolate, type Layer } from '@firemesh/case';
import { type Address, type Arena, NO_ADDRESS } from '@firemesh/kernel';

/** The columns of a node's row: f64 values, but for `properties`, the i32 address of its layer's table. */
export const NODE = {
  halfWidth: 0,
  volume: 1,
  backArea: 2,
  properties: 3,
  /** At the initial temperature. `resistance` is from the centre to a face, and `conductance` to the next centre. */
  conductivity: 4,
  heatCapacity: 5,
  resistance: 6,
  conductance: 7,
  /** W that arise in it. */
  source: 8,
} as const;
export const NODE_WIDTH = 9;

/** Tables of conductivity and heat capacity have a row for each whole degree Celsius, where users put the corners of their ramps. */
export const PROPERTY_START = 0.15;
export const PROPERTY_ROWS = 3000;

export const varies = ({ layers }: Conduction): boolean =>
  layers.some((layer) => [layer.conductivity, layer.heatCapacity].some(({ values }) => values.some((value) => value !== values[0])));

export interface NodeTable {
  readonly count: number;
  /** The address of their rows. */
  readonly table: Address;
  /** The rows of a wall's state, which begin with the temperatures of the nodes (K); and those of the front and the back. */
  readonly initialValues: readonly number[];
  readonly initialFaces: readonly [number, number];
  /** 1/s: the largest sum of a node's conductances over its heat capacity. */
  readonly stiffness: number;
}

/** W/(m2 K): a strong exposure, for the stiffness of the outer nodes. */
const STRONG_EXPOSURE = 100;

function propertyTable({ conductivity, heatCapacity }: Layer): Float64Array {
  return new Float64Array(2 * PROPERTY_ROWS).map((_, entry) =>
    interpolate(entry % 2 ? heatCapacity : conductivity, PROPERTY_START + (entry >> 1)),
  );
}

/** For each node: the area of its back face and its volume (m), for each square metre of the front. */
function measureNodes(solid: Conduction): { backArea: number; volume: number }[] {
  const power = { flat: 0, cylinder: 1, bore: 1, sphere: 2 }[solid.shape];
  const thickness = solid.layers.reduce((total, layer) => total + layer.thickness, 0);
  // The radius of the front, by which all radii are scaled. It is negative in a bore, where they grow with the depth.
  const outer = solid.shape === 'bore' ? -solid.innerRadius : solid.innerRadius + thickness;
  let inner = 1;
  return solid.layers
    .flatMap(({ cellWidths }) => cellWidths)
    .map((width) => {
      const radius = inner;
      inner = Math.max(radius - width / outer, 0);
      return { backArea: inner ** power, volume: (outer * (radius ** (power + 1) - inner ** (power + 1))) / (power + 1) };
    });
}

export const volumesOfNodes = (solid: Conduction): number[] => measureNodes(solid).map(({ volume }) => volume);

export function createNodes(arena: Arena, solid: Conduction): NodeTable {
  const thickness = solid.layers.reduce((total, layer) => total + layer.thickness, 0);
  const measures = measureNodes(solid);
  const initialAt = (depth: number, layer: Layer): number =>
    solid.initialProfile ? interpolate(solid.initialProfile, depth) : layer.initialTemperature;
  const initialTemperatures: number[] = [];
  const rows: number[][] = [];
  const addresses: Address[] = [];
  let depth = 0;
  for (const layer of solid.layers) {
    const properties = varies(solid) ? arena.store('f64', propertyTable(layer)) : NO_ADDRESS;
    const conductivity = interpolate(layer.conductivity, layer.initialTemperature);
    const heatCapacity = interpolate(layer.heatCapacity, layer.initialTemperature);
    for (const width of layer.cellWidths) {
      const { volume, backArea } = measures[rows.length];
      rows.push([width / 2, volume, backArea, 0, conductivity, heatCapacity, width / 2 / conductivity, 0, volume * layer.heatSource]);
      initialTemperatures.push(initialAt(depth + width / 2, layer));
      addresses.push(properties);
      depth += width;
    }
  }
  rows.slice(0, -1).forEach((row, node) => {
    row[NODE.conductance] = row[NODE.backArea] / (row[NODE.resistance] + rows[node + 1][NODE.resistance]);
  });
  const table = arena.store('f64', rows.flat());
  const words = arena.view('i32', table, 2 * rows.length * NODE_WIDTH);
  for (const [node, address] of addresses.entries()) words[2 * (node * NODE_WIDTH + NODE.properties)] = address;
  return {
    count: rows.length,
    table,
    initialValues: initialTemperatures,
    initialFaces: [initialAt(0, solid.layers[0]), initialAt(thickness, solid.layers.at(-1)!)],
    stiffness: Math.max(
      ...rows.map(
        (row, node) =>
          (row[NODE.conductance] + (rows[node - 1]?.[NODE.conductance] ?? STRONG_EXPOSURE)) / (row[NODE.volume] * row[NODE.heatCapacity]),
      ),
    ),
  };
}
