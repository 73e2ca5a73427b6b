// `firemesh egress`
import { parse } from 'node:path';
import { breathingDevices, evacuate, type Evacuation, loadPlan, type Plan } from '@firemesh/egress';
import { cell, lines } from '@firemesh/results/text';
import type { Command } from 'commander';
import { alignColumns, spell } from '../columns.ts';
import { Failure, guarded, readOrRefuse, tell } from '../failure.ts';
import { replaceFile } from '../files.ts';
import { readFireRun } from './fire-run.ts';

const JSON_VERSION = 1;
/** More people than these are only counted on the screen. */
const MOST_LISTED = 30;

type Row = readonly (string | number | null)[];

/** Units, names and rows. */
function tablesOf({ rooms, people }: Evacuation): Record<'rooms' | 'people', Row[]> {
  return {
    rooms: [
      ['', 's', '', 's', 's', ''],
      ['room', 'available', 'limit', 'needed', 'margin', 'verdict'],
      ...rooms.map(({ id, available, limit, needed, verdict }) => [
        id,
        available,
        limit,
        needed,
        needed && available !== null ? available - needed : null,
        verdict,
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
  const shown = (people.length > MOST_LISTED + 2 ? [rooms] : [rooms, people]).map(([units, names, ...rows]) =>
    alignColumns(
      [names, units, ...rows].map((row) => row.map(spell)),
      (column) => rows.some((row) => typeof row[column] === 'string'),
    ).join('\n'),
  );
  const counts = ['escaped', 'incapacitated', 'dead', 'inside'].map(
    (kind) => `${evacuation.people.filter(({ outcome }) => outcome === kind).length} ${kind}`,
  );
  return [...shown, `At ${spell(evacuation.end)} s, where the fire's run ends: ${counts.join(', ')}`].join('\n\n');
}

/** At the first node of each room. */
const devicesFor = ({ nodes, rules }: Plan): string[] =>
  nodes.flatMap(({ room, position: [x, y, z] }, index) =>
    room !== undefined && nodes.findIndex((node) => node.room === room) === index
      ? breathingDevices(room, [x, y, z + rules.headHeight])
      : [],
  );

function egress(path: string, run: string | undefined, { json, devices }: { json?: boolean; devices?: boolean }): void {
  const { plan, diagnostics } = loadPlan(readOrRefuse(path), path);
  if (!diagnostics.errorCount && !devices && !run) throw new Failure('name the run of the fire after the plan');
  const evacuation = diagnostics.errorCount || devices ? undefined : evacuate(plan, readFireRun(run!), diagnostics);
  tell(path, diagnostics.list());
  if (!evacuation) return console.log(devicesFor(plan).join('\n'));
  for (const [name, rows] of Object.entries(tablesOf(evacuation))) {
    const written = rows.map((row) =>
      row.map((value) => (typeof value === 'string' ? cell(value) : value === null ? '' : spell(value))).join(','),
    );
    replaceFile(`${parse(run!).name.replace(/_(compartments|devc)$/, '')}_egress_${name}.csv`, lines(written));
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
