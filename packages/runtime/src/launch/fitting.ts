// Refuses, before any work is done, a case that would run out of memory.
import { type Case, describeLine, type Finding, type Mesh } from '@firemesh/case';
import { RunFailure } from '../failure.ts';
import { countCells, estimateMemory, fewestProcesses, formatMemory, KERNEL_MEMORY, type Precision, USUAL_STAY } from '../memory.ts';
import { type ParticleLoad, particleLoads } from '../particle-load.ts';
import type { Plan } from '../plan.ts';
import type { Resources } from './machine.ts';

export class TooLarge extends RunFailure {}

const heaviestOf = (loads: readonly ParticleLoad[]): ParticleLoad => loads.reduce((most, load) => (load.bytes > most.bytes ? load : most));

const roughly = (count: number): string => count.toLocaleString('en', { maximumSignificantDigits: 2 });

/** Whether the particles of one mesh outgrow a process: for certain, or if none of them were to leave. */
export function reviewParticles(model: Case): Finding[] {
  const [usual, utmost] = [USUAL_STAY, Infinity].map((stay) => heaviestOf(particleLoads(model, model.meshes, stay)));
  const need = ({ count, bytes }: ParticleLoad): string =>
    `about ${roughly(count)} particles on one mesh need ${formatMemory(bytes)} of memory, but a process holds at most 4 GiB`;
  if (usual.bytes > KERNEL_MEMORY) {
    const hint = 'Release fewer particles, each of which then stands for more, or divide the mesh.';
    return [{ severity: 'error', origin: usual.heaviest!.origin, message: need(usual), hint }];
  }
  if (utmost.bytes <= KERNEL_MEMORY) return [];
  const hint = 'Lower MAXIMUM_PARTICLES on &DUMP, or give the &PART an AGE.';
  return [{ severity: 'warning', origin: utmost.heaviest!.origin, message: `if they all stay, ${need(utmost)}`, hint }];
}

function refuse(whose: string, model: Case, meshes: readonly Mesh[], precision: Precision, limit: string, remedy: string): never {
  const others = precision === 'double' ? ', --precision single' : '';
  const bytes = estimateMemory(model, precision, meshes).total;
  const loads = particleLoads(model, meshes, USUAL_STAY);
  if (loads.reduce((sum, load) => sum + load.bytes, 0) > bytes / 2) {
    const count = roughly(loads.reduce((sum, load) => sum + load.count, 0));
    const line = describeLine(heaviestOf(loads).heaviest!.origin);
    const need = `${whose} ${count} particles, such as those of ${line}, bring the memory to about ${formatMemory(bytes)}`;
    throw new TooLarge(`${need}, but ${limit}. Use ${remedy} or fewer particles.`);
  }
  const need = `${whose} ${countCells(meshes).toLocaleString('en')} cells need about ${formatMemory(bytes)}`;
  throw new TooLarge(`${need}, but ${limit}. Use ${remedy}${others} or fewer cells.`);
}

/** What can be told without a plan, if all the processes are to be on one machine. */
export function checkCaseFits(model: Case, precision: Precision, machine: Resources): void {
  if (estimateMemory(model, precision).total <= machine.memory) return;
  refuse('its', model, model.meshes, precision, `this machine allows ${formatMemory(machine.memory)}`, 'more machines');
}

/** `resources` are by rank. An inner rank has those of the rank that starts it. */
export function checkPlanFits({ model, assignment, parents, precision }: Plan, resources: readonly Resources[]): void {
  const ofRank = resources.map((): Mesh[] => []);
  model.meshes.forEach((mesh, index) => ofRank[assignment[index]].push(mesh));
  const places = resources.map((_, rank) => resources[parents?.[rank] ?? rank]);
  const onMachine = new Map<string, Mesh[]>();
  places.forEach(({ kernel, host }, rank) => onMachine.set(kernel + host, [...(onMachine.get(kernel + host) ?? []), ...ofRank[rank]]));
  for (const { kernel, host, memory } of new Set(places)) {
    const all = onMachine.get(kernel + host)!;
    if (estimateMemory(model, precision, all).total > memory) {
      refuse(`on ${host},`, model, all, precision, `it allows ${formatMemory(memory)}`, 'more machines');
    }
  }
  ofRank.forEach((meshes, rank) => {
    if (fewestProcesses(estimateMemory(model, precision, meshes)) <= 1) return;
    refuse(`rank ${rank}'s`, model, meshes, precision, 'a process holds at most 4 GiB', 'a larger --split');
  });
}
