import { type Combination, depthScale, type GridMesh, meanVolume, Totals } from '@firemesh/grid';
import type { Budget } from '../budget.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { columnOf } from '../lists.ts';
import type { Walls } from '../walls/walls.ts';
import { setsTemperature } from './bounds.ts';
import type { Crossings } from './crossings.ts';
import { STOCK, stockKernel, stockKinds } from './stock.kernel.ts';

/** Takes the stock of the whole domain and all its integrals in one round of messages. */
export class Stocktaking {
  /** Where each part begins in a reading. The walls have two maxima: the lowest temperature with its sign turned, and the highest. */
  readonly columns: Readonly<Record<'budget' | 'crossings' | 'walls' | 'end', number>>;
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly kernel: PieceKernel;
  private readonly stock: Totals;
  private readonly sources: readonly { readonly totals: Totals; readonly first: number; readonly width: number }[];
  private readonly all: Totals;

  constructor(gas: Gas, walls: Walls, budget: Budget, crossings: Crossings) {
    const own = stockKinds(gas);
    const crossed = own.length + budget.width;
    this.gas = gas;
    this.walls = walls;
    this.kernel = stockKernel(gas);
    this.stock = new Totals(gas.workspace, own);
    this.columns = { budget: own.length, crossings: crossed, walls: crossed + gas.mixture.count, end: crossed + gas.mixture.count + 2 };
    this.sources = [
      { totals: this.stock, first: 0, width: own.length },
      { totals: budget.integrals, first: this.columns.budget, width: budget.width },
      { totals: crossings.integrals, first: crossed, width: gas.mixture.count },
    ];
    const kinds: Combination[] = [...own, ...Array(budget.width + gas.mixture.count).fill('sum'), 'maximum', 'maximum'];
    this.all = new Totals(gas.workspace, kinds);
  }

  /** In kg, J, K and Pa, with the columns of `STOCK` first. All threads of all ranks call it together, between steps. */
  read(): Float64Array {
    for (const piece of this.gas.workspace.pieces) {
      this.kernel(piece, this.stock.address(piece.mesh));
      for (let plane = piece.first; plane < piece.end; plane++) this.copyPlane(piece.mesh, plane);
    }
    this.readWalls();
    return this.all.combine().slice();
  }

  private copyPlane(mesh: GridMesh, plane: number): void {
    const row = this.all.rows(mesh).subarray(plane * this.columns.end, (plane + 1) * this.columns.end);
    const volume = meanVolume(mesh.shape) * depthScale(this.gas.model, mesh.index);
    for (const { totals, first, width } of this.sources) row.set(totals.rows(mesh).subarray(plane * width, (plane + 1) * width), first);
    for (let column = STOCK.enthalpy; column < this.columns.walls; column++) row[column] *= volume;
    row.fill(-Infinity, this.columns.walls);
  }

  private readWalls(): void {
    const { arena } = this.gas.workspace;
    for (const { piece, list, surface } of this.walls.solid) {
      if (!setsTemperature(surface)) continue;
      const starts = arena.view('i32', list.starts, piece.end + 1);
      const temperatures = columnOf(arena, list, this.walls.columns.temperature);
      const rows = this.all.rows(piece.mesh);
      const at = piece.first * this.columns.end + this.columns.walls;
      for (let wall = starts[piece.first]; wall < starts[piece.end]; wall++) {
        if (-temperatures[wall] > rows[at]) rows[at] = -temperatures[wall];
        if (temperatures[wall] > rows[at + 1]) rows[at + 1] = temperatures[wall];
      }
    }
  }
}
