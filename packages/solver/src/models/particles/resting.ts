// The mass per area of particles that lie on a floor. Droplets that cling know their wall, and so are added by a kernel.
import { columnOf } from '@firemesh/engine';
import { GHOSTS, type GridMesh, indexOf, volumeOf } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallList } from '../../core/walls/lists.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { wettingOf } from '../transfers/fields.ts';
import type { OwnedParticles } from './particle.kernel.ts';

export class Floors {
  private readonly gas: Gas;
  private readonly walls: Walls;
  /** For each list of walls: the one under each cell of this thread's planes that has one. */
  private readonly byList = new WeakMap<WallList, Map<number, number>>();

  constructor(gas: Gas, walls: Walls) {
    this.gas = gas;
    this.walls = walls;
  }

  /** Adds the particles in this thread's planes that lie on a floor. */
  weigh({ array, sort }: OwnedParticles): void {
    const { arena } = this.gas.workspace;
    const { shape, index } = array.mesh;
    const { velocity, cell, weight, mass } = array.data;
    const list = this.walls.lists[index];
    const floors = this.floorsOf(array.mesh);
    const areaPerVolume = columnOf(arena, list, this.walls.columns.areaPerVolume);
    const massPerArea = columnOf(arena, list, wettingOf(this.gas)!.kinds[array.kindIndex]!.mass);
    sort.forEachOwned(array.ownerList, array.count, (place) => {
      if (velocity[2][place] !== 0) return;
      const wall = floors.get(indexOf(shape, cell[0][place], cell[1][place], cell[2][place]));
      if (wall === undefined) return;
      const area = areaPerVolume[wall] * volumeOf(shape, [cell[0][place], cell[1][place], cell[2][place]]);
      massPerArea[wall] += (weight[place] * mass[place]) / area;
    });
  }

  private floorsOf(mesh: GridMesh): Map<number, number> {
    const { columns, lists } = this.walls;
    const list = lists[mesh.index];
    if (this.byList.has(list)) return this.byList.get(list)!;
    const { arena, pieces } = this.gas.workspace;
    const { first, end } = pieces.find((piece) => piece.mesh === mesh)!;
    const [cells, axes, signs] = [columns.cell, columns.axis, columns.outward].map((column) => columnOf(arena, list, column));
    const floors = new Map<number, number>();
    for (let wall = 0; wall < list.count; wall++) {
      const plane = Math.floor(cells[wall] / mesh.shape.strides[2]) - GHOSTS;
      if (axes[wall] === 2 && signs[wall] < 0 && plane >= first && plane < end) floors.set(cells[wall], wall);
    }
    this.byList.set(list, floors);
    return floors;
  }
}
