// Lists the faces at which rays enter and leave the gas of a mesh, row by row. For the leader, inside `prepare`.
import type { RadiationProbe } from '@firemesh/case';
import { type Field, type IndexField, pitchFor } from '@firemesh/engine';
import { AXES, coordinatesOf, type Faces, type GridMesh, type Side, sideKey } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import type { WallList } from '../../core/walls/lists.ts';
import { type AngleSet, LANES } from './angles.ts';
import { excessEmissivePower } from './emission.kernel.ts';
import { type Boundary, FACES, listOfSide, LISTS, PROBE_LIST } from './storage.kernel.ts';

export interface BoundaryRequest {
  readonly mesh: GridMesh;
  readonly faces: Faces;
  readonly walls: WallList;
  readonly probes: readonly (Omit<RadiationProbe, 'position'> & { readonly cell: number })[];
  readonly accumulators: number;
}

export interface PlannedBoundary {
  readonly boundary: Boundary;
  /** The port of each `sideKey` that has one. */
  readonly ports: ReadonlyMap<number, number>;
  /** The place of each probe among the faces. */
  readonly probes: readonly number[];
}

export function aimProbe(
  angles: AngleSet,
  values: (column: Field) => { [face: number]: number },
  face: number,
  { orientation, viewAngle }: Omit<RadiationProbe, 'position'>,
): void {
  const leastCosine = viewAngle === undefined ? 0 : angles.edgeOfView(orientation, viewAngle);
  // So scaled, a probe in uniform radiation reads it exactly, however it is turned and whatever it sees.
  const scale = Math.PI / (angles.projectedSolidAngle(orientation, leastCosine) || Infinity);
  values(FACES.leastCosine)[face] = scale * leastCosine;
  for (const axis of AXES) values(FACES.normal[axis])[face] = scale * orientation[axis];
}

const keyOf = ({ cell, axis, sign }: Side): number => sideKey(cell, axis, sign);

/** Numbers the faces by row, list and position. A face may be part wall and part seam, and then has one number. */
function numberFaces({ mesh: { shape }, faces, probes }: BoundaryRequest) {
  const [columns, rows, planes] = shape.cells;
  const sides = faces.walls.length + faces.seams.length;
  const numbers = new Int32Array(sides + probes.length);
  // Each key ends in its entry's number, so that a plain numeric sort will do.
  const keys = new Float64Array(numbers.length);
  let entries = 0;
  function enter(cell: number, list: number): void {
    const coordinates = coordinatesOf(shape, cell);
    keys[entries] = (((coordinates[1] + rows * coordinates[2]) * LISTS + list) * columns + coordinates[0]) * keys.length + entries;
    entries++;
  }
  for (const list of [faces.walls, faces.seams]) for (const { cell, axis, sign } of list) enter(cell, listOfSide(axis, sign));
  for (const { cell } of probes) enter(cell, PROBE_LIST);

  const starts = new Int32Array(LISTS * rows * planes + 1);
  const positions: number[] = [];
  let last = -1;
  for (const key of keys.sort()) {
    const order = Math.floor(key / entries);
    const entry = key - order * entries;
    if (order !== last || entry >= sides) {
      last = order;
      positions.push(last % columns);
      starts[Math.floor(last / columns) + 1]++;
    }
    numbers[entry] = positions.length - 1;
  }
  for (let list = 1; list < starts.length; list++) starts[list] += starts[list - 1];
  return { numbers, starts, positions };
}

/** The element of the wall list for each `sideKey`. */
function wallElements({ workspace: { arena } }: Gas, columns: WallColumns, walls: WallList): Map<number, number> {
  const cells = arena.view('i32', columns.cell.address(walls), walls.count);
  const axes = arena.view('i32', columns.axis.address(walls), walls.count);
  const outward = arena.view(columns.outward.element, columns.outward.address(walls), walls.count);
  const elements = new Map<number, number>();
  for (const { first, end } of walls.groups) {
    for (let wall = first; wall < end; wall++) elements.set(sideKey(cells[wall], AXES[axes[wall]], outward[wall] > 0 ? 1 : -1), wall);
  }
  return elements;
}

export function planBoundary(gas: Gas, columns: WallColumns, angles: AngleSet, request: BoundaryRequest): PlannedBoundary {
  const { model } = gas;
  const { arena } = gas.workspace;
  const { walls, seams } = request.faces;
  const { numbers, starts, positions } = numberFaces(request);
  const count = positions.length;
  const block = { base: arena.allocate('u8', FACES.bytes(request.accumulators) * pitchFor(count)), pitch: pitchFor(count) };
  const indices = (column: IndexField): Int32Array => arena.view('i32', column.address(block), count);
  const values = (column: Field): Float32Array => arena.view('f32', column.address(block), count);
  const wallOf = indices(FACES.wall).fill(-1);
  const portOf = indices(FACES.port);
  const emissivities = values(FACES.emissivity);
  const reflectivities = values(FACES.reflectivity);
  const exteriors = values(FACES.exterior);
  indices(FACES.position).set(positions);

  const ports = new Map<number, number>();
  function addPort(side: Side, face: number): void {
    if (portOf[face]) return;
    portOf[face] = ports.size + 1;
    ports.set(keyOf(side), portOf[face]);
  }
  const elements = wallElements(gas, columns, request.walls);
  const ambient = model.atmosphere.temperature;
  walls.forEach((wall, entry) => {
    const face = numbers[entry];
    const { kind, emissivity } = model.surfaces[wall.surface];
    wallOf[face] = elements.get(keyOf(wall)) ?? -1;
    if (kind === 'mirror') {
      addPort(wall, face);
    } else if (kind === 'open') {
      const exterior = model.vents[wall.vent]?.exteriorTemperature;
      if (exterior !== undefined) exteriors[face] = excessEmissivePower(exterior, ambient);
    } else {
      emissivities[face] = wall.fraction * emissivity;
      reflectivities[face] = wall.fraction * (1 - emissivity);
    }
  });
  seams.forEach((seam, entry) => addPort(seam, numbers[walls.length + entry]));

  const probes = request.probes.map(({ orientation, viewAngle }, entry) => {
    const face = numbers[walls.length + seams.length + entry];
    aimProbe(angles, values, face, { orientation, viewAngle });
    return face;
  });
  const boundary = {
    ...block,
    count,
    starts: arena.store('i32', starts),
    ports: ports.size + 1,
    portKeys: arena.store('i32', [-1, ...ports.keys()]),
    intensities: arena.allocate('f32', angles.bundles.length * (ports.size + 1) * LANES),
  };
  return { boundary, ports, probes };
}
