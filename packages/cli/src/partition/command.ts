import { type Command, InvalidArgumentError, Option } from 'commander';
import type { PartitionOptions } from './partition.ts';

const MOST_PROCESSES = 10_000;

function counts(text: string): number[] {
  const numbers = text.split(',').map((part) => (/^\s*\d+\s*$/.test(part) ? Number(part) : NaN));
  if (numbers.every((number) => number >= 1 && number <= MOST_PROCESSES)) return numbers;
  throw new InvalidArgumentError(`Give whole numbers from 1 to ${MOST_PROCESSES}, with commas between them.`);
}

function steps(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1) return Number(text);
  throw new InvalidArgumentError('Give a whole number of 1 or more.');
}

export function addPartitionCommand(program: Command): Command {
  return program
    .command('partition')
    .description('list ways to split a case between processes, time them, and save the best')
    .argument('<CASE.fds>', 'the input file')
    .option('--processes <N,...>', "the numbers of processes to consider (default: powers of two, and this machine's cores)", counts)
    .addOption(
      new Option('--network <kind>', 'between the processes, for the prediction')
        .choices(['local', 'lan'])
        .default('local')
        .conflicts('measure'),
    )
    .addOption(new Option('--precision <kind>', 'of the fields').choices(['double', 'single']).default('double'))
    .option('--measure', 'time the candidates on this machine, and write CHID_scaling.txt, .csv and .svg')
    .option('--steps <N>', 'steps to time in each run of --measure', steps, 30)
    .option('--project', 'project the efficiency for 8 to 1,000 ranks on a LAN')
    .option('--write [FILE]', 'save a copy of the input with the fastest candidate as its MESH lines (default: CASE_split.fds)')
    .action(async (path: string, options: PartitionOptions) => {
      const { partitionCase } = await import('./partition.ts');
      process.exitCode = await partitionCase(path, options);
    });
}
