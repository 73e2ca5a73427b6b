import { gatherBytes, type Team } from '@firemesh/grid';

/** The raw readings of one moment. Each slot is written by one rank, and one gathering shows them all to every leader. */
export class Board {
  values = new Float64Array(0);
  private readonly team: Team;
  private readonly slotsByRank: number[][];
  private count = 0;

  constructor(team: Team) {
    this.team = team;
    this.slotsByRank = Array.from({ length: team.ranks }, () => []);
  }

  /** The first of `width` slots in a row. */
  reserve(rank: number, width = 1): number {
    for (let slot = 0; slot < width; slot++) this.slotsByRank[rank].push(this.count++);
    return this.count - width;
  }

  /** After the last reservation. */
  open(): void {
    this.values = new Float64Array(this.count);
  }

  /** For leaders. An `enclosure` rides along, and those of all ranks come back; either all ranks give one or none does. */
  share(enclosure?: readonly number[]): ArrayLike<number>[] {
    const { team, values, slotsByRank } = this;
    if (team.ranks === 1 || (this.count === 0 && !enclosure)) return [enclosure ?? []];
    const own = slotsByRank[team.rank];
    const message = new Float64Array(own.length + (enclosure?.length ?? 0));
    own.forEach((slot, place) => void (message[place] = values[slot]));
    message.set(enclosure ?? [], own.length);
    return gatherBytes(team, new Uint8Array(message.buffer)).map((received, rank) => {
      const numbers = new Float64Array(new Uint8Array(received).buffer);
      slotsByRank[rank].forEach((slot, place) => void (values[slot] = numbers[place]));
      return numbers.subarray(slotsByRank[rank].length);
    });
  }
}

/** A reading of the moment, valid on a leader once the board is shared. */
export type Reading = () => number;
