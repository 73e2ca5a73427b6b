import type { Column } from '@firemesh/readers';
import type { Series } from './messages.ts';

/** More rows than a plot has pixels for. */
const MOST_ROWS = 4000;
/** A table of very many columns keeps fewer rows, so that a page can hold it. */
const MOST_VALUES = 2e6;
const FEWEST_ROWS = 200;

/** A long table is thinned to pairs of rows, which keep the least and the greatest of each stretch in their order. */
export function thin(columns: readonly Column[]): Series[] {
  const rows = columns[0]?.values.length ?? 0;
  const room = Math.min(MOST_ROWS, Math.max(MOST_VALUES / columns.length, FEWEST_ROWS));
  const stride = rows > room ? Math.ceil((2 * rows) / room) : 1;
  return columns.map(({ name, unit, values }) => {
    const kept: number[] = [];
    for (let start = 0; start < rows; start += stride) {
      let least = start;
      let most = start;
      for (let row = start; row < Math.min(start + stride, rows); row++)
        [least, most] = [values[row] < values[least] ? row : least, values[row] > values[most] ? row : most];
      kept.push(...(stride === 1 ? [start] : [Math.min(least, most), Math.max(least, most)]).map((row) => values[row]));
    }
    return { name, unit, values: kept.map((value) => (Number.isFinite(value) ? value : null)) };
  });
}
