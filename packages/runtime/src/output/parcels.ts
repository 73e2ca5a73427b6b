// The way of frames from a rank's leader to the coordinator. The arrays of one step's samples are laid end to end as a parcel, which
// is sent in pieces as it is filled. The samples follow, with the places of their arrays in it.
import { piecesOf, type Series, type Values } from '@firemesh/grid';
import { type Replacer, replaceSeries, type Sample } from '@firemesh/instruments';
import type { StepReport } from '@firemesh/solver';
import { PIECE_BYTES, type Reporter } from '../threads/reporter.ts';
import type { Spool, SpooledPiece } from './spool.ts';

const TYPES = { Float64Array, Float32Array, Int32Array, Uint8Array };

/** What travels in place of a series. */
interface Place {
  readonly type: keyof typeof TYPES;
  /** Bytes from the start of the parcel. */
  readonly offset: number;
  readonly length: number;
}

const bytesOf = ({ buffer, byteOffset, byteLength }: Values): Uint8Array => new Uint8Array(buffer, byteOffset, byteLength);

/** The leader's end. */
export class Packer {
  private readonly reporter: Reporter;
  private readonly piece = new Uint8Array(PIECE_BYTES);
  /** Bytes of the parcel so far. */
  private size = 0;

  constructor(reporter: Reporter) {
    this.reporter = reporter;
  }

  readonly pack: Replacer = (series) => {
    const offset = this.size;
    let sort: Values | undefined;
    for (const values of piecesOf(series)) {
      sort = values;
      this.add(bytesOf(values));
    }
    const type = (sort ?? series.slice(0, 0)).constructor.name as Place['type'];
    return { type, offset, length: series.length } satisfies Place as never;
  };

  /** Every series of the samples must have been packed since the last call. */
  send(samples: readonly Sample[], step?: StepReport): void {
    const rest = this.piece.slice(0, this.size % PIECE_BYTES);
    this.size = 0;
    this.reporter.send({ kind: 'stepped', step, samples, rest }, [rest.buffer]);
  }

  private add(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const taken = bytes.subarray(done, done + PIECE_BYTES - (this.size % PIECE_BYTES));
      this.piece.set(taken, this.size % PIECE_BYTES);
      done += taken.length;
      this.size += taken.length;
      if (this.size % PIECE_BYTES > 0) continue;
      const full = this.piece.slice();
      this.reporter.send({ kind: 'piece', bytes: full }, [full.buffer]);
    }
  }
}

/** The coordinator's end. A parcel stays in the spool until the frames that read it are written. */
export class Parcels {
  private readonly spool: Spool;
  /** By rank. */
  private readonly arriving: SpooledPiece[][] = [];
  private opened: { readonly time: number; readonly pieces: readonly SpooledPiece[] }[] = [];

  constructor(spool: Spool) {
    this.spool = spool;
  }

  async add(rank: number, bytes: Uint8Array): Promise<void> {
    if (bytes.length) (this.arriving[rank] ??= []).push(await this.spool.keep(bytes));
  }

  /** Once the last of its bytes are added: the rank's samples, with series that read its parcel. */
  open(rank: number, samples: readonly Sample[]): Sample[] {
    const pieces = this.arriving[rank]?.splice(0) ?? [];
    const unpack = ((place: Place) => this.seriesAt(place, pieces)) as unknown as Replacer;
    const unpacked = samples.map((sample) => replaceSeries(sample, unpack));
    if (pieces.length) this.opened.push({ time: unpacked.find((sample, index) => sample !== samples[index])!.time, pieces });
    return unpacked;
  }

  /** Gives up the parcels of frames before a time (s). */
  release(before: number): void {
    for (const { time, pieces } of this.opened) if (time < before) for (const piece of pieces) this.spool.free(piece);
    this.opened = this.opened.filter(({ time }) => time >= before);
  }

  private seriesAt({ type, offset, length }: Place, pieces: readonly SpooledPiece[]): Series<Values> {
    const slice = (first: number, end: number): Values => {
      const values = new TYPES[type](end - first);
      const bytes = bytesOf(values);
      for (let done = 0; done < bytes.length;) {
        const position = offset + first * values.BYTES_PER_ELEMENT + done;
        const within = position % PIECE_BYTES;
        const part = bytes.subarray(done, done + PIECE_BYTES - within);
        this.spool.read(pieces[Math.floor(position / PIECE_BYTES)], within, part);
        done += part.length;
      }
      return values;
    };
    return { length, slice };
  }
}
