import type { GridMesh } from './domain.ts';
import { gatherBytes } from './gathering.ts';
import type { Workspace } from './workspace.ts';

export type Combination = 'sum' | 'maximum';

/** NaN wins in both. */
function fold(kinds: readonly Combination[], rows: Float64Array, into: Float64Array, at: number): void {
  for (let column = 0; column < kinds.length; column++) {
    const adding = kinds[column] === 'sum';
    let value = adding ? 0 : -Infinity;
    for (let index = column; index < rows.length; index += kinds.length) {
      value = adding ? value + rows[index] : Math.max(value, rows[index]);
    }
    into[at + column] = value;
  }
}

/**
 * Sums and maxima over the domain whose bits do not depend on the threads or ranks. Kernels write a row of f64 values for each plane of
 * each mesh, and the rows are combined in the order of planes, then of meshes. All threads construct it together.
 */
export class Totals {
  private readonly workspace: Workspace;
  private readonly kinds: readonly Combination[];
  private readonly addresses: readonly number[];
  private readonly planes: Float64Array[] = [];
  private readonly byMesh: Float64Array;
  private readonly result: Float64Array;
  private readonly own: Float64Array;
  private readonly meshesByRank: number[][];

  constructor(workspace: Workspace, kinds: readonly Combination[]) {
    const { arena, domain, team } = workspace;
    const width = kinds.length;
    const count = domain.meshes.length;
    this.workspace = workspace;
    this.kinds = kinds;
    const plan = workspace.prepare(() => ({
      planes: domain.meshes.map(({ rank, shape }) => (rank === team.rank ? arena.allocate('f64', width * shape.cells[2]) : 0)),
      byMesh: arena.allocate('f64', width * count),
      result: arena.allocate('f64', width),
    }));
    this.addresses = plan.planes;
    for (const { index, shape } of workspace.meshes) this.planes[index] = arena.view('f64', plan.planes[index], width * shape.cells[2]);
    this.byMesh = arena.view('f64', plan.byMesh, width * count);
    this.result = arena.view('f64', plan.result, width);
    this.own = new Float64Array(width * workspace.meshes.length);
    this.meshesByRank = Array.from({ length: team.ranks }, () => []);
    for (const { index, rank } of domain.meshes) this.meshesByRank[rank].push(index);
  }

  /** Where the rows of a mesh begin: plane k has its values from element k * width on. */
  address(mesh: GridMesh): number {
    return this.addresses[mesh.index];
  }

  rows(mesh: GridMesh): Float64Array {
    return this.planes[mesh.index];
  }

  /** The totals of one mesh of this rank, once its rows are written and a barrier is passed. */
  ofMesh(mesh: GridMesh): Float64Array {
    const totals = new Float64Array(this.kinds.length);
    fold(this.kinds, this.planes[mesh.index], totals, 0);
    return totals;
  }

  /** Waits for all threads and ranks, and gives each the totals. They stay valid until the next call. */
  combine(): Float64Array {
    const { team, meshes } = this.workspace;
    const width = this.kinds.length;
    team.barrier();
    if (team.thread === 0) {
      meshes.forEach(({ index }, position) => fold(this.kinds, this.planes[index], this.own, position * width));
      this.place(team.rank, this.own);
      if (team.ranks > 1) {
        gatherBytes(team, new Uint8Array(this.own.buffer)).forEach((received, rank) => {
          if (rank !== team.rank) this.place(rank, new Float64Array(Uint8Array.from(received).buffer));
        });
      }
      fold(this.kinds, this.byMesh, this.result, 0);
    }
    team.barrier();
    return this.result;
  }

  private place(rank: number, values: Float64Array): void {
    const width = this.kinds.length;
    this.meshesByRank[rank].forEach((mesh, position) => {
      for (let column = 0; column < width; column++) this.byMesh[mesh * width + column] = values[position * width + column];
    });
  }
}
