// What radiation carries from step to step: each subset of the angles is renewed only in its turn.
import { arrayItem, ascending, type Block, cellNumber, gatheredItem, type StateItem } from '@firemesh/engine';
import type { GridMesh } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import { type AngleSet, LANES } from './angles.ts';
import { intensitiesOf } from './ports.ts';
import { cellCount } from './rounds.ts';
import { type Boundary, CELLS, FACES, LISTS } from './storage.kernel.ts';

/** By cell, and then by side, with a cell's probes last. */
function faceOrder({ workspace: { arena } }: Gas, { shape: { cells } }: GridMesh, faces: Boundary): Int32Array {
  const starts = arena.view('i32', faces.starts, LISTS * cells[1] * cells[2] + 1);
  const positions = arena.view('i32', FACES.position.address(faces), faces.count);
  const keys = new Float64Array(faces.count);
  for (let list = 0; list + 1 < starts.length; list++) {
    const row = Math.floor(list / LISTS);
    for (let face = starts[list]; face < starts[list + 1]; face++) keys[face] = LISTS * (positions[face] + cells[0] * row) + (list % LISTS);
  }
  return ascending(keys);
}

/** Each angle's intensity at the ports, which are in the order of cells and sides. */
function* portState(
  name: string,
  { workspace: { arena } }: Gas,
  angles: AngleSet,
  { index, shape }: GridMesh,
  faces: Boundary,
): Iterable<StateItem> {
  const keys = arena.view('i32', faces.portKeys, faces.ports).subarray(1);
  if (keys.length === 0) return;
  const order = ascending(Float64Array.from(keys, (key) => 6 * cellNumber(shape, Math.floor(key / 6)) + (key % 6)));
  const octants = 2 ** shape.axes.length;
  const perOctant = angles.bundles.length / octants;
  for (let octant = 0; octant < octants; octant++) {
    const firsts = [...Array(perOctant * LANES).keys()]
      .map((angle) => ({ bundle: octant + octants * (angle % perOctant), lane: Math.floor(angle / perOctant) }))
      .filter(({ bundle, lane }) => angles.bundles[bundle].angles[lane].solidAngle > 0)
      .map(({ bundle, lane }) => intensitiesOf(faces, bundle) / 4 + lane);
    const elements = new Int32Array(firsts.length * order.length).map(
      (_, entry) => firsts[Math.floor(entry / order.length)] + LANES * (1 + order[entry % order.length]),
    );
    yield gatheredItem(`${name}.portIntensity.${octant}`, index, arena.views.f32, elements);
  }
}

export function* fieldState(name: string, gas: Gas, angles: AngleSet, mesh: GridMesh, cells: Block, faces: Boundary): Iterable<StateItem> {
  const { arena } = gas.workspace;
  const order = faceOrder(gas, mesh, faces);
  for (const subset of angles.subsets.keys()) {
    const inCells = CELLS.intensity(subset).address(cells);
    const onFaces = FACES.flux(subset).address(faces);
    yield arrayItem(`${name}.cellIntensity.${subset}`, mesh.index, arena.view('f32', inCells, cellCount(mesh)));
    yield gatheredItem(`${name}.faceFlux.${subset}`, mesh.index, arena.view('f32', onFaces, faces.count), order);
  }
  yield* portState(name, gas, angles, mesh, faces);
}
