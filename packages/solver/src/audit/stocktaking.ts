import { awaitResults, columnOf, type Combination, hostPass, itemsOf, Reduction, type Schedule } from '@firemesh/engine';
import { depthScale, type GridMesh, meanVolume } from '@firemesh/grid';
import type { Gas } from '../core/gas/gas.ts';
import type { Core } from '../core/model.ts';
import type { Walls } from '../core/walls/walls.ts';
import { setsTemperature } from './bounds.ts';
import { STOCK, stockKernel, stockKinds } from './stock.kernel.ts';

/** Takes the stock of the whole domain and all its integrals in one round of messages. */
export class Stocktaking {
  /** Where each part begins in a reading. The walls have two maxima: the lowest temperature with its sign turned, and the highest. */
  readonly columns: Readonly<Record<'budget' | 'crossings' | 'walls' | 'end', number>>;
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly sources: readonly { readonly totals: Reduction; readonly first: number; readonly width: number }[];
  private readonly all: Reduction;
  private readonly schedule: Schedule;

  constructor({ gas, walls, budget, crossings }: Core) {
    const own = stockKinds(gas);
    const crossed = own.length + budget.width;
    this.gas = gas;
    this.walls = walls;
    const stock = new Reduction(gas.workspace, 'stock', own);
    this.columns = { budget: own.length, crossings: crossed, walls: crossed + gas.mixture.count, end: crossed + gas.mixture.count + 2 };
    this.sources = [
      { totals: stock, first: 0, width: own.length },
      { totals: budget.integrals, first: this.columns.budget, width: budget.width },
      { totals: crossings.integrals, first: crossed, width: gas.mixture.count },
    ];
    const kinds: Combination[] = [...own, ...Array(budget.width + gas.mixture.count).fill('sum'), 'maximum', 'maximum'];
    this.all = new Reduction(gas.workspace, 'audit', kinds);
    const reads = [...this.sources.map(({ totals }) => totals), walls.columns.temperature];
    const passes = [
      gas.scheduler.overOwnCells(stockKernel(gas, stock), () => ({})),
      hostPass({ name: 'collect the accounts', division: 'planes', reads, writes: [this.all], run: () => this.collect() }),
      awaitResults(this.all),
    ];
    this.schedule = gas.scheduler.schedule('audit', passes, { isTimed: false });
  }

  /** In kg, J, K and Pa, with the columns of `STOCK` first. All threads of all ranks call it together, between steps. */
  read(): Float64Array {
    this.schedule.run();
    return this.all.result.slice();
  }

  private collect(): void {
    for (const { mesh, first, end } of this.gas.workspace.pieces) for (let plane = first; plane < end; plane++) this.copyPlane(mesh, plane);
    this.readWalls();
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
    for (const piece of this.walls.solid) {
      if (!setsTemperature(piece.surface)) continue;
      const [first, end] = itemsOf(arena, piece);
      const temperatures = columnOf(arena, piece.list, this.walls.columns.temperature);
      const rows = this.all.rows(piece.mesh);
      const at = piece.first * this.columns.end + this.columns.walls;
      for (let wall = first; wall < end; wall++) {
        if (-temperatures[wall] > rows[at]) rows[at] = -temperatures[wall];
        if (temperatures[wall] > rows[at + 1]) rows[at + 1] = temperatures[wall];
      }
    }
  }
}
