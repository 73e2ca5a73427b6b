// The way of the state between the threads and the coordinator.
import type { SavedState, StateItem } from '@firemesh/engine';
import type { Reporter } from '../threads/reporter.ts';
import type { SavedArray } from './format.ts';

/** Small arrays travel together, up to about this many bytes. */
const BATCH_BYTES = 1 << 20;

/** For a leader. It copies an item only as it sends it, and the reporter holds it back while the disk lags, so memory stays bounded. */
export function sendState(parts: readonly Iterable<StateItem>[], rank: number, reporter: Reporter): void {
  let arrays: SavedArray[] = [];
  let bytes: number = 0;
  const send = (): void => {
    reporter.send(
      { kind: 'state', arrays },
      arrays.map(({ values }) => values.buffer as ArrayBuffer),
    );
    arrays = [];
    bytes = 0;
  };
  for (const part of parts) {
    for (const { name, mesh, save } of part) {
      if (mesh === undefined && rank > 0) continue;
      const values = save();
      arrays.push({ name, mesh, values });
      if ((bytes += values.byteLength) >= BATCH_BYTES) send();
    }
  }
  if (arrays.length) send();
}

/** Copies of the arrays that every thread needs. */
export const commonArrays = (arrays: readonly SavedArray[]): SavedArray[] =>
  arrays.filter(({ mesh }) => mesh === undefined).map(({ name, values }) => ({ name, values: values.slice() }));

/** Empties the list into one for each rank. */
export function shareOut(arrays: SavedArray[], assignment: readonly number[], ranks: number): SavedArray[][] {
  const common = commonArrays(arrays);
  const parts = Array.from({ length: ranks }, () => [...common]);
  for (const array of arrays.splice(0)) if (array.mesh !== undefined) parts[assignment[array.mesh]].push(array);
  return parts;
}

/** Empties the list, and hands out each array once, so that its memory is free when it has been loaded. */
export function savedStateOf(arrays: SavedArray[]): SavedState {
  const byKey = new Map(arrays.splice(0).map(({ name, mesh, values }) => [`${name} ${mesh}`, values]));
  return (name, mesh, isOptional) => {
    const values = byKey.get(`${name} ${mesh}`);
    if (!values && !isOptional) throw new Error(`The checkpoint lacks ${name}${mesh === undefined ? '' : ` on mesh ${mesh + 1}`}`);
    byKey.delete(`${name} ${mesh}`);
    return values;
  };
}
