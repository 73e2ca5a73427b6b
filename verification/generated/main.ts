// The command `npm run compare`. Paths are from the project's root, where scripts/run-suite.js starts it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { type Check, checkAgainst, checkAlone, NO_PEER, pairOf, relationOf } from './checks.ts';
import { coverageOf } from './coverage.ts';
import { explain, type Removal } from './explain.ts';
import { featuresOf, generate } from './generate.ts';
import { type Input, textOf } from './input.ts';
import type { Fault } from './outcome.ts';
import { type Peer, peerOf } from './peer.ts';
import { RELATIONS } from './relations.ts';
import { shrink } from './shrink.ts';

interface Options {
  readonly seeds: readonly number[];
  readonly fds?: string;
  readonly relation?: string;
  readonly feature?: string;
  readonly trials: number;
  readonly print?: boolean;
  readonly coverage?: boolean;
}

type Verdict = 'sound' | 'deliberate' | typeof NO_PEER | 'unexplained';

const FOLDER = join('runs', 'compare');

function seedsIn(text: string): number[] {
  return text.split(',').flatMap((range) => {
    const [, first, last = first] = /^(\d{1,9})(?:-(\d{1,9}))?$/.exec(range) ?? [];
    const length = Number(last) - Number(first) + 1;
    if (!(length >= 1 && length <= 1e6)) throw new InvalidArgumentError('Give seeds or rising ranges of at most a million, as in 7,20-40.');
    return Array.from({ length }, (_, offset) => Number(first) + offset);
  });
}

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const describe = ({ check, subject, detail }: Fault): string =>
  `${check}: ${subject.includes(': ') ? subject.split(': ')[0] : subject}: ${detail}`;

/** Shrinks the first fault and writes its input, and that of the variant if `vary` gives one. */
function record(seed: number, given: Input, faults: Fault[], check: Check, trials: number, vary?: (input: Input) => Input[]): Verdict {
  console.log([`seed ${seed} (${featuresOf(given).join(', ')})`, ...faults.map((fault) => `  ${describe(fault)}`)].join('\n'));
  if (faults[0].check === NO_PEER) return NO_PEER;
  const { input, fault } = shrink(given, faults[0], check, trials);
  (vary?.(input) ?? [input]).forEach((lines, index) => {
    const path = join(FOLDER, `${seed}-${fault.check}${index ? '-variant' : ''}.fds`);
    writeFileSync(path, `! Seed ${seed}. ${describe(fault).replaceAll('&', '')}\n${textOf(lines)}`);
    if (trials) console.log(`  ${path} has ${lines.length} records of ${given.length}`);
  });
  return 'unexplained';
}

function judgeAlone(seed: number, input: Input, options: Options): Verdict {
  const relation = RELATIONS.find(({ name }) => name === options.relation) ?? relationOf(input, seed);
  const check = checkAlone(relation, seed);
  const faults = check(input);
  if (!faults.length) return 'sound';
  const vary = (small: Input): Input[] => {
    const { original, variant } = pairOf(small, relation, seed);
    return [original, variant!.input];
  };
  return record(seed, input, faults, check, options.trials, faults[0].check === relation.name ? vary : undefined);
}

function describeRemoval({ departures, faults }: Removal): string {
  const before = faults[0].check === NO_PEER ? 'FDS did not run it' : `differing: ${faults.map(({ subject }) => subject).join(', ')}`;
  return `${departures.join('; ')} (${before})`;
}

function judgeAgainst(peer: Peer, seed: number, given: Input, { trials }: Options): Verdict {
  const check = checkAgainst(peer);
  const { removals, input, faults } = explain(given, check, checkAgainst(peer, true));
  if (faults.length) return record(seed, input, faults, check, trials);
  if (!removals.length) return 'sound';
  console.log(`seed ${seed} agrees without: ${removals.map(describeRemoval).join('; then ')}`);
  return 'deliberate';
}

function printCoverage(inputs: readonly Input[]): void {
  const groups = coverageOf(inputs);
  for (const { group, unset } of groups) if (unset.length) console.log(`${group}: ${unset.join(' ')}`);
  const set = groups.flatMap((group) => group.set).length;
  console.log(`These inputs set ${set} of ${set + groups.flatMap(({ unset }) => unset).length} parameters. The others are listed above.`);
}

function judgeAll(seeds: readonly number[], options: Options): void {
  mkdirSync(FOLDER, { recursive: true });
  const { fds } = options;
  const peer = fds && peerOf(/[\\/]/.test(fds) ? resolve(process.env.INIT_CWD ?? '', fds) : fds, join(FOLDER, 'fds'));
  const verdicts = seeds.map((seed) =>
    peer ? judgeAgainst(peer, seed, generate(seed), options) : judgeAlone(seed, generate(seed), options),
  );
  const tally = (verdict: Verdict): number => verdicts.filter((other) => other === verdict).length;
  const ofPeer = peer ? ` Deliberately different: ${tally('deliberate')}. Not run by FDS: ${tally(NO_PEER)}.` : '';
  console.log(`Inputs: ${seeds.length}. Sound: ${tally('sound')}.${ofPeer} Unexplained: ${tally('unexplained')}.`);
  process.exitCode = tally('unexplained') ? 1 : 0;
}

const command = new Command('npm run compare --')
  .description(`Checks generated inputs, and writes a small input for each fault to ${FOLDER}. The status is 1 if there is one.`)
  .addOption(new Option('--seeds <list>', 'seeds and ranges, as in 7,20-40').argParser(seedsIn).default(seedsIn('1-100'), '1-100'))
  .option('--fds <program>', 'compare with this FDS, instead of with variants of the input')
  .addOption(
    new Option('--relation <name>', "the variant to try, instead of the seed's own")
      .choices(RELATIONS.map(({ name }) => name))
      .conflicts('fds'),
  )
  .option('--feature <name>', 'only those of the seeds whose inputs have this feature')
  .option('--trials <count>', 'the most inputs to try in shrinking one', count, 100)
  .option('--print', 'print the inputs, and run none')
  .option('--coverage', 'list the parameters that none of the inputs sets, and run none');
const options = command.parse().opts<Options>();
const seeds = options.seeds.filter((seed) => !options.feature || featuresOf(generate(seed)).includes(options.feature));
if (!seeds.length) command.error(`error: none of these seeds has the feature '${options.feature}'`);
try {
  if (options.print) for (const seed of seeds) console.log(`! Seed ${seed}\n${textOf(generate(seed))}`);
  else if (options.coverage) printCoverage(seeds.map(generate));
  else judgeAll(seeds, options);
} catch (error) {
  command.error(`error: ${(error as Error).message}`, { exitCode: 2 });
}
