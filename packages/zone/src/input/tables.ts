// The &TABL records: the history of each fuel's fire.
import { describeLine, didYouMean, type EntryOf, type Input } from '@firemesh/case/reading';
import type { Curve } from '../scenario.ts';
import { CHEM, TABL } from './groups.ts';

type Chemistry = EntryOf<typeof CHEM>;
type Line = EntryOf<typeof TABL>;

/** By label. */
export type Columns = Readonly<Record<string, Curve | undefined>>;

const tableIdOf = ({ values }: Chemistry): string => values.TABLE_ID ?? values.ID;

function readLabels(lines: readonly Line[]): string[] | undefined {
  const [heading, ...others] = lines.filter((line) => line.has('LABELS'));
  const labels = heading ? [...heading.values.LABELS] : [];
  const other = others.find(({ values }) => values.LABELS.join() !== labels.join());
  if (other) return other.error('LABELS', `this table has other LABELS at ${describeLine(heading.origin)}`, 'Give each table its own ID.');
  if (!labels.includes('TIME')) return (heading ?? lines[0]).error('LABELS', "the table needs LABELS, with 'TIME' among them");
  if (labels.includes(undefined)) return heading.error('LABELS', `label ${labels.indexOf(undefined) + 1} is empty`);
  const twin = labels.find((label, index) => labels.indexOf(label) < index);
  return twin ? heading.error('LABELS', `the label '${twin}' is given twice`) : (labels as string[]);
}

function readRow(line: Line, labels: readonly string[]): number[] | undefined {
  const cells = [...line.values.DATA];
  if (cells.length !== labels.length) {
    const hint = cells.length > labels.length ? 'Look for a comma between thousands; a decimal mark is a point.' : undefined;
    return line.error('DATA', `this row needs ${labels.length} values, one for each label`, hint);
  }
  const hole = cells.indexOf(undefined);
  return hole < 0 ? (cells as number[]) : line.error('DATA', `this row has no value for '${labels[hole]}'`, 'Give each cell a number.');
}

/** Empty if the fuel has no table, and undefined after an error. */
export function readTable(input: Input, chemistry: Chemistry): Columns | undefined {
  const id = tableIdOf(chemistry);
  const lines = input.all(TABL).filter(({ values }) => values.ID === id);
  const data = lines.filter((line) => line.has('DATA'));
  if (lines.some(({ sound }) => !sound)) return undefined;
  if (lines.length === 0 && chemistry.has('HRR') && !chemistry.has('TABLE_ID')) return {};
  if (data.length === 0) {
    const hint = lines.length ? undefined : didYouMean(id, input.ids('TABL'));
    return chemistry.error(chemistry.has('TABLE_ID') ? 'TABLE_ID' : 'ID', `no &TABL with the ID '${id}' has DATA`, hint);
  }
  const labels = readLabels(lines);
  if (!labels) return undefined;
  const heading = lines.find((line) => line.has('LABELS'))!;
  if (!labels.includes('HRR') && !chemistry.has('HRR'))
    return heading.error('LABELS', "the fire has no heat release: this table has no 'HRR', and nor has its &CHEM");
  const rows = data.map((line) => readRow(line, labels));
  if (rows.includes(undefined)) return undefined;
  const column = (label: string): number[] => rows.map((row) => row![labels.indexOf(label)]);
  const times = column('TIME');
  const late = times.findIndex((time, index) => time < times[index - 1]);
  if (late >= 0) return data[late].error('DATA', 'the time of this row is before that of the last');
  if (labels.includes('HCL_YIELD') && !chemistry.written.CHLORINE && column('HCL_YIELD').some(Boolean)) {
    const message = "as in CFAST, 'HCL_YIELD' has no effect, and this fuel gives no hydrogen chloride";
    heading.warning('LABELS', message, 'Give CHLORINE on the &CHEM.');
  }
  return Object.fromEntries(labels.map((label) => [label, { times, values: column(label) }]));
}

/** A whole table that no fuel names is only idle. Part of one has most likely lost its table through a slip in its ID. */
export function checkStrayTables(input: Input, used: readonly Chemistry[]): void {
  const named = input.all(CHEM).map(tableIdOf);
  const refused = input.ids('CHEM').filter((id) => !input.all(CHEM).some(({ values }) => values.ID === id));
  const read = new Set(used.map(tableIdOf));
  for (const id of new Set(input.all(TABL).map(({ values }) => values.ID))) {
    const lines = input.all(TABL).filter(({ values }) => values.ID === id);
    for (const line of lines) {
      if (!read.has(id)) line.setAside();
      if (line.given('LABELS', 'DATA').length === 0) line.warning(undefined, 'this &TABL has no effect without LABELS or DATA');
    }
    if (named.includes(id) || refused.includes(id)) continue;
    const isWhole = lines.some((line) => line.has('LABELS')) && lines.some((line) => line.has('DATA'));
    if (isWhole) lines[0].warning('ID', `the table '${id}' has no effect: no &CHEM names it`, didYouMean(id, named));
    else lines[0].error('ID', `this &TABL belongs to no fire: no &CHEM names the table '${id}'`, didYouMean(id, named));
  }
}
