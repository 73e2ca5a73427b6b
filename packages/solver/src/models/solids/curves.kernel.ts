// Tables that kernels read, resampled at even steps.
import { interpolate, type Table } from '@firemesh/case';
import type { Workspace } from '@firemesh/grid';
import { clamp, reals, toInteger } from '@firemesh/kernel';

/** A table as kernel code. */
export type Curve = (argument: number) => number;

const ROWS = 3000;

/** Stores the tables that vary. All threads call it together, and must ask only for tables that are among these. */
export function storeCurves(workspace: Workspace, tables: readonly Table[]): (table: Table) => Curve {
  const varying = tables.filter(({ values }) => values.some((value) => value !== values[0]));
  const stepOf = ({ arguments: points }: Table): number => (points.at(-1)! - points[0]) / (ROWS - 1);
  const addresses = workspace.prepare(() =>
    varying.map((table) =>
      workspace.arena.store(
        'f64',
        Array.from({ length: ROWS + 1 }, (_, row) => interpolate(table, table.arguments[0] + row * stepOf(table))),
      ),
    ),
  );
  return (table) => (argument) => {
    if (!varying.includes(table)) return table.values[0];
    const position = clamp((argument - table.arguments[0]) * (1 / stepOf(table)), 0, ROWS - 1);
    const rows = reals('f64', addresses[varying.indexOf(table)]);
    const below = rows.get(toInteger(position));
    const above = rows.get(toInteger(position) + 1);
    return below + (position - Math.floor(position)) * (above - below);
  };
}
