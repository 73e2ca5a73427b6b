// Decides, when a run starts, whether and where to cut the meshes, and which rank gets which part.
import type { Case } from '@firemesh/case';
import { isCut, type Layout, THINNEST_PART, uncutLayout } from '@firemesh/grid';
import { RunFailure } from '../failure.ts';
import { kernelBytes, MEMORY_OF_A_RANK } from '../memory.ts';
import { describeLayout, partsByMesh } from './describe.ts';
import { SEAM_COST } from './estimate.ts';
import { bestOf, type Candidate, countCells, Study } from './study.ts';

/** Several parts for each rank can balance unequal meshes or machines. They must save a tenth of the time to be worth their seams. */
const PARTS_PER_RANK = [1, 2, 3, 4];
const GAIN_FOR_MORE_PARTS = 0.9;

export interface Wishes {
  readonly ranks: number;
  /** Whether more ranks can be started, should the case not fit the memory of those. */
  readonly mayAddRanks: boolean;
  /** Whether all ranks are on one host. */
  readonly isLocal: boolean;
  /** The threads that can work at once on each of the first so many ranks. */
  readonly speedsOf: (ranks: number) => number[];
  readonly precision: 'double' | 'single';
  readonly split?: number;
  /** To be kept. */
  readonly layout?: Layout;
}

export interface Arrangement {
  readonly layout: Layout;
  readonly assignment: readonly number[];
  readonly notes: string[];
}

const processes = (count: number): string => `${count} ${count === 1 ? 'process' : 'processes'}`;
const gibibytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GiB`;

/** MPI_PROCESS, if it is given and leaves no rank without a mesh. As in FDS, a mesh that lacks it goes to the rank of its own number. */
export function askedAssignment({ meshes }: Case, ranks: number): number[] | undefined {
  const asked = meshes.map(({ process }, mesh) => process ?? mesh);
  const fits = new Set(asked).size === ranks && asked.every((rank) => rank < ranks);
  return fits && meshes.some(({ process }) => process !== undefined) ? asked : undefined;
}

function checkLayout(user: Case, layout: Layout): void {
  const cellsByMesh = (parts: Layout): string =>
    `${partsByMesh(parts).map((own) => own.reduce((cells, part) => cells + countCells(part), 0))}`;
  const fits =
    cellsByMesh(layout) === cellsByMesh(uncutLayout(user)) &&
    layout.every(({ mesh, upper }) => upper.every((line, axis) => line <= user.meshes[mesh].cells[axis]));
  if (!fits) throw new RunFailure('the meshes are not those that the earlier run had');
}

function layoutsToTry(study: Study, { layout, split, speedsOf }: Wishes, ranks: number, mustCut: boolean): Layout[] {
  const { length } = uncutLayout(study.model);
  if (layout) return [layout];
  if (split !== undefined) return [study.split(split)];
  if (length >= ranks && !mustCut) return [uncutLayout(study.model)];
  const least = Math.ceil((length + 1) / ranks);
  const isEven = length === 1 && new Set(speedsOf(ranks)).size === 1;
  return PARTS_PER_RANK.map((parts) => (least + parts - 1) * ranks)
    .filter((count, index) => index === 0 || (count <= study.splitter.room && !isEven))
    .map((count) => study.split(count));
}

/** The fastest way for a number of ranks that fits their memory, or else the one that needs the least. */
function arrangeFor(study: Study, wishes: Wishes, ranks: number, mustCut: boolean): Candidate {
  const seamCost = wishes.isLocal ? SEAM_COST.local : SEAM_COST.lan;
  const memory = (candidate: Candidate): number => study.memory(candidate, wishes.precision);
  const fitting = (candidates: Candidate[]): Candidate[] => candidates.filter((candidate) => memory(candidate) <= MEMORY_OF_A_RANK);
  const candidates = layoutsToTry(study, wishes, ranks, mustCut).map((layout) => {
    const speeds = wishes.speedsOf(Math.min(ranks, layout.length));
    const asked = isCut(study.model, layout) ? undefined : askedAssignment(study.model, speeds.length);
    const first = study.share(layout, speeds, seamCost, asked);
    return (
      fitting([first])[0] ??
      study.share(
        layout,
        speeds.map(() => 1),
        seamCost,
      )
    );
  });
  const fit = fitting(candidates);
  return fit.length ? bestOf(fit, ({ estimate }) => estimate.seconds, GAIN_FOR_MORE_PARTS) : bestOf(candidates, memory, 1);
}

/** Cuts more, and then adds ranks, until every rank's share fits its memory. If nothing helps, the run is tried as it was asked for. */
function fitMemory(study: Study, wishes: Wishes, notes: string[]): Candidate {
  const memory = (candidate: Candidate): number => study.memory(candidate, wishes.precision);
  const asked = arrangeFor(study, wishes, wishes.ranks, false);
  if (memory(asked) <= MEMORY_OF_A_RANK) return asked;
  const total = memory({ ...asked, assignment: asked.layout.map(() => 0) });
  const least = Math.max(wishes.ranks, Math.ceil(total / MEMORY_OF_A_RANK));
  for (let ranks = least; ranks <= (wishes.mayAddRanks ? 2 * least : wishes.ranks); ranks += Math.ceil(least / 16)) {
    for (const mustCut of [false, true]) {
      const candidate = arrangeFor(study, wishes, ranks, mustCut);
      if (memory(candidate) > MEMORY_OF_A_RANK) continue;
      const used = new Set(candidate.assignment).size;
      notes.push(`the meshes need about ${gibibytes(total)} and a process holds 4 GiB, so they are spread over ${processes(used)}`);
      return candidate;
    }
  }
  const remedy = wishes.layout || wishes.split ? 'use more processes, and split it into more parts' : `use at least ${processes(least)}`;
  notes.push(`one process may need ${gibibytes(memory(asked))}, but can hold only 4 GiB: if the run fails, ${remedy}`);
  return asked;
}

function explain(user: Case, { layout, assignment }: Pick<Candidate, 'layout' | 'assignment'>, wishes: Wishes): string[] {
  const given = uncutLayout(user).length;
  const ranks = new Set(assignment).size;
  const { split } = wishes;
  const notes = describeLayout(user, layout);
  if (split !== undefined && split !== layout.length) {
    const reason = wishes.layout
      ? 'a run keeps the layout that it began with'
      : split < given
        ? 'meshes are never joined'
        : `no part may be thinner than ${THINNEST_PART} cells or end inside a coarser neighbour's cell`;
    notes.push(`--split ${split} gives ${layout.length} ${layout.length === 1 ? 'mesh' : 'meshes'}: ${reason}`);
  }
  if (ranks < wishes.ranks) notes.push(`${wishes.ranks} processes were asked for, but ${ranks} will do: each needs a mesh of its own`);
  if (user.meshes.some(({ process }) => process !== undefined) && `${askedAssignment(user, ranks)}` !== `${assignment}`) {
    const what = isCut(user, layout) ? 'split meshes' : processes(ranks);
    notes.push(`MPI_PROCESS does not fit ${what}, so the meshes are balanced by their work`);
  }
  return notes;
}

export function arrange(user: Case, wishes: Wishes, study?: Study): Arrangement {
  if (wishes.layout) checkLayout(user, wishes.layout);
  const notes: string[] = [];
  const layout = wishes.layout ?? uncutLayout(user);
  // One process with room to spare, even if every cell had a wall, has nothing to weigh.
  const ample = layout.reduce((bytes, { lower, upper }) => {
    const [x, y, z] = upper.map((end, axis) => end - lower[axis]);
    return bytes + kernelBytes(user, [x, y, z], x * y * z, wishes.precision);
  }, 0);
  const isSimple = wishes.ranks === 1 && wishes.split === undefined && ample < MEMORY_OF_A_RANK;
  const chosen = isSimple ? { layout, assignment: layout.map(() => 0) } : fitMemory(study ?? new Study(user), wishes, notes);
  return { layout: chosen.layout, assignment: chosen.assignment, notes: [...notes, ...explain(user, chosen, wishes)] };
}
