// Refuses, before any work is done, a case that would run out of memory.
import type { Case } from '@firemesh/case';
import { RunFailure } from '../failure.ts';
import type { Plan } from '../plan.ts';
import type { Resources } from './machine.ts';

const GIB = 2 ** 30;
/** All that WebAssembly can address. */
const MOST_IN_A_PROCESS = 4 * GIB;
/** Of a fire with radiation. Walls and further species add to it. */
const BYTES_PER_CELL = { double: 500, single: 350 };

type Precision = Plan['precision'];

export class TooLarge extends RunFailure {}

export const countCells = (meshes: Case['meshes']): number => meshes.reduce((total, { cells: [x, y, z] }) => total + x * y * z, 0);

export const estimateMemory = (cells: number, precision: Precision): number => cells * BYTES_PER_CELL[precision];

export const fewestProcesses = (bytes: number): number => Math.ceil(bytes / MOST_IN_A_PROCESS);

export const formatMemory = (bytes: number): string =>
  bytes < GIB ? `${Math.ceil(bytes / 2 ** 20)} MiB` : `${(bytes / GIB).toFixed(bytes < 100 * GIB ? 1 : 0)} GiB`;

function refuse(whose: string, cells: number, precision: Precision, limit: string, remedy: string): never {
  const others = precision === 'double' ? ', --precision single' : '';
  const need = `${whose} ${cells.toLocaleString('en')} cells need about ${formatMemory(estimateMemory(cells, precision))}`;
  throw new TooLarge(`${need}, but ${limit}. Use ${remedy}${others} or fewer cells.`);
}

/** What can be told without a plan. `machine` is where all the processes are, if that is known. */
export function checkCaseFits(model: Case, precision: Precision, processes: number, machine?: Resources): void {
  const cells = countCells(model.meshes);
  const bytes = estimateMemory(cells, precision);
  if (machine && bytes > machine.memory) {
    refuse('its', cells, precision, `this machine allows ${formatMemory(machine.memory)}`, 'more machines');
  }
  // On one machine, the plan may add the processes that it needs.
  if (machine || processes >= fewestProcesses(bytes)) return;
  refuse('its', cells, precision, 'a process holds at most 4 GiB', `${fewestProcesses(bytes)} or more processes`);
}

/** `resources` are by rank. */
export function checkPlanFits({ model, assignment, precision }: Plan, resources: readonly Resources[]): void {
  const cells = resources.map(() => 0);
  model.meshes.forEach((mesh, index) => void (cells[assignment[index]] += countCells([mesh])));
  const onMachine = new Map<string, number>();
  resources.forEach(({ kernel, host }, rank) => onMachine.set(kernel + host, (onMachine.get(kernel + host) ?? 0) + cells[rank]));
  resources.forEach(({ kernel, host, memory }, rank) => {
    if (estimateMemory(cells[rank], precision) > MOST_IN_A_PROCESS) {
      refuse(`rank ${rank}'s`, cells[rank], precision, 'a process holds at most 4 GiB', 'more processes, --split');
    }
    const all = onMachine.get(kernel + host)!;
    if (estimateMemory(all, precision) > memory) {
      refuse(`on ${host},`, all, precision, `it allows ${formatMemory(memory)}`, 'more machines');
    }
  });
}
