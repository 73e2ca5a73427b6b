import { type Case, formatDiagnostics } from '@firemesh/case';
import { Coordinator, describeError, type Plan, type RunOptions } from '@firemesh/runtime';
import { readInput, UnreadableInput } from './input.ts';
import { createProgress, formatDuration } from './progress.ts';
import { STATUS } from './status.ts';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

const count = (number: number, one: string, many = `${one}s`): string =>
  `${String(number).replace(/\B(?=(\d{3})+$)/g, ',')} ${number === 1 ? one : many}`;

function announce({ model, threads, precision }: Plan, notes: readonly string[]): void {
  const cells = model.meshes.reduce((total, { cells: [x, y, z] }) => total + x * y * z, 0);
  const workers = `${count(threads.reduce((sum, number) => sum + number), 'thread')} in ${count(threads.length, 'process', 'processes')}`;
  const grid = `${count(cells, 'cell')} in ${count(model.meshes.length, 'mesh', 'meshes')}`;
  for (const note of notes) console.error(`firemesh: note: ${note}`);
  console.error(`${model.chid}: ${grid}, ${workers}, ${precision} precision`);
}

async function simulate(coordinator: Coordinator, model: Case, options: RunOptions, program: string, remarks: string): Promise<void> {
  // The first signal ends the run with its files in order. A second finds no handler, and ends the process at once.
  const interruption = new AbortController();
  for (const name of SIGNALS) process.once(name, () => interruption.abort(`interrupted by ${name}`));
  const progress = await createProgress(model.timing, options.steps);
  const observer = { planned: announce, stepped: progress.update };
  const request = { model, folder: process.cwd(), program, remarks, observer, signal: interruption.signal };
  const { time, steps, killed } = await coordinator.run(request).finally(progress.stop);
  const how = killed ? 'stopped by a KILL control' : 'finished';
  const cost = `${count(steps, 'step')} in ${formatDuration(process.uptime())}`;
  console.error(`${model.chid}: ${how} at ${Number(time.toPrecision(6))} s, after ${cost}`);
}

/** The `run` command. Returns the exit status. */
export async function runCase(path: string, options: RunOptions, program: string): Promise<number> {
  const coordinator = new Coordinator(options);
  try {
    const { model, diagnostics } = readInput(path);
    const remarks = formatDiagnostics(diagnostics);
    if (remarks) console.error(remarks);
    if (!model) {
      const errors = diagnostics.filter(({ severity }) => severity === 'error');
      console.error(`firemesh: ${path} is refused, with ${count(errors.length, 'error')}`);
      return STATUS.refused;
    }
    await simulate(coordinator, model, options, program, remarks);
    return STATUS.finished;
  } catch (error) {
    console.error(`firemesh: ${error instanceof UnreadableInput ? error.message : describeError(error)}`);
    return error instanceof UnreadableInput ? STATUS.refused : STATUS.failed;
  } finally {
    await coordinator.close();
  }
}
