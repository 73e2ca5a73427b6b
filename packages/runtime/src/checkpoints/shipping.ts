// The way of the state between the threads and the coordinator.
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Numbers, SavedState, StateItem } from '@firemesh/engine';
import { PIECE, type Series } from '@firemesh/grid';
import { type Delivery, PIECE_BYTES, type Reporter } from '../threads/reporter.ts';
import { Waiter } from '../threads/waiter.ts';
import { type ArrayPlace, arrayTypeOf, type Contents, type SavedPiece } from './format.ts';

/** For a leader. It copies a piece only as it sends it, and the reporter holds it back while the disk lags, so memory stays bounded. */
export function sendState(parts: readonly Iterable<StateItem>[], rank: number, reporter: Reporter): void {
  let pieces: SavedPiece[] = [];
  let bytes: number = 0;
  const send = (): void => {
    reporter.send(
      { kind: 'state', pieces },
      pieces.map(({ values }) => values.buffer as ArrayBuffer),
    );
    pieces = [];
    bytes = 0;
  };
  for (const part of parts) {
    for (const { name, mesh, save, inPieces } of part) {
      if (mesh === undefined && rank > 0) continue;
      const series = inPieces?.() ?? save();
      const { length } = series;
      for (let first = 0; first === 0 || first < length; first += PIECE) {
        const values = series.slice(first, Math.min(first + PIECE, length));
        pieces.push({ name, mesh, values, first, length });
        // Other ranks wait for the end of an array that has come in several pieces.
        const endsLongArray = first > 0 && first + values.length === length;
        if ((bytes += values.byteLength) >= PIECE_BYTES || endsLongArray) send();
      }
    }
  }
  if (pieces.length) send();
}

/** What a rank is told of a checkpoint: the arrays of the whole run, and where those of its meshes lie. It is plain data. */
export type SavedShare = Pick<Contents, 'arrays' | 'places'>;

export const shareOf = ({ arrays, places }: SavedShare, assignment: readonly number[], rank: number): SavedShare => ({
  arrays,
  places: places.filter(({ mesh }) => assignment[mesh] === rank),
});

/** How a leader gets bytes of the checkpoint: its main thread answers on the port, and then counts the answer in the signal. */
export interface Tap {
  readonly port: MessagePort;
  readonly answers: Int32Array;
}

function seriesAt(place: ArrayPlace, { port, answers }: Tap): Series<Numbers> {
  const Type = arrayTypeOf(place);
  const waiter = new Waiter(false);
  const slice = (first: number, end: number): Numbers => {
    const values = new Type(end - first);
    const bytes = new Uint8Array(values.buffer);
    for (let done = 0; done < bytes.length; done += PIECE_BYTES) {
      const seen = Atomics.load(answers, 0);
      const position = place.position + first * Type.BYTES_PER_ELEMENT + done;
      port.postMessage({
        report: { kind: 'wanted', position, bytes: Math.min(bytes.length - done, PIECE_BYTES) },
        weight: 0,
      } satisfies Delivery);
      waiter.waitWhile(answers, 0, seen);
      bytes.set(receiveMessageOnPort(port)!.message, done);
    }
    return values;
  };
  return { length: place.bytes / Type.BYTES_PER_ELEMENT, slice };
}

/** Only a leader has a tap, and the places. */
export function savedStateOf({ arrays, places, tap }: SavedShare & { readonly tap?: Tap }): SavedState {
  const ofRun = new Map(arrays.map(({ name, values }) => [name, values]));
  const ofMeshes = new Map(places.map((place) => [`${place.name} ${place.mesh}`, place]));
  return (name, mesh, isOptional) => {
    const place = ofMeshes.get(`${name} ${mesh}`);
    const values = mesh === undefined ? ofRun.get(name) : place && seriesAt(place, tap!);
    if (!values && !isOptional) throw new Error(`The checkpoint lacks ${name}${mesh === undefined ? '' : ` on mesh ${mesh + 1}`}`);
    return values;
  };
}
