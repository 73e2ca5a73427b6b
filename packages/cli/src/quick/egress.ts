// `firemesh egress`
import { basename } from 'node:path';
import { devicesFor, evacuate, type Evacuation, loadPlan } from '@firemesh/egress';
import { cell, lines } from '@firemesh/results/text';
import type { Command } from 'commander';
import { alignColumns, printable, spell } from '../columns.ts';
import { Failure, guarded, readOrRefuse, tell } from '../failure.ts';
import { replaceFile } from '../files.ts';
import { warn } from '../showing/locate.ts';
import { readFireRun, stemOfRun } from './fire-run.ts';

const JSON_VERSION = 1;
/** More people than these are only counted on the screen. */
const MOST_LISTED = 30;

type Row = readonly (string | number | null)[];

/** To the four digits that are shown, down or up: the way that errs on the safe side. Round-off alone moves no digit. */
function rounded(time: number | null, round: (value: number) => number): number | null {
  if (!time) return time;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(time))) - 3);
  return unit * round(Number((time / unit).toFixed(6)));
}

/** Units, names and rows. */
function tablesOf({ rooms, people }: Evacuation): Record<'rooms' | 'people', Row[]> {
  return {
    rooms: [
      ['', 's', '', 's', 's', '', ''],
      ['room', 'available', 'limit', 'needed', 'margin', 'verdict', 'doubt'],
      ...rooms.map(({ id, available, limit, needed, verdict, doubt }) => [
        id,
        rounded(available, Math.floor),
        limit,
        rounded(needed, Math.ceil),
        rounded(needed && available !== null ? available - needed : null, Math.floor),
        verdict,
        doubt ?? null,
      ]),
    ],
    people: [
      ['', '', '', 's', 's', 's', '', '', '', ''],
      ['person', 'outcome', 'cause', 'warned', 'time', 'queued', 'gas dose', 'heat dose', 'N-gas dose', 'path'],
      ...people.map(({ id, outcome, cause, warned, time, queued, gasDose, heatDose, nGasDose, path }) => [
        ...[id, outcome, cause, warned, time, queued, ...[gasDose, heatDose, nGasDose].map((dose) => Number(dose.toFixed(4)))],
        path.map(({ node }) => node).join(' > '),
      ]),
    ],
  };
}

function describe(evacuation: Evacuation): string {
  const { rooms, people } = tablesOf(evacuation);
  const verdicts = rooms.map((row) => row.slice(0, -1));
  const shown = (people.length > MOST_LISTED + 2 ? [verdicts] : [verdicts, people]).map(([units, names, ...rows]) =>
    alignColumns(
      [names, units, ...rows].map((row) => row.map(spell)),
      (column) => rows.some((row) => typeof row[column] === 'string'),
    ).join('\n'),
  );
  const doubts = evacuation.rooms.flatMap(({ id, doubt }) => (doubt ? printable(`'${id}' is undecided: ${doubt}.`) : []));
  if (doubts.length) shown.splice(1, 0, doubts.join('\n'));
  const counts = ['escaped', 'incapacitated', 'dead', 'inside'].map(
    (kind) => `${evacuation.people.filter(({ outcome }) => outcome === kind).length} ${kind}`,
  );
  return [...shown, `At ${spell(evacuation.end)} s, where the fire's run ends: ${counts.join(', ')}`].join('\n\n');
}

function egress(path: string, run: string | undefined, { json, devices }: { json?: boolean; devices?: boolean }): void {
  const { plan, diagnostics } = loadPlan(readOrRefuse(path), path);
  if (!diagnostics.errorCount && !devices && !run) throw new Failure('name the run of the fire after the plan');
  const fire = diagnostics.errorCount || devices ? undefined : readFireRun(run!);
  const evacuation = fire && evacuate(plan, fire, diagnostics);
  warn(fire?.notices ?? []);
  tell(path, diagnostics.list());
  if (!evacuation) return console.log(devicesFor(plan).join('\n'));
  for (const [name, rows] of Object.entries(tablesOf(evacuation))) {
    const written = rows.map((row) =>
      row.map((value) => (typeof value === 'string' ? cell(value) : value === null ? '' : spell(value))).join(','),
    );
    replaceFile(`${basename(stemOfRun(run!))}_egress_${name}.csv`, lines(written));
  }
  console.log(json ? JSON.stringify({ version: JSON_VERSION, ...evacuation }, null, 2) : describe(evacuation));
}

export function addEgressCommand(program: Command): void {
  program
    .command('egress')
    .description('follow people out of a building through the fire of a zone run or a field run')
    .argument('<PLAN>', 'the nodes, arcs and people')
    .argument('[RUN]', "the run's name, as its result files begin")
    .option('--json', 'print one JSON object')
    .option('--devices', 'print the &DEVC records that a field run needs for this plan')
    .action(guarded(egress));
}
