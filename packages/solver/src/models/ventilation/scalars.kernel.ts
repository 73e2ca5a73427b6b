// Passive scalars at the outlets of ducts and leaks.
import {
  BLOCK,
  elementAt,
  type Field,
  forItems,
  forItemsOfPlane,
  IN_MESH,
  LEVEL,
  LIST,
  type PieceKernel,
  type SegmentedReduction,
} from '@firemesh/engine';
import { ADDRESS, type Arguments, INTEGER, loop } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { STAGE } from '../../core/gas/stage.kernel.ts';
import { mixIn, wallIntake } from '../../core/scalars/transport.kernel.ts';
import { budgetWeight } from '../../core/walls/boundary.kernel.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';

const SENSING = { list: LIST, level: LEVEL, rows: ADDRESS, firstRow: INTEGER };
const DELIVERY = { list: LIST, stage: STAGE, nodes: BLOCK, node: INTEGER };

/** Sums the area of an outlet, and then each scalar times the area. The mass flux is the same all over it. */
export const scalarSensingKernel = (gas: Gas, columns: WallColumns, sums: SegmentedReduction): PieceKernel<Arguments<typeof SENSING>> =>
  gas.kernel({ name: 'scalars into ducts', parameters: SENSING, precision: 'double' }, (slab, { list, level, rows, firstRow }) =>
    loop(slab.first, slab.end, (plane) =>
      sums.accumulate(rows, firstRow + plane, (accumulate) =>
        forItemsOfPlane(slab, list, plane, columns.cell, (item, site) => {
          const values = [1, ...gas.scalars.map(({ value }) => value.at(level).get(site))];
          values.forEach((value, column) => accumulate(column, value * budgetWeight(columns, item, site)));
        }),
      ),
    ),
  );

/** `passing` has each scalar's value at each node. */
export const deliveryKernel = (gas: Gas, columns: WallColumns, passing: readonly Field[]): PieceKernel<Arguments<typeof DELIVERY>> =>
  gas.kernel({ name: 'scalars from ducts', parameters: DELIVERY, precision: 'double' }, (slab, { list, stage, nodes, node }) => {
    const entering = passing.map((column) => column.get(elementAt(nodes, node, IN_MESH)));
    forItems(slab, list, columns.cell, (item, site) =>
      gas.scalars.forEach((scalar, index) => mixIn(gas, scalar, { stage, site, rate: wallIntake(columns, item) }, entering[index])),
    );
  });
