// The fires of CFAST 6: in the input or an object file by their formula and yields (6.2 on), or in a file by mass ratios (before).
import { KILO } from '@firemesh/case/reading';
import { ATOMIC_MASSES, CARBON_DIOXIDE, CARBON_MONOXIDE, CHLORIDE, CYANIDE, MOLAR_MASSES } from '../../model/species.ts';
import type { Fields, Row } from './rows.ts';

export interface FireObject {
  readonly chemistry: Fields;
  /** By the label of a &TABL. */
  readonly columns: Readonly<Record<string, readonly number[]>>;
  readonly material: string;
}

const LABELS: Readonly<Record<string, string | undefined>> = {
  ...{
    TIME: 'TIME',
    HRR: 'HRR',
    SOOT: 'SOOT_YIELD',
    CO: 'CO_YIELD',
    HCN: 'HCN_YIELD',
    TRACE: 'TRACE_YIELD',
    AREA: 'AREA',
    HEIGH: 'HEIGHT',
  },
};

/** A CHEMI with two values is the oxygen limit and the ignition temperature of the whole case. */
export const describesFire = (row: Row): boolean => Object.hasOwn(LABELS, row.keyword) || (row.keyword === 'CHEMI' && row.length > 2);

export function objectFromYields(owner: Row, rows: readonly Row[]): FireObject | undefined {
  const [formula, times, heats] = ['CHEMI', 'TIME', 'HRR'].map((keyword) => rows.find((row) => row.keyword === keyword));
  if (!formula || !times || !heats) return owner.error(`this fire has no ${formula ? (times ? 'HRR' : 'TIME') : 'CHEMI'} line`);
  const own = rows.filter(describesFire);
  const lengths = own.filter((row) => row !== formula && row !== times).map(({ length }) => length);
  // Where all the other lines are shorter, the fault is in the times.
  if (Math.max(...lengths) < times.length && times.refuseSplitNumber()) return undefined;
  for (const [index, row] of own.entries()) {
    if (own.findIndex(({ keyword }) => keyword === row.keyword) < index) row.error(`this fire has a second ${row.keyword} line`);
    row.endAt(row === formula ? 8 : times.length);
  }
  const [CARBON, HYDROGEN, OXYGEN, NITROGEN, CHLORINE, RADIATIVE_FRACTION, heat] = formula.numbers(1, 7);
  const columns = rows.flatMap((row) => {
    const label = LABELS[row.keyword];
    return label ? [[label, row.numbers(1, times.length).map((value) => (label === 'HRR' ? value / KILO : value))]] : [];
  });
  return {
    chemistry: { CARBON, HYDROGEN, OXYGEN, NITROGEN, CHLORINE, RADIATIVE_FRACTION, HEAT_OF_COMBUSTION: heat / KILO },
    ...{ columns: Object.fromEntries(columns), material: formula.text(8) },
  };
}

/** Down the first column, after the name. */
const PROPERTIES = { count: 0, molarMass: 1, radiativeFraction: 5, heatOfCombustion: 10, material: 11 };
/** Along each row. Oxygen and hydrogen are by carbon, monoxide and soot by carbon dioxide, and the rest by fuel: all by mass. */
const COLUMNS = {
  time: 1,
  heat: 2,
  height: 4,
  area: 5,
  oxygen: 6,
  hydrogen: 7,
  monoxide: 8,
  soot: 9,
  cyanide: 10,
  chloride: 11,
  trace: 13,
};

export function objectFromRatios([name, ...rows]: readonly Row[]): FireObject | undefined {
  const count = rows[0]?.number(0) ?? 0;
  if (count < 1 || rows.length < Math.max(count, PROPERTIES.material + 1)) return name.error('this object file is cut short');
  for (const row of rows.slice(0, count)) row.endAt(COLUMNS.trace);
  const column = (key: keyof typeof COLUMNS): number[] =>
    rows.slice(0, count).map((row) => row.number(COLUMNS[key], key === 'time' || key === 'heat' ? undefined : 0));
  rows
    .slice(count)
    .find((row) => row.isNumber(COLUMNS.heat) && row.number(COLUMNS.heat) > 0)
    ?.warning(`this point has no effect, since the file's first cell counts only ${count}`);
  const [oxygen, hydrogen, chloride] = (['oxygen', 'hydrogen', 'chloride'] as const).map((key) => {
    const other = column(key).findIndex((value, _, [first]) => Math.abs(value - first) > 1e-3);
    if (other >= 0) rows[other].error(`the ${key} in the fuel changes with time`, 'Split it into fires that each have one fuel.');
    return column(key)[0];
  });
  const cyanide = Math.max(...column('cyanide'));
  const carbon = (1 - chloride - cyanide) / (1 + hydrogen + oxygen);
  const chlorides = chloride / MOLAR_MASSES[CHLORIDE];
  const cyanides = cyanide / MOLAR_MASSES[CYANIDE];
  const molarMass = KILO * rows[PROPERTIES.molarMass].number(0);
  const { carbon: C, hydrogen: H, oxygen: O } = ATOMIC_MASSES;
  const monoxide = column('monoxide');
  const soot = column('soot');
  const dioxide = monoxide.map(
    (ratio, row) => carbon / (C / MOLAR_MASSES[CARBON_DIOXIDE] + (ratio * C) / MOLAR_MASSES[CARBON_MONOXIDE] + soot[row]),
  );
  return {
    chemistry: {
      ...{ CARBON: molarMass * (carbon / C + cyanides), HYDROGEN: molarMass * ((carbon * hydrogen) / H + cyanides + chlorides) },
      ...{ OXYGEN: (molarMass * carbon * oxygen) / O, NITROGEN: molarMass * cyanides, CHLORINE: molarMass * chlorides },
      RADIATIVE_FRACTION: rows[PROPERTIES.radiativeFraction].number(0),
      HEAT_OF_COMBUSTION: rows[PROPERTIES.heatOfCombustion].number(0) / KILO,
    },
    columns: {
      ...{ TIME: column('time'), HRR: column('heat').map((watts) => watts / KILO), HEIGHT: column('height'), AREA: column('area') },
      ...{ CO_YIELD: dioxide.map((mass, row) => mass * monoxide[row]), SOOT_YIELD: dioxide.map((mass, row) => mass * soot[row]) },
      ...{ HCN_YIELD: column('cyanide'), TRACE_YIELD: column('trace') },
    },
    material: rows[PROPERTIES.material].text(0),
  };
}
