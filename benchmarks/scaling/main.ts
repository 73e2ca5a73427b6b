// npm run scaling: checks the replay of `firemesh partition`, and projects FDS's two scaling studies. Paths are from the project's root.
import { copyFileSync } from 'node:fs';
import { Argument, Command } from 'commander';
import { wholeNumber } from '../../packages/cli/src/options.ts';
import { checkReplay } from './check.ts';
import { projectStrongScaling, projectWeakScaling } from './projections.ts';

const PARTS = ['check', 'weak', 'strong'];

const command = new Command('npm run scaling --')
  .addArgument(new Argument('[PART...]', 'what to do').choices(PARTS).default(PARTS))
  .option('--cases <CASE.fds...>', 'for the check', ['benchmarks/cases/ward.fds', 'benchmarks/cases/underpass.fds'])
  .option('--recorded <N>', 'the most processes to run for a projection', wholeNumber(4))
  .parse();
const parts: string[] = command.processedArgs[0];
const { cases, recorded } = command.opts<{ cases: string[]; recorded?: number }>();

// The runtime looks for the programs of its threads and ranks beside its own.
for (const name of ['worker.js', 'rank.js']) copyFileSync(`dist/${name}`, new URL(name, import.meta.url));

if (parts.includes('check') && !(await checkReplay(cases))) process.exitCode = 1;
if (parts.includes('weak')) await projectWeakScaling(recorded);
if (parts.includes('strong')) await projectStrongScaling(recorded);
