// What some quantities need beside the fields: where a cell lies in the user's mesh, and the numbers that change with each step.
import type { Axis } from '@firemesh/case';
import type { Site } from '@firemesh/engine';
import { AXES, coordinateOf, GHOSTS, type GridMesh, wholeOf } from '@firemesh/grid';
import { type Address, addresses, type Arena, offsetAddress, reals } from '@firemesh/kernel';
import { MODEL_QUANTITIES, type Simulation } from '@firemesh/solver';

/** The quantities of models that have a note of their own. */
const NOTED = [...MODEL_QUANTITIES.cells].flatMap(([name, { note }]) => (note ? [{ name, note }] : []));

/**
 * The f64 entries of a mesh's notes. `zones` holds an i32 address. From `centres` on, each cell or ghost number has a row of three
 * coordinates.
 */
const NOTE = { step: 0, offset: 1, zones: 4, ofModels: 5, centres: 5 + NOTED.length } as const;

/** A site that knows its place in its mesh, and the address of that mesh's notes. */
export interface Spot extends Site {
  readonly cell: readonly number[];
  readonly notes: Address;
}

export function storeNotes(arena: Arena, mesh: GridMesh, zoneMap = 0): Address {
  const rows = Array.from({ length: Math.max(...mesh.shape.cells) + 2 * GHOSTS }, (_, row) =>
    AXES.map((axis) => coordinateOf(mesh, axis, row - GHOSTS + 0.5)),
  );
  const notes = arena.store('f64', [0, ...wholeOf(mesh).offset, 0, ...NOTED.map(() => 0), ...rows.flat()]);
  arena.view('i32', offsetAddress(notes, 'f64', NOTE.zones), 1)[0] = zoneMap;
  return notes;
}

export function renewNotes(simulation: Simulation, notes: Address, step: number): void {
  const { f64 } = simulation.workspace.arena.views;
  f64[notes / 8 + NOTE.step] = step;
  NOTED.forEach(({ note }, place) => void (f64[notes / 8 + NOTE.ofModels + place] = note(simulation)));
}

/** s of flow time: the step that has led to this moment. */
export const stepAt = ({ notes }: Spot): number => reals('f64', notes).get(NOTE.step);

/** That of a model's quantity, or 0 if it has none. */
export function noteAt({ notes }: Spot, quantity: string): number {
  const place = NOTED.findIndex(({ name }) => name === quantity);
  return place < 0 ? 0 : reals('f64', notes).get(NOTE.ofModels + place);
}

export const zoneAt = ({ notes, index }: Spot): number => reals('f32', addresses(notes).get(2 * NOTE.zones)).get(index);

/** From 1, in the mesh that the user gave. */
export const cellNumberAt = ({ notes, cell }: Spot, axis: Axis): number => reals('f64', notes).get(NOTE.offset + axis) + cell[axis] + 1;

/** m */
export const centreAt = ({ notes, cell }: Spot, axis: Axis): number =>
  reals('f64', notes).get(NOTE.centres + 3 * (cell[axis] + GHOSTS) + axis);
