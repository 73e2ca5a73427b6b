// The state of the walls and of the solids behind them, in the order of their cells and then of the sides -x, +x, -y, +y, -z, +z.
import type { GridMesh } from '@firemesh/grid';
import type { Field } from '../fields.kernel.ts';
import type { Gas } from '../gas.ts';
import { columnOf } from '../lists.ts';
import { checkedItem, gatheredItem, type Numbers, type StateItem } from '../saving/items.ts';
import { ascending, cellNumber } from '../saving/order.ts';
import type { SolidNodes } from '../solids/slab.ts';
import type { WallColumns, WallGroup, WallList } from './wall-list.kernel.ts';

const CHANGING = [
  'temperature',
  'gasTemperature',
  'heatTransferCoefficient',
  'convectiveFlux',
  'incidentRadiation',
  'drag',
  'inflowVelocity',
  'enthalpyFlux',
  'backTemperature',
  'backGasTemperature',
  'backRadiation',
  'backCoefficient',
] as const;

/** The elements of the memory that hold the state of the solids: wall by wall, and each row by row. */
function nodeElements(list: WallList, order: Int32Array, nodes: readonly (SolidNodes | undefined)[]): Int32Array {
  const countOf = ({ surface }: WallGroup): number => nodes[surface]?.initialValues.length ?? 0;
  const groups = new Array<WallGroup>(list.count);
  for (const group of list.groups) groups.fill(group, group.first, group.end);
  const elements = new Int32Array(list.groups.reduce((total, group) => total + countOf(group) * (group.end - group.first), 0));
  let next = 0;
  for (const wall of order) {
    const { nodes: address, first, end } = groups[wall];
    const count = countOf(groups[wall]);
    for (let node = 0; node < count; node++) elements[next++] = address / 8 + node * (end - first) + wall - first;
  }
  return elements;
}

export function* wallState(
  gas: Gas,
  columns: WallColumns,
  nodes: readonly (SolidNodes | undefined)[],
  { index, shape }: GridMesh,
  list: WallList,
): Iterable<StateItem> {
  const { arena } = gas.workspace;
  const [cells, axes, signs] = [columns.cell, columns.axis, columns.outward].map((column) => columnOf(arena, list, column));
  const sides = new Float64Array(list.count).map(
    (_, wall) => 6 * cellNumber(shape, cells[wall]) + 2 * axes[wall] + Number(signs[wall] > 0),
  );
  const order = ascending(sides);
  const item = (name: string, column: Field): StateItem =>
    gatheredItem(`walls.${name}`, index, columnOf(arena, list, column) as Numbers, order);
  yield checkedItem('walls.side', index, sides.sort());
  for (const name of CHANGING) yield item(name, columns[name]);
  for (const [axis, column] of columns.pull.entries()) yield item(`pull.${'xyz'[axis]}`, column);
  for (const [species, column] of columns.massFluxes.entries()) yield item(`massFlux.${species}`, column);
  if (gas.model.surfaces.some(({ ignition }) => ignition)) yield item('ignitionTime', columns.schedule!.ignitionTime);
  for (const [name, column] of columns.keptOfSolids) yield { ...item(`solid.${name}`, column), isOptional: name === 'exhausted' };
  yield gatheredItem('solids.temperature', index, arena.views.f64, nodeElements(list, order, nodes));
}
