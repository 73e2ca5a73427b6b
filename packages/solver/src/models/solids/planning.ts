// Gives the solids of a mesh their state when its walls are listed. The leader does it, inside `prepare`.
import type { Ramped } from '@firemesh/case';
import { columnOf, type Field } from '@firemesh/engine';
import { type Address, type Arena, NO_ADDRESS } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallGroup, WallList } from '../../core/walls/lists.ts';
import type { WallPlan } from '../../core/walls/planning.ts';
import type { ConductionColumns } from './fields.ts';
import { NODE, NODE_WIDTH, type NodeTable } from './nodes.ts';

/** The element of the f64 memory that holds a row of a wall's solid, given the address of its group's rows. */
export const elementOfRow = (address: Address, { first, end }: WallGroup, wall: number, row: number): number =>
  address / 8 + row * (end - first) + wall - first;

/** By surface, for those that conduct. */
type Nodes = readonly (NodeTable | undefined)[];

/** Returns the address of each group's rows, or 0 if it does not conduct. */
export function initialiseSolids(gas: Gas, columns: ConductionColumns, nodes: Nodes, { list }: WallPlan): Address[] {
  const {
    model,
    workspace: { arena },
  } = gas;
  return list.groups.map(({ surface, first, end }) => {
    const { thermal, initialTemperature } = model.surfaces[surface];
    if (thermal.kind !== 'conduction') return NO_ADDRESS;
    const { initialValues, initialFaces, table } = nodes[surface]!;
    const address = arena.allocate('f64', initialValues.length * (end - first));
    const rows = arena.view('f64', address, initialValues.length * (end - first));
    initialValues.forEach((value, row) => rows.fill(value, row * (end - first), (row + 1) * (end - first)));
    const fill = (column: Field, value: number): unknown => columnOf(arena, list, column).fill(value, first, end);
    const steady = (held?: Ramped): number | undefined => (held?.ramp.kind === 'constant' ? held.value : undefined);
    fill(columns.walls.temperature, steady(thermal.frontTemperature) ?? initialTemperature ?? initialFaces[0]);
    fill(columns.solids.backTemperature, steady(thermal.backTemperature) ?? initialFaces[1]);
    fill(columns.solids.backCoefficient, -1);
    if (columns.wetting) {
      // How fast the first node can follow a film.
      const node = arena.view('f64', table, NODE_WIDTH);
      fill(columns.wetting.resistance, thermal.reactive ? 2 * node[NODE.resistance] : 0);
      fill(columns.wetting.lightness, (2 * model.timing.wallIncrement) / (node[NODE.heatCapacity] * node[NODE.volume]));
    }
    return address;
  });
}

/** For each wall of a list, the number of its group. */
function groupNumbers({ count, groups }: WallList): Int32Array {
  const numbers = new Int32Array(count);
  groups.forEach(({ first, end }, number) => numbers.fill(number, first, end));
  return numbers;
}

/** Copies the rows of the walls that remain, from the addresses of the old groups to those of the new. */
export function carrySolids(
  arena: Arena,
  nodes: Nodes,
  { list, previous }: WallPlan,
  from: readonly Address[],
  to: readonly Address[],
): void {
  const { f64 } = arena.views;
  const numbers = groupNumbers(list);
  previous?.list.groups.forEach((before, number) => {
    const rows = nodes[before.surface]?.initialValues.length ?? 0;
    for (let wall = before.first; wall < before.end; wall++) {
      const position = previous.successors[wall];
      const after = numbers[position];
      for (let row = 0; position >= 0 && row < rows; row++) {
        f64[elementOfRow(to[after], list.groups[after], position, row)] = f64[elementOfRow(from[number], before, wall, row)];
      }
    }
  });
}

/** The elements of the memory that hold the state of the solids: wall by wall in an order, and each row by row. */
export function savedElements(nodes: Nodes, list: WallList, addresses: readonly Address[], order: Int32Array): Int32Array {
  const countOf = ({ surface }: WallGroup): number => nodes[surface]?.initialValues.length ?? 0;
  const numbers = groupNumbers(list);
  const elements = new Int32Array(list.groups.reduce((total, group) => total + countOf(group) * (group.end - group.first), 0));
  let next = 0;
  for (const wall of order) {
    const group = list.groups[numbers[wall]];
    for (let row = 0; row < countOf(group); row++) elements[next++] = elementOfRow(addresses[numbers[wall]], group, wall, row);
  }
  return elements;
}
