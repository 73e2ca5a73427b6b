// A material of CFAST 6, on a MATL line or in the database thermal.csv.
import { KILO } from '@firemesh/case/reading';
import type { Fields, Row } from './rows.ts';

/** In CFAST's order: the heading of each column, and the units that it may name. */
const COLUMNS = [
  { heading: /^(short[ _]?)?name/i },
  { heading: /^(thermal[ _])?conductivity/i, unit: /^W\/m[/.·]?[KC]$/i, wanted: 'W/(m K)' },
  { heading: /^specific[ _]?heat/i, unit: /^J\/kg[/.·]?[KC]$/i, wanted: 'J/(kg K)' },
  { heading: /^density/i, unit: /^kg\/m3$/i, wanted: 'kg/m3' },
  { heading: /^thickness/i, unit: /^m$/, wanted: 'm' },
  { heading: /^emissivity/i },
];
/** Among the properties, and in m. */
const THICKNESS_COLUMN = 3;
const THICKEST = 1;
const CHLORIDE_COEFFICIENTS = 7;

/** The cells of the name and the properties, and the first of the coefficients for hydrogen chloride. */
export interface MaterialLayout {
  readonly cells: readonly number[];
  readonly chloride?: number;
}

export const MATL_LINE: MaterialLayout = { cells: COLUMNS.map((_, column) => column + 1) };
const DATABASE_ROW: MaterialLayout = { cells: COLUMNS.map((_, column) => column), chloride: COLUMNS.length };

/** CFAST goes by the order of the columns. Headings that name them all are followed, and their units checked. */
export function layoutOf(rows: readonly Row[]): MaterialLayout {
  const cellsIn = ({ texts }: Row): number[] => COLUMNS.map(({ heading }) => texts.findIndex((text) => heading.test(text)));
  const index = rows.findIndex((row) => !cellsIn(row).includes(-1));
  if (index < 0) return DATABASE_ROW;
  const cells = cellsIn(rows[index]);
  const below = rows.at(index + 1);
  const hasUnitRow = below && cells.slice(1).every((cell) => !/^[\d.]/.test(below.text(cell))) && !below.text(cells[0]).match(/\w/);
  COLUMNS.forEach(({ unit, wanted }, column) => {
    const written = /[([](.*)[)\]]$/.exec(rows[index].text(cells[column]))?.[1] ?? (hasUnitRow ? below.text(cells[column]) : '');
    if (written && written !== '-' && unit && !unit.test(written.normalize('NFKC').replace(/[\s()[\]°^*-]/g, '')))
      rows[index].error(`column ${cells[column] + 1} must be in ${wanted}, not in ${written}`);
  });
  const named = rows[index].texts.findIndex((text) => /^HCl/i.test(text));
  const isUsual = cells.every((cell, column) => cell === column) && !rows[index].text(COLUMNS.length);
  return { cells, chloride: named >= 0 ? named : isUsual ? COLUMNS.length : undefined };
}

export function materialIn(row: Row, { cells: [name, ...cells], chloride }: MaterialLayout): Fields {
  // A comma between thousands pushes the later cells along, so that a density comes to stand for the thickness.
  if (row.number(cells[THICKNESS_COLUMN]) > THICKEST && row.isNumber(Math.max(...cells) + 1)) row.refuseSplitNumber();
  const [CONDUCTIVITY, specificHeat, DENSITY, THICKNESS, EMISSIVITY] = cells.map((cell) => row.number(cell));
  const takesChloride = chloride !== undefined && row.isNumber(chloride) && row.number(chloride) > 0;
  const HCL_COEFFICIENTS = takesChloride ? row.numbers(chloride, CHLORIDE_COEFFICIENTS) : undefined;
  return { ID: row.text(name), CONDUCTIVITY, SPECIFIC_HEAT: specificHeat / KILO, DENSITY, THICKNESS, EMISSIVITY, HCL_COEFFICIENTS };
}
