// What some quantities need beside the fields: where a cell lies in the user's mesh, and two numbers that change with each step.
import type { Axis } from '@firemesh/case';
import type { Site } from '@firemesh/engine';
import { AXES, coordinateOf, GHOSTS, type GridMesh, wholeOf } from '@firemesh/grid';
import { type Address, type Arena, integers, reals } from '@firemesh/kernel';

/**
 * The f64 entries of a mesh's notes. `zones` holds an i32 address. From `centres` on, each cell or ghost number has a row of three
 * coordinates.
 */
const NOTE = { step: 0, sourceCorrection: 1, offset: 2, zones: 5, centres: 6 } as const;

/** A site that knows its place in its mesh, and the address of that mesh's notes. */
export interface Spot extends Site {
  readonly cell: readonly number[];
  readonly notes: Address;
}

export function storeNotes(arena: Arena, mesh: GridMesh, zoneMap = 0): Address {
  const rows = Array.from({ length: Math.max(...mesh.shape.cells) + 2 * GHOSTS }, (_, row) =>
    AXES.map((axis) => coordinateOf(mesh, axis, row - GHOSTS + 0.5)),
  );
  const notes = arena.store('f64', [0, 1, ...wholeOf(mesh).offset, 0, ...rows.flat()]);
  arena.view('i32', notes + 8 * NOTE.zones, 1)[0] = zoneMap;
  return notes;
}

export function renewNotes(arena: Arena, notes: Address, step: number, sourceCorrection: number): void {
  arena.views.f64[notes / 8 + NOTE.step] = step;
  arena.views.f64[notes / 8 + NOTE.sourceCorrection] = sourceCorrection;
}

/** s of flow time: the step that has led to this moment. */
export const stepAt = ({ notes }: Spot): number => reals('f64', notes).get(NOTE.step);

export const sourceCorrectionAt = ({ notes }: Spot): number => reals('f64', notes).get(NOTE.sourceCorrection);

export const zoneAt = ({ notes, index }: Spot): number => reals('f32', integers(notes).get(2 * NOTE.zones)).get(index);

/** From 1, in the mesh that the user gave. */
export const cellNumberAt = ({ notes, cell }: Spot, axis: Axis): number => reals('f64', notes).get(NOTE.offset + axis) + cell[axis] + 1;

/** m */
export const centreAt = ({ notes, cell }: Spot, axis: Axis): number =>
  reals('f64', notes).get(NOTE.centres + 3 * (cell[axis] + GHOSTS) + axis);
