// Decides, when a run starts, whether and where to cut the meshes, and which rank gets which part.
import type { Case } from '@firemesh/case';
import { cutCase, isCut, type Layout, THINNEST_PART, uncutLayout } from '@firemesh/grid';
import { RunFailure } from '../failure.ts';
import { estimateMemory, KERNEL_MEMORY, kernelBytes, type Memory, MEMORY_OF_A_RANK } from '../memory.ts';
import { describeLayout, partsByMesh } from './describe.ts';
import { SEAM_COST } from './estimate.ts';
import { allotProcesses, describeInnerRanks, evenlyAllotted, numberProcesses, sharesWithin } from './inner-ranks.ts';
import { bestOf, type Candidate, countCells, Study } from './study.ts';

/** Several parts for each rank can balance unequal meshes or machines. They must save a tenth of the time to be worth their seams. */
const PARTS_PER_RANK = [1, 2, 3, 4];
const GAIN_FOR_MORE_PARTS = 0.9;
/** A machine that is short of memory is meant to be filled this far, since cuts add ghosts and shares are uneven. */
const FULLEST = 0.8;

export interface Wishes {
  readonly ranks: number;
  /** Whether more ranks can be started, should the case not fit the memory of those. */
  readonly mayAddRanks: boolean;
  /** The bytes that each may take of its machine, if a launcher has started the ranks. Otherwise they are ours to start, here. */
  readonly rooms?: readonly number[];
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
  /** By rank: the launched rank that starts it, or else itself. Absent if none starts any. */
  readonly parents?: readonly number[];
  readonly notes: string[];
}

/** A way to share out the case. `parents` is as in an arrangement, but always there. */
interface Attempt extends Required<Omit<Arrangement, 'notes'>> {
  /** The bytes of kernel memory of the fullest process. */
  readonly bytes: number;
  /** Whether each launched rank has room on its machine. */
  readonly hasRoom: boolean;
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

/** `counts` are the processes of each launched rank. Without them, every process is a rank of its own. */
function weigh(study: Study, { precision, rooms }: Wishes, candidate: Candidate, counts?: readonly number[]): Attempt {
  const { layout } = candidate;
  const { numbers, parents } = numberProcesses(counts ?? [...new Set(candidate.assignment)].map(() => 1));
  const assignment = candidate.assignment.map((process) => numbers[process]);
  const { meshes } = cutCase(study.model, layout);
  const memoryOf = (holds: (rank: number) => boolean): Memory =>
    estimateMemory(
      study.model,
      precision,
      meshes.filter((_, mesh) => holds(assignment[mesh])),
    );
  // Particles are known only roughly, so they count only where they could not fit at all.
  const withParticles = Math.max(...numbers.map((rank) => memoryOf((other) => other === rank).leastInKernels));
  const bytes = Math.max(study.memory(candidate, precision), withParticles > KERNEL_MEMORY ? withParticles : 0);
  const hasRoom = rooms?.every((room, parent) => memoryOf((rank) => parents[rank] === parent).total <= room) ?? true;
  return { layout, assignment, parents, bytes, hasRoom };
}

/** For so many processes, of which the launched ranks have as many as their shares of the case ask for. */
function attemptWith(study: Study, wishes: Wishes, processes: number, mustCut: boolean, shares?: readonly number[]): Attempt {
  if (!shares) return weigh(study, wishes, arrangeFor(study, wishes, processes, mustCut));
  const threads = wishes.speedsOf(shares.length).reduce((total, speed) => total + speed);
  const speedsOf = (ranks: number): number[] =>
    allotProcesses(shares, ranks)
      .flatMap((count, rank) => new Array<number>(count).fill((threads * shares[rank]) / count))
      .slice(0, ranks);
  const candidate = arrangeFor(study, { ...wishes, speedsOf }, processes, mustCut);
  const used = new Set(candidate.assignment).size;
  return weigh(study, wishes, candidate, allotProcesses(shares, used).slice(0, used));
}

/** Ever more processes and parts, from the fewest that could hold `bytes` of kernel memory. */
function* attemptsFor(study: Study, wishes: Wishes, bytes: number, shares?: readonly number[]): Generator<Attempt> {
  const fixedParts = wishes.layout?.length ?? wishes.split;
  if (!wishes.mayAddRanks) return yield attemptWith(study, wishes, wishes.ranks, true);
  const needs = (shares ?? [1]).map((share) => Math.ceil((share * bytes) / MEMORY_OF_A_RANK));
  const least = Math.max(
    wishes.ranks,
    needs.reduce((total, count) => total + count),
  );
  const first = shares && fixedParts === undefined ? evenlyAllotted(shares, least) : least;
  for (let processes = first; processes <= 2.2 * least; processes += Math.ceil(least / 16)) {
    yield attemptWith(study, wishes, processes, false, shares);
    if (fixedParts === undefined) yield attemptWith(study, wishes, processes, true, shares);
    else if (processes >= Math.max(fixedParts, study.model.meshes.length)) return;
  }
}

/** Cuts more and adds processes until each one's share fits its memory, and its machine's. If nothing does, the closest is taken. */
function fitMemory(study: Study, wishes: Wishes, notes: string[]): Attempt {
  const { precision, rooms, ranks } = wishes;
  const fits = ({ bytes, hasRoom }: Attempt): boolean => bytes <= MEMORY_OF_A_RANK && hasRoom;
  const asked = attemptWith(study, wishes, ranks, false);
  if (fits(asked)) return asked;
  const whole = estimateMemory(study.model, precision);
  const allRoom = rooms?.reduce((total, room) => total + room) ?? Infinity;
  // No way of sharing would save this run from being refused.
  if (allRoom < whole.total) return asked;
  const most = rooms?.map((room) => room / Math.min(whole.total / FULLEST, allRoom));
  const shares = most && sharesWithin(wishes.speedsOf(ranks), most);
  const bytes = Math.max(study.memory({ ...asked, assignment: asked.layout.map(() => 0) }, precision), whole.leastInKernels);
  const tried = [asked];
  for (const attempt of attemptsFor(study, wishes, bytes, shares)) {
    tried.push(attempt);
    if (fits(attempt)) break;
  }
  const withRoom = tried.filter(({ hasRoom, bytes }) => hasRoom && bytes <= KERNEL_MEMORY);
  const chosen = bestOf(withRoom.length ? withRoom : tried, (attempt) => attempt.bytes, 1);
  const used = chosen.parents.length;
  if (asked.bytes > MEMORY_OF_A_RANK && chosen !== asked) {
    const how = rooms && used > ranks ? `: ${describeInnerRanks(chosen.parents)}` : '';
    notes.push(`the meshes need about ${gibibytes(bytes)} and a process holds 4 GiB, so they are spread over ${processes(used)}${how}`);
  }
  if (chosen.bytes > MEMORY_OF_A_RANK) {
    const remedy = wishes.layout ? 'start it afresh with more parts' : 'split it into more parts';
    notes.push(`one process may need ${gibibytes(chosen.bytes)}, but can hold only 4 GiB: if the run fails, ${remedy}`);
  }
  return chosen;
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
  const isSimple =
    wishes.ranks === 1 &&
    wishes.split === undefined &&
    ample < MEMORY_OF_A_RANK &&
    estimateMemory(user, wishes.precision).leastInKernels <= KERNEL_MEMORY;
  const chosen = isSimple ? { layout, assignment: layout.map(() => 0), parents: [0] } : fitMemory(study ?? new Study(user), wishes, notes);
  const hasInnerRanks = chosen.parents.some((parent, rank) => parent !== rank);
  return {
    layout: chosen.layout,
    assignment: chosen.assignment,
    ...(hasInnerRanks && { parents: chosen.parents }),
    notes: [...notes, ...explain(user, chosen, wishes)],
  };
}
