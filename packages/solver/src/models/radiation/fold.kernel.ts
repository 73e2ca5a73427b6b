import { BLOCK, elementAt, type Field, type FieldStore, LIST, OWN, type PassKernel, type Place } from '@firemesh/engine';
import { type Arguments, INTEGER, lanes, loop } from '@firemesh/kernel';
import { CELLS, FACES, firstFaceOf } from './storage.kernel.ts';

const RANGE = { first: INTEGER, end: INTEGER };

/** Some rows of a mesh, of so many cells each; the accumulator of a subset; and the spare ones. */
const FOLD = { cells: BLOCK, faces: LIST, rows: RANGE, rowLength: INTEGER, subset: INTEGER, spares: RANGE };
export type Fold = Arguments<typeof FOLD>;

/** Adds the spare accumulators, in their order, to that of a subset. */
export const foldKernel = (store: FieldStore): PassKernel<unknown, Fold> =>
  store.freeKernel(
    { name: 'radiation fold', parameters: FOLD, precision: 'single' },
    ({ cells, faces, rows, rowLength, subset, spares }) => {
      loop(spares.first, spares.end, (spare) => {
        const fold = (accumulator: (number: number) => Field, place: Place): void =>
          accumulator(subset).add(place, accumulator(spare).get(place));
        lanes(rows.first * rowLength, rows.end * rowLength, (cell) => fold(CELLS.intensity, elementAt(cells, cell, OWN)));
        lanes(firstFaceOf(faces, rows.first), firstFaceOf(faces, rows.end), (face) => fold(FACES.flux, elementAt(faces, face, OWN)));
      });
    },
  );
