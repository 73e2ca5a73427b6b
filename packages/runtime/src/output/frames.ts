import type { Sample } from '@firemesh/instruments';
import type { Results } from '@firemesh/results';
import type { SampleJoiner } from '../partition/joiner.ts';
import { Parcels } from './parcels.ts';
import { Spool } from './spool.ts';

/** Takes the ranks' samples and the pieces of their frames to the result files. Each call must have settled before the next. */
export class FrameDesk {
  private readonly joiner: SampleJoiner;
  private readonly results: Results;
  private readonly spool: Spool;
  private readonly parcels: Parcels;

  constructor(folder: string, joiner: SampleJoiner, results: Results) {
    this.joiner = joiner;
    this.results = results;
    this.spool = new Spool(folder);
    this.parcels = new Parcels(this.spool);
  }

  addPiece(rank: number, bytes: Uint8Array): Promise<void> {
    return this.parcels.add(rank, bytes);
  }

  async addSamples(rank: number, samples: readonly Sample[]): Promise<void> {
    for (const sample of this.parcels.open(rank, samples)) await this.results.stream(this.joiner.join(sample));
    this.parcels.release(this.joiner.earliest());
  }

  close(): Promise<void> {
    return this.spool.close();
  }
}
