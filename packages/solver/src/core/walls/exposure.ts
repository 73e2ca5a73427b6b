// When each wall came to face the gas. Its ramps count from then (FDS User's Guide, "Time-Dependent Functions").
import { type Axis, reacts } from '@firemesh/case';
import { cellNumber, columnOf, type StateItem } from '@firemesh/engine';
import { type GridMesh, indexOf, sideKey, type Sign, type Wall } from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';
import type { WallColumns } from './columns.kernel.ts';
import type { WallList } from './lists.ts';

/** s; undefined for a wall that has faced the gas from the start. */
export type ExposureFinder = (wall: Wall) => number | undefined;

interface Listed {
  readonly surface: number;
  readonly exposedAt?: number;
}

/** A wall is new if its face was no wall before a change of geometry, or had another surface. */
export class Exposure {
  private readonly gas: Gas;
  private readonly columns: WallColumns;
  private change?: { readonly time: number; readonly cause: 'switch' | 'burnout' };
  /** By mesh and `sideKey`: the times of a checkpoint, for the first listing of the walls. */
  private readonly loaded: Map<number, number>[] = [];

  constructor(gas: Gas, columns: WallColumns) {
    this.gas = gas;
    this.columns = columns;
  }

  /** Before the walls are listed anew. */
  expectChange(time: number, cause: 'switch' | 'burnout'): void {
    this.change = { time, cause };
  }

  /** For the leader, while it lists the walls of a mesh. `old` is the last list, if there has been one. */
  finder(mesh: GridMesh, old: WallList | undefined): ExposureFinder {
    const { surfaces } = this.gas.model;
    const keyOf = ({ cell, axis, sign }: Wall): number => sideKey(cell, axis, sign);
    if (!old || !this.change) return (wall) => this.loaded[mesh.index]?.get(keyOf(wall));
    const { time, cause } = this.change;
    const before = this.bySide(old);
    return (wall) => {
      const earlier = before.get(keyOf(wall));
      if (earlier?.surface === wall.surface) return earlier.exposedAt;
      // The ramps of an opening describe the outside, which has the run's clock.
      const { kind, flow, thermal, ignition } = surfaces[wall.surface];
      if (kind !== 'solid') return undefined;
      // Each time makes a group of its own, so of the many faces that burning away bares, only those get one whose flow counts from it.
      const isTimed = flow.kind !== 'closed' && !ignition && !reacts(thermal);
      return cause === 'switch' || isTimed ? time : undefined;
    };
  }

  /** For the leader. Each wall that has a time gives two numbers: its side as `walls.side` numbers it, and the time. */
  state(mesh: GridMesh, list: () => WallList): StateItem {
    const { shape } = mesh;
    const [columns, rows] = shape.cells;
    const logical = (key: number): number => 6 * cellNumber(shape, Math.floor(key / 6)) + (key % 6);
    const stored = (side: number): number => {
      const cell = Math.floor(side / 6);
      return 6 * indexOf(shape, cell % columns, Math.floor(cell / columns) % rows, Math.floor(cell / (columns * rows))) + (side % 6);
    };
    return {
      name: 'walls.exposedAt',
      mesh: mesh.index,
      isOptional: true,
      save: () => {
        const late = list().groups.filter(({ exposedAt }) => exposedAt !== undefined);
        const pairs = [...this.bySide({ ...list(), groups: late })].map(([key, { exposedAt }]) => [logical(key), exposedAt!]);
        return Float64Array.from(pairs.sort(([first], [second]) => first - second).flat());
      },
      load: (pairs) => {
        const times = new Map<number, number>();
        for (let pair = 0; pair < pairs.length; pair += 2) times.set(stored(pairs[pair]), pairs[pair + 1]);
        this.loaded[mesh.index] = times;
      },
    };
  }

  private bySide(list: WallList): Map<number, Listed> {
    const { cell, axis, outward } = this.columns;
    const [cells, axes, signs] = [cell, axis, outward].map((column) => columnOf(this.gas.workspace.arena, list, column));
    const sides = new Map<number, Listed>();
    for (const group of list.groups) {
      for (let wall = group.first; wall < group.end; wall++)
        sides.set(sideKey(cells[wall], axes[wall] as Axis, signs[wall] as Sign), group);
    }
    return sides;
  }
}
