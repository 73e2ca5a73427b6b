// `firemesh report`
import type { Run, Scene } from '@firemesh/readers';
import { alertsOf, HEAD_HEIGHT, writeReport } from '@firemesh/viewer';
import type { Command } from 'commander';
import { guarded } from '../failure.ts';
import { replaceFile } from '../files.ts';
import { anyNumber, positiveNumber } from '../options.ts';
import { accountOf } from './account.ts';
import { inputNamed, openRun, stemOf, warn } from './locate.ts';

interface Options {
  readonly compare?: readonly string[];
  readonly height?: number;
  readonly headHeight?: number;
  readonly visibility: number;
  readonly temperature: number;
  readonly output?: string;
}

/** What tells the runs apart: their CHIDs, or else their programs, or else the names that the user has given. */
function labelsOf(runs: readonly Run[], names: readonly string[]): readonly string[] {
  const choices = (['chid', 'program'] satisfies (keyof Scene)[]).map((key) => runs.map(({ scene }) => scene[key]));
  return choices.find((labels) => new Set(labels).size === runs.length) ?? names;
}

function report(first: string, { compare = [], height, output, ...criteria }: Options, program: string): void {
  const names = [first, ...compare];
  const runs = names.map(openRun);
  const labels = labelsOf(runs, names);
  const subjects = runs.map((run, index) => ({
    run,
    name: labels[index],
    progress: run.progress,
    account: accountOf(run, inputNamed(names[index])),
  }));
  const path = output ?? `${stemOf(runs[0])}_report.html`;
  for (const subject of subjects) warn(alertsOf(subject).map((alert) => `${subject.name}: ${alert}`));
  replaceFile(path, writeReport(subjects, { ...criteria, plane: height }, program));
  console.log(`Wrote ${path}`);
}

export function addReportCommand(program: Command, version: string): void {
  program
    .command('report')
    .description('write one HTML file on a run of the field model, to read or print')
    .argument('<CASE>', 'the input, a CHID, or the .smv file of a run of Firemesh or FDS')
    .option('--compare <CASE>', 'lay another run over it; it may be repeated', (each: string, earlier: string[] = []) => [...earlier, each])
    .option('--height <Z>', 'map this whole plane; on other floors, heads are as high as it is above its own', anyNumber)
    .option('--head-height <METRES>', `above each floor and stair, for the maps (default: ${HEAD_HEIGHT})`, positiveNumber)
    .option('--visibility <METRES>', 'the least that is tenable', positiveNumber, 10)
    .option('--temperature <CELSIUS>', 'the highest that is tenable', anyNumber, 60)
    .option('--output <FILE>', '(default: CHID_report.html)')
    .action(guarded((name: string, options: Options) => report(name, options, `Firemesh ${version}`)));
}
