import { bandsOf, type GridMesh, type Workspace } from '@firemesh/grid';
import { type Address, addresses, NO_ADDRESS } from '@firemesh/kernel';
import type { Slab } from '../fields/store.ts';
import {
  accumulateBands,
  accumulateRow,
  accumulateTile,
  type Combination,
  joiningKernel,
  type RowUse,
  type StripWork,
} from './accumulate.kernel.ts';
import { Exchange } from './exchange.ts';
import type { Reducer } from './gathering.ts';

const countBands = ({ shape }: GridMesh): number => bandsOf(shape).count * shape.cells[2];

/** NaN wins in both. */
function fold(kinds: readonly Combination[], rows: Float64Array, into: Float64Array, at: number): void {
  for (let column = 0; column < kinds.length; column++) {
    const isSum = kinds[column] === 'sum';
    let value = isSum ? 0 : -Infinity;
    for (let index = column; index < rows.length; index += kinds.length) {
      value = isSum ? value + rows[index] : Math.max(value, rows[index]);
    }
    into[at + column] = value;
  }
}

/**
 * Sums and maxima over the domain whose bits do not depend on the threads or ranks. Kernels write a row of f64 values for each plane of
 * each mesh, and the rows are combined in the order of planes, then of meshes. A kernel that goes by bands makes a plane's row
 * from those of its bands, in their order. All threads construct it together.
 */
export class Reduction implements Reducer {
  readonly resource: string;
  readonly kinds: readonly Combination[];
  /** Over the whole domain, as it was last reduced. */
  readonly result: Float64Array;
  private readonly workspace: Workspace;
  /** By mesh, the address of its rows; and the address of that list, for kernels. */
  private readonly addresses: readonly Address[];
  private readonly table: Address;
  /** The same for the rows of bands, where the threads work on tiles. */
  private readonly bands: readonly Address[];
  private readonly tableOfBands: Address;
  private readonly planes: Float64Array[] = [];
  private readonly byMesh: Float64Array;
  private readonly own: Float64Array;
  private readonly meshesByRank: number[][];
  private alone?: Exchange;

  constructor(workspace: Workspace, name: string, kinds: readonly Combination[]) {
    const { arena, domain, team } = workspace;
    const width = kinds.length;
    this.workspace = workspace;
    this.resource = name;
    this.kinds = kinds;
    const plan = workspace.prepare(() => {
      const allocate = (rowsOf: (mesh: GridMesh) => number): Address[] =>
        domain.meshes.map((mesh) => (mesh.rank === team.rank ? arena.allocate('f64', width * rowsOf(mesh)) : NO_ADDRESS));
      const planes = allocate(({ shape }) => shape.cells[2]);
      const bands = workspace.isTiled ? allocate(countBands) : undefined;
      return {
        planes,
        bands,
        table: arena.store('i32', planes),
        tableOfBands: bands ? arena.store('i32', bands) : NO_ADDRESS,
        result: arena.allocate('f64', width),
      };
    });
    this.tableOfBands = plan.tableOfBands;
    this.bands = plan.bands ?? [];
    this.addresses = plan.planes;
    this.table = plan.table;
    for (const { index, shape } of workspace.meshes) this.planes[index] = arena.view('f64', plan.planes[index], width * shape.cells[2]);
    this.result = arena.view('f64', plan.result, width);
    this.byMesh = new Float64Array(width * domain.meshes.length);
    this.own = new Float64Array(width * workspace.meshes.length);
    this.meshesByRank = Array.from({ length: team.ranks }, () => []);
    for (const { index, rank } of domain.meshes) this.meshesByRank[rank].push(index);
  }

  /** Kernel code: runs `work` on a plane of the slab, and keeps what it accumulates in that plane's row. */
  accumulate(slab: Slab, plane: number, use: RowUse, work: StripWork): void {
    const { banding } = slab;
    if (banding?.band !== undefined) {
      const columns = accumulateTile(this, { address: addresses(this.tableOfBands).get(slab.mesh), plane, band: banding.band }, slab, work);
      const join = joiningKernel(this.workspace.compiler, this, { columns, use });
      const { count } = bandsOf(slab.shape);
      banding.joins.set(this.resource, ({ mesh: { index }, first, end }) =>
        join({ first, end, count, planes: this.addresses[index], bands: this.bands[index] }),
      );
      return;
    }
    const place = { address: addresses(this.table).get(slab.mesh), row: plane, use };
    if (banding) accumulateBands(this, place, slab, work);
    else accumulateRow(this, place, (accumulate) => work(accumulate, slab));
  }

  /** Where the rows of a mesh begin: plane k has its values from element k * width on. */
  address(mesh: GridMesh): Address {
    return this.addresses[mesh.index];
  }

  rows(mesh: GridMesh): Float64Array {
    return this.planes[mesh.index];
  }

  /** Sets the rows of this thread's planes to 0. */
  clear(): void {
    const width = this.kinds.length;
    for (const { mesh, first, end } of this.workspace.pieces) this.planes[mesh.index].fill(0, first * width, end * width);
  }

  /** The totals of one mesh of this rank, once its rows are written and a barrier is passed. */
  ofMesh(mesh: GridMesh): Float64Array {
    const totals = new Float64Array(this.kinds.length);
    fold(this.kinds, this.planes[mesh.index], totals, 0);
    return totals;
  }

  /** For code outside a schedule: waits for all threads and ranks, and gives each the result. */
  allReduce(): Float64Array {
    (this.alone ??= new Exchange(this.workspace, [], [this])).run();
    return this.result;
  }

  contribution(): Float64Array {
    const { meshes } = this.workspace;
    for (let position = 0; position < meshes.length; position++) {
      fold(this.kinds, this.planes[meshes[position].index], this.own, position * this.kinds.length);
    }
    return this.own;
  }

  lengthOf(rank: number): number {
    return this.kinds.length * this.meshesByRank[rank].length;
  }

  absorb(byRank: readonly Float64Array[]): void {
    const width = this.kinds.length;
    byRank.forEach((values, rank) =>
      this.meshesByRank[rank].forEach((mesh, position) => {
        for (let column = 0; column < width; column++) this.byMesh[mesh * width + column] = values[position * width + column];
      }),
    );
    fold(this.kinds, this.byMesh, this.result, 0);
  }
}
