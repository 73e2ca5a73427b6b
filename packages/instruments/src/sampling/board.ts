import { Exchange, type Reducer } from '@firemesh/engine';
import { gatherBytes, type Team, type Workspace } from '@firemesh/grid';

/** The raw readings of one moment. Each slot is written by one rank, and one gathering shows them all to every leader. */
export class Board implements Reducer {
  readonly resource = 'readings';
  values = new Float64Array(0);
  private readonly workspace: Workspace;
  private readonly team: Team;
  private readonly slotsByRank: number[][];
  private count = 0;
  private round?: Exchange;

  constructor(workspace: Workspace) {
    const { team } = workspace;
    this.workspace = workspace;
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
    this.round = new Exchange(this.workspace, [], [this]);
  }

  /** For leaders. An `enclosure` rides along, and those of all ranks come back; either all ranks give one or none does. */
  share(enclosure?: readonly number[]): ArrayLike<number>[] {
    const { team, slotsByRank } = this;
    if (team.ranks === 1 || (this.count === 0 && !enclosure)) return [enclosure ?? []];
    if (!enclosure) {
      this.round!.send();
      this.round!.receive();
      return slotsByRank.map(() => []);
    }
    const own = this.contribution();
    const message = new Float64Array(own.length + enclosure.length);
    message.set(own);
    message.set(enclosure, own.length);
    const received = gatherBytes(team, new Uint8Array(message.buffer)).map((bytes) => new Float64Array(new Uint8Array(bytes).buffer));
    this.absorb(received);
    return received.map((numbers, rank) => numbers.subarray(slotsByRank[rank].length));
  }

  contribution(): Float64Array {
    return Float64Array.from(this.slotsByRank[this.team.rank], (slot) => this.values[slot]);
  }

  lengthOf(rank: number): number {
    return this.slotsByRank[rank].length;
  }

  absorb(byRank: readonly Float64Array[]): void {
    this.slotsByRank.forEach((slots, rank) => slots.forEach((slot, place) => void (this.values[slot] = byRank[rank][place])));
  }
}

/** A reading of the moment, valid on a leader once the board is shared. */
export type Reading = () => number;
