import { reacts } from '@firemesh/case';
import { columnOf, type Field } from '@firemesh/engine';
import { allGather, coordinatesOf, type GridMesh, type Snapped, volumeOf } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallGroup, WallList } from '../../core/walls/lists.ts';
import type { PlannedWalls } from '../../core/walls/planning.ts';
import type { SolidWalls } from './fields.ts';
import { type Draw, FuelAccount, type Shortfalls } from './fuel-account.ts';
import type { ReactiveSolid } from './reactive-solid.ts';
import type { SolidNodes } from './slab.ts';

/** By surface. */
interface SolidKinds {
  readonly nodes: readonly (SolidNodes | undefined)[];
  readonly reactive: readonly (ReactiveSolid | undefined)[];
}

/** A wall that draws on a lump. Its area (m2) is the grid's. */
interface Outlet {
  readonly position: number;
  readonly group: WallGroup;
  /** The address of the rows of its group's solids. */
  readonly rows: number;
  readonly lump: number;
  readonly area: number;
}

/** The element of the f64 memory that holds a row of a wall's solid. */
const elementOf = ({ group, position, rows }: Outlet, row: number): number =>
  rows / 8 + row * (group.end - group.first) + position - group.first;

/** One for each lump, in the order of their first. */
function merged(draws: readonly Draw[]): Draw[] {
  const byLump = new Map<number, Draw>();
  for (const draw of draws) {
    const total = byLump.get(draw.lump);
    if (!total) {
      byLump.set(draw.lump, draw);
      continue;
    }
    total.made += draw.made;
    total.given += draw.given;
    total.isThrough ||= draw.isThrough;
    total.isLast ||= draw.isLast;
  }
  return [...byLump.values()];
}

/** The walls of obstructions that burn away: what they draw from their lumps, and what becomes of them when those run out. */
export class Burnout {
  readonly account: FuelAccount;
  private readonly gas: Gas;
  private readonly columns: SolidWalls;
  private readonly solids: SolidKinds;
  /** By mesh, for the leader. */
  private readonly outlets: Outlet[][] = [];

  constructor(gas: Gas, columns: SolidWalls, solids: SolidKinds, snapped: Snapped) {
    this.gas = gas;
    this.columns = columns;
    this.solids = solids;
    this.account = new FuelAccount(gas.model, gas.workspace, snapped);
  }

  /** For the leader. As in FDS, whatever gives off gas from a lump draws on it, even a vent whose own surface does not burn away. */
  plan({ index, shape }: GridMesh, { list, walls }: PlannedWalls, addresses: readonly number[]): void {
    const perVolume = columnOf(this.gas.workspace.arena, list, this.columns.areaPerVolume);
    this.outlets[index] = list.groups.flatMap((group, number) => {
      const { flow, thermal } = this.gas.model.surfaces[group.surface];
      if (flow.kind !== 'speciesFlux' && !reacts(thermal)) return [];
      return walls.slice(group.first, group.end).flatMap(({ lump, cell }, offset) => {
        const position = group.first + offset;
        return lump < 0
          ? []
          : { position, group, rows: addresses[number], lump, area: perVolume[position] * volumeOf(shape, coordinatesOf(shape, cell)) };
      });
    });
  }

  /** After the solids have advanced by a duration (s). The walls of a lump that has run out give off nothing more. */
  update(lists: readonly WallList[], duration: number): void {
    const { team, meshes } = this.gas.workspace;
    team.lead(() => {
      const own = meshes.map(({ index }) => ({ index, draws: merged(this.drawsOf(index, lists[index], duration)) }));
      const byMesh = allGather(team, own)
        .flat()
        .sort((a, b) => a.index - b.index);
      const shortfalls = this.account.book(merged(byMesh.flatMap(({ draws }) => draws)), duration);
      for (const { index } of meshes) this.settle(index, lists[index], shortfalls, duration);
    });
  }

  private reader(list: WallList): (column: Field) => ReturnType<typeof columnOf> {
    return (column) => columnOf(this.gas.workspace.arena, list, column);
  }

  /** One for each wall that has drawn anything. */
  private drawsOf(mesh: number, list: WallList, duration: number): Draw[] {
    const { columns } = this;
    const { lost, exhausted, spent } = columns.reactive!;
    const [losses, through, stopped, ratios, ...fluxes] = [lost, exhausted, spent, columns.areaRatio, ...columns.massFluxes].map(
      this.reader(list),
    );
    const reacting = this.gas.model.surfaces.map(({ thermal }) => reacts(thermal));
    const draws: Draw[] = [];
    for (const { position, group, lump, area } of this.outlets[mesh]) {
      if (this.account.isSpent(lump)) continue;
      const solidPerGas = this.gas.model.surfaces[group.surface].burnAway?.solidPerGas ?? 1;
      const made = reacting[group.surface] ? area * losses[position] * ratios[position] : 0;
      const given = reacting[group.surface] ? 0 : area * solidPerGas * duration * fluxes.reduce((total, flux) => total + flux[position], 0);
      const isThrough = through[position] > 0;
      const isLast = stopped[position] > 0;
      if (made + given > 0 || isThrough || isLast) draws.push({ lump, made, given, isThrough, isLast });
    }
    return draws;
  }

  /** Stops, throttles or renews each wall. What a reacting one has yet to give off is cut by the share that its lump could not meet. */
  private settle(mesh: number, list: WallList, { unmade, throttles }: Shortfalls, duration: number): void {
    const { spent, exhausted, gases } = this.columns.reactive!;
    const [stopped, through, ...rates] = [spent, exhausted, ...gases].map(this.reader(list));
    const { f64 } = this.gas.workspace.arena.views;
    for (const outlet of this.outlets[mesh]) {
      const { position, group, lump } = outlet;
      if (!this.account.isSpent(lump)) {
        if (through[position]) this.renew(outlet, list);
        if (throttles.has(lump)) stopped[position] = throttles.get(lump)!;
        continue;
      }
      stopped[position] = 1;
      const rows = this.solids.reactive[group.surface]?.rows;
      if (!rows || !unmade.has(lump)) continue;
      rates.forEach((rate, species) => {
        const cut = unmade.get(lump)! * rate[position];
        rate[position] -= cut;
        f64[elementOf(outlet, rows.owed + species)] -= cut * duration;
      });
    }
  }

  /** Gives a wall that has burnt through fresh layers, like those of a face that has just been laid bare. */
  private renew(outlet: Outlet, list: WallList): void {
    const { position, group } = outlet;
    const { initialValues, initialFaces } = this.solids.nodes[group.surface]!;
    const { owed } = this.solids.reactive[group.surface]!.rows;
    const { f64 } = this.gas.workspace.arena.views;
    for (let row = 0; row < owed; row++) f64[elementOf(outlet, row)] = initialValues[row];
    const valuesOf = this.reader(list);
    valuesOf(this.columns.temperature)[position] = initialFaces[0];
    valuesOf(this.columns.backTemperature)[position] = initialFaces[1];
    valuesOf(this.columns.reactive!.exhausted)[position] = 0;
  }
}
