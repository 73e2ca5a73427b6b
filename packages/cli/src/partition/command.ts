import { type Command, InvalidArgumentError, Option } from 'commander';
import { address, anyNumber, MOST_THREADS, positiveNumber, wholeNumber } from '../options.ts';
import type { PartitionOptions } from './partition.ts';

const MOST_PROCESSES = 10_000;
/** µs */
const LONGEST_DELAY = 1e6;

const counts =
  (most: number) =>
  (text: string): number[] => {
    const numbers = text.split(',').map((part) => (/^\s*\d+\s*$/.test(part) ? Number(part) : NaN));
    if (numbers.every((number) => number >= 1 && number <= most)) return numbers;
    throw new InvalidArgumentError(`Give whole numbers from 1 to ${most}, with commas between them.`);
  };

function microseconds(text: string): number {
  if (anyNumber(text) >= 0 && Number(text) <= LONGEST_DELAY) return Number(text);
  throw new InvalidArgumentError(`Give a number of microseconds from 0 to ${LONGEST_DELAY}.`);
}

const option = <T>(flags: string, description: string, parse: (text: string) => T, ...conflicts: string[]): Option =>
  new Option(flags, description).argParser(parse).conflicts(conflicts);

export function addPartitionCommand(program: Command): Command {
  return program
    .command('partition')
    .description('list ways to split a case between processes, predict or time them, and save the best')
    .argument('<CASE.fds>', 'the input file')
    .option(
      '--processes <N,...>',
      "the numbers of processes to consider (default: powers of two, and this machine's cores)",
      counts(MOST_PROCESSES),
    )
    .option('--threads <N,...>', 'the numbers of threads on each (default: 1)', counts(MOST_THREADS))
    .addOption(
      new Option('--network <kind>', 'between the processes, for the prediction')
        .choices(['local', 'lan'])
        .default('local')
        .conflicts(['measure', 'hostfile']),
    )
    .addOption(
      option('--latency <MICROSECONDS>', 'of the LAN, one way (default: 100); --measure delays messages by it', microseconds, 'hostfile'),
    )
    .addOption(option('--bandwidth <GBIT/S>', 'of the LAN, for each rank (default: 10)', positiveNumber, 'hostfile', 'measure'))
    .addOption(
      option('--overhead <MICROSECONDS>', 'of a message, at each end (default: measured for ZeroMQ)', microseconds, 'hostfile', 'measure'),
    )
    .addOption(option('--hostfile <FILE>', 'measure the links between these hosts instead', String, 'measure'))
    .option('--ssh <COMMAND>', 'with its options, for --hostfile (default: ssh)')
    .option('--coordinator <HOST:PORT>', 'where this machine listens, for --hostfile', address)
    .option(
      '--recorded <N>',
      'the most processes to run for a prediction (default: 16, or 2 for each core)',
      wholeNumber(4, MOST_PROCESSES),
    )
    .addOption(
      new Option('--estimate', 'run nothing, and estimate from cells and seams alone').conflicts([
        'measure',
        'latency',
        'bandwidth',
        'overhead',
        'hostfile',
      ]),
    )
    .addOption(new Option('--precision <kind>', 'of the fields').choices(['double', 'single']).default('double'))
    .option('--measure', 'time the candidates on this machine, and write CHID_scaling.txt, .csv and .svg')
    .option('--steps <N>', 'steps to record or time in each run (default: 6, or 30 with --measure)', wholeNumber(1))
    .option('--project', 'project the efficiency for 8 to 1,000 ranks on a LAN')
    .option('--write [FILE]', 'save a copy of the input with the fastest candidate as its MESH lines (default: CASE_split.fds)')
    .action(async (path: string, options: PartitionOptions) => {
      const { partitionCase } = await import('./partition.ts');
      process.exitCode = await partitionCase(path, options);
    });
}
