import type { Workspace } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Reducer } from './gathering.ts';

/**
 * A small array for each mesh, of which every rank keeps a copy. The rank of a mesh writes it, and an `Exchange` that takes this among
 * its reducers copies it to all others.
 */
export class SharedArrays implements Reducer {
  readonly resource: string;
  private readonly rank: number;
  /** By rank, those of its meshes. */
  private readonly arrays: readonly Uint8Array[][];
  private readonly own: Float64Array;

  /** `arrayOf` gives this rank's copy for any mesh of the domain. */
  constructor({ team, domain, arena }: Workspace, name: string, arrayOf: (mesh: number) => { address: Address; bytes: number }) {
    this.resource = name;
    this.rank = team.rank;
    this.arrays = Array.from({ length: team.ranks }, () => []);
    for (const { index, rank } of team.ranks > 1 ? domain.meshes : []) {
      const { address, bytes } = arrayOf(index);
      if (bytes > 0) this.arrays[rank].push(arena.view('u8', address, bytes));
    }
    this.own = new Float64Array(this.lengthOf(team.rank));
  }

  contribution(): Float64Array {
    const bytes = new Uint8Array(this.own.buffer);
    let offset = 0;
    for (const array of this.arrays[this.rank]) {
      bytes.set(array, offset);
      offset += array.length;
    }
    return this.own;
  }

  lengthOf(rank: number): number {
    return Math.ceil(this.arrays[rank].reduce((bytes, { length }) => bytes + length, 0) / 8);
  }

  absorb(byRank: readonly Float64Array[]): void {
    byRank.forEach(({ buffer, byteOffset }, rank) => {
      if (rank === this.rank) return;
      let offset = byteOffset;
      for (const array of this.arrays[rank]) {
        array.set(new Uint8Array(buffer, offset, array.length));
        offset += array.length;
      }
    });
  }
}
