// `firemesh export`
import { createWriteStream, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { planExport, type Request } from '@firemesh/exports';
import { Unreadable } from '@firemesh/readers';
import { cautionsOn, shortcomingsOf } from '@firemesh/viewer';
import { type Command, Option } from 'commander';
import { Failure, guarded } from '../failure.ts';
import { anyNumber } from '../options.ts';
import { openRun, stemOf, warn } from './locate.ts';

type Options = Partial<Request> & Pick<Request, 'format'> & { readonly quantity?: readonly string[]; readonly output?: string };

async function exportRun(name: string, { output, quantity = [], ...options }: Options): Promise<void> {
  const run = openRun(name);
  const folder = output ?? `${stemOf(run)}_export`;
  warn([...cautionsOn(run), ...shortcomingsOf(run.progress, run.scene)]);
  try {
    for (const part of planExport(run, {
      from: -Infinity,
      to: Infinity,
      average: false,
      spectra: false,
      quantities: quantity,
      ...options,
    })) {
      for (const [file, pieces] of part) {
        const path = join(folder, file);
        mkdirSync(dirname(path), { recursive: true });
        await pipeline(pieces, createWriteStream(path));
        if (dirname(file) === '.') console.log(path);
      }
    }
  } catch (error) {
    throw error instanceof Unreadable || error instanceof RangeError ? new Failure(`cannot export: ${error.message}`) : error;
  }
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description('write slices, boundary values and geometry for ParaView or as CSV, or the spectra of devices')
    .argument('<CASE>', 'the input, a CHID, or the .smv file of a run of Firemesh or FDS')
    .addOption(new Option('--format <kind>', 'of the files').choices(['vtk', 'csv']).default('vtk'))
    .option('--quantity <NAME>', 'only this one; it may be repeated', (each: string, earlier: string[] = []) => [...earlier, each])
    .option('--from <SECONDS>', 'leave out earlier times', anyNumber)
    .option('--to <SECONDS>', 'leave out later times', anyNumber)
    .option('--average', 'write the mean over those times')
    .addOption(new Option('--spectra', 'write the power spectra of the devices instead').conflicts(['average', 'quantity']))
    .option('--output <FOLDER>', '(default: CHID_export)')
    .action(guarded(exportRun));
}
