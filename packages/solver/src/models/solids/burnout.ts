import { columnOf, hostPass, kernelPass, type Passes, type Segment, SegmentedReduction } from '@firemesh/engine';
import { coordinatesOf, volumeOf } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { Core } from '../../core/model.ts';
import type { WallPlan } from '../../core/walls/planning.ts';
import {
  DRAW,
  DRAW_KINDS,
  drawKernel,
  type DrawKernel,
  type FreshSolid,
  givesGas,
  limitKernel,
  type LimitKernel,
} from './burnout.kernel.ts';
import type { ConductionColumns } from './fields.ts';
import { type Draw, FuelAccount, LUMPS } from './fuel-account.ts';
import { type GroupShare, SHARES_OF_GROUPS } from './group-shares.ts';

/** The walls of obstructions that burn away. Their draws are summed for each lump, booked in its account, and limited by what it has. */
export class Burnout {
  readonly account: FuelAccount;
  private readonly gas: Gas;
  private readonly columns: ConductionColumns;
  /** Its keys are the lumps, and it has a row for each wall that draws on one. */
  private readonly draws: SegmentedReduction;
  /** By surface. */
  private readonly drawing: readonly DrawKernel[];
  private readonly limiting: readonly LimitKernel[];
  /** For the leader, while the walls are listed: the segments of the meshes so far, and the number of their rows. */
  private planned: Segment[] = [];
  private plannedRows = 0;
  /** The lumps that have such walls, on any rank. */
  private exposed: readonly number[] = [];
  private shares: readonly GroupShare[] = [];

  /** `fresh` is by surface, for the reactive ones. */
  constructor({ gas, snapped, switches }: Core, columns: ConductionColumns, fresh: readonly (FreshSolid | undefined)[]) {
    const { model, workspace } = gas;
    this.gas = gas;
    this.columns = columns;
    this.account = new FuelAccount(model, workspace, snapped, switches.burnt);
    this.draws = new SegmentedReduction(workspace, 'draws on lumps', DRAW_KINDS);
    this.drawing = model.surfaces.map((surface) => drawKernel(gas, columns, surface, this.draws));
    this.limiting = fresh.map((solid) => limitKernel(gas, columns, solid));
  }

  /** For the leader. The walls of each lump get rows that follow one another, in the order of the list. */
  planWalls({ mesh, list, walls }: WallPlan): void {
    const { model, workspace } = this.gas;
    const { shape } = mesh;
    const rows = columnOf(workspace.arena, list, this.columns.solids.drawing!.row);
    const areas = columnOf(workspace.arena, list, this.columns.solids.drawing!.gridArea);
    const areasPerVolume = columnOf(workspace.arena, list, this.columns.walls.areaPerVolume);
    const byLump = new Map<number, number[]>();
    walls.forEach(({ lump, surface, cell }, position) => {
      if (lump < 0 || !givesGas(model.surfaces[surface])) return;
      areas[position] = areasPerVolume[position] * volumeOf(shape, coordinatesOf(shape, cell));
      if (!byLump.has(lump)) byLump.set(lump, []);
      byLump.get(lump)!.push(position);
    });
    for (const [lump, positions] of byLump) {
      for (const position of positions) rows[position] = this.plannedRows++;
      this.planned.push({ mesh: mesh.index, key: lump, rows: positions.length, scale: 1 });
    }
  }

  setGeometry(shares: readonly GroupShare[]): void {
    this.draws.setSegments(this.account.count, () => this.planned);
    this.planned = [];
    this.plannedRows = 0;
    this.exposed = [...new Set(this.draws.segments.map(({ key }) => key))];
    this.shares = shares.filter(({ surface }) => givesGas(surface));
  }

  /** After the solids have advanced by a duration (s). */
  passes(durationOf: () => number): Passes {
    const { account, draws } = this;
    const over = (): readonly GroupShare[] => this.shares;
    return [
      kernelPass({
        name: 'draw on lumps',
        division: SHARES_OF_GROUPS,
        over,
        kernel: ({ group }) => this.drawing[group.surface],
        with: ({ walls, mesh }) => ({ walls, mesh, rows: draws.address, duration: durationOf() }),
      }),
      hostPass({
        name: 'book fuel',
        division: 'leader',
        needs: [draws],
        writes: Object.values(LUMPS),
        run: () => account.book(this.reducedDraws(), durationOf()),
      }),
      kernelPass({
        name: 'limit by fuel',
        division: SHARES_OF_GROUPS,
        over,
        kernel: ({ group }) => this.limiting[group.surface],
        with: ({ walls }) => ({ walls, lumps: account.lumps, duration: durationOf() }),
      }),
    ];
  }

  /** One for each lump that has fuel and has been drawn on, in the order of their first walls. */
  private reducedDraws(): Draw[] {
    const { account, draws } = this;
    const precedenceOf = (lump: number): number => draws.totalOf(lump, DRAW.precedence);
    return this.exposed
      .filter((lump) => precedenceOf(lump) > 0 && !account.isSpent(lump))
      .sort((first, second) => precedenceOf(second) - precedenceOf(first))
      .map((lump) => ({
        lump,
        made: draws.totalOf(lump, DRAW.made),
        given: draws.totalOf(lump, DRAW.given),
        isThrough: draws.totalOf(lump, DRAW.isThrough) > 0,
        isLast: draws.totalOf(lump, DRAW.isLast) > 0,
      }));
  }
}
