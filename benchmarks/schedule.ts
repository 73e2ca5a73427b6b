// Prints one step of a case, with its rounds and barriers counted: npm run schedule -- CASE.fds [STEP]
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatDiagnostics, loadCase } from '@firemesh/case';
import { describeSchedule, type LogEntry } from '@firemesh/engine';
import { cutCase, SOLITARY, uncutLayout } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { Simulation } from '@firemesh/solver';
import { filesBeside } from '../packages/cli/src/files.ts';

/** The first steps are often taken twice, and radiation is solved only in some, so a later one is more usual. */
const USUAL_STEP = 4;

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

const [file, step = String(USUAL_STEP)] = process.argv.slice(2);
if (!file || !/^[1-9]\d*$/.test(step)) fail('Usage: npm run schedule -- CASE.fds [STEP]');
const path = resolve(process.env.INIT_CWD ?? '.', file);
const { model, diagnostics } = loadCase(readFileSync(path), path, filesBeside(path));
if (!model) fail(formatDiagnostics(diagnostics));

const layout = uncutLayout(model);
const simulation = new Simulation({
  model: cutCase(model, layout),
  assignment: layout.map(() => 0),
  team: SOLITARY,
  memory: createMemory(),
  precision: 'double',
});
while (simulation.steps + 1 < Number(step) && !simulation.finished) simulation.advance();
if (simulation.finished) fail(`The case ends after ${simulation.steps} steps`);
const log: LogEntry[] = [];
simulation.gas.scheduler.log = log;
simulation.advance();
console.log(describeSchedule(log));
