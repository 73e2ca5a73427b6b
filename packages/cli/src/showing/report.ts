// `firemesh report`
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { decode } from '@firemesh/namelist';
import type { Run } from '@firemesh/readers';
import { type Account, writeReport } from '@firemesh/viewer';
import type { Command } from 'commander';
import { guarded, readOrRefuse } from '../failure.ts';
import { replaceFile } from '../files.ts';
import { readInput } from '../input.ts';
import { anyNumber, positiveNumber } from '../options.ts';
import { factsOf, summarise } from '../summary.ts';
import { openRun, resolveName, stemOf } from './locate.ts';

/** m above the foot of the domain. */
const HEAD_HEIGHT = 1.8;

interface Options {
  readonly compare?: string;
  readonly height?: number;
  readonly visibility: number;
  readonly temperature: number;
  readonly output?: string;
}

/** The input is the file that the user has named, or else the one beside the results. */
function accountOf(name: string, { folder, scene }: Run): Account | undefined {
  const named = resolveName(name, ['.smv', '.fds']);
  const path = !named.endsWith('.smv') ? named : /\.fds$/i.test(scene.input) ? folder.find(scene.input)?.path : undefined;
  if (!path) return undefined;
  const [bytes, { model, diagnostics, fire }] = [readOrRefuse(path), readInput(path)];
  const began = Date.parse(folder.text(`${scene.chid}_steps.csv`).split('\n', 3)[2]?.split(',')[1]);
  return {
    ...{ name: basename(path), bytes, text: decode(bytes), isNewer: statSync(path).mtimeMs > began },
    warnings: diagnostics.flatMap(({ severity, line, message }) => (severity === 'note' ? [] : `Line ${line}: ${message}`)),
    facts: model ? factsOf(summarise(model, fire)).filter(([label]) => label !== 'Memory') : [],
    prescribed: fire?.history && { times: fire.history.times, values: fire.history.rates.map((watts) => watts / 1000) },
  };
}

function report(name: string, { compare, height, output, ...limits }: Options, program: string): void {
  const names = compare ? [name, compare] : [name];
  const runs = names.map(openRun);
  const [first, second] = runs.map(({ scene }) => scene);
  const labels =
    first.chid !== second?.chid
      ? runs.map(({ scene }) => scene.chid)
      : first.program !== second.program
        ? [first.program, second.program]
        : names;
  const criteria = { ...limits, height: height ?? Math.min(...first.meshes.map(({ lines }) => lines[2][0])) + HEAD_HEIGHT };
  const path = output ?? `${stemOf(runs[0])}_report.html`;
  const named = runs.map((run, index) => ({ run, name: labels[index] }));
  replaceFile(
    path,
    writeReport(
      named,
      runs.map((run, index) => accountOf(names[index], run)),
      criteria,
      program,
    ),
  );
  console.log(`Wrote ${path}`);
}

export function addReportCommand(program: Command, version: string): void {
  program
    .command('report')
    .description('write one HTML file on a run of the field model, to read or print')
    .argument('<CASE>', 'the input, a CHID, or the .smv file of a run of Firemesh or FDS')
    .option('--compare <CASE>', 'lay a second run over it')
    .option('--height <Z>', `of people's heads, for the maps (default: ${HEAD_HEIGHT} m above the foot of the domain)`, anyNumber)
    .option('--visibility <METRES>', 'the least that is tenable', positiveNumber, 10)
    .option('--temperature <CELSIUS>', 'the highest that is tenable', anyNumber, 60)
    .option('--output <FILE>', '(default: CHID_report.html)')
    .action(guarded((name: string, options: Options) => report(name, options, `Firemesh ${version}`)));
}
