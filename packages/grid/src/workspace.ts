import { Arena, type Backend, Compiler } from '@firemesh/kernel';
import { bandsOf } from './bands.ts';
import type { Domain, GridMesh } from './domain.ts';
import type { Team } from './team.ts';

/** The planes of a mesh from `first` up to but without `end`, along z. */
export interface Piece {
  readonly mesh: GridMesh;
  readonly first: number;
  readonly end: number;
}

/** The part of a piece in one band of rows. */
export interface Tile extends Piece {
  readonly band: number;
}

/** Threads that would have fewer planes of a mesh than this divide it by bands too. */
const FEWEST_PLANES = 4;

/** Planes that lie one on another, each with so many cells. */
interface Stack {
  readonly mesh: GridMesh;
  readonly cells: number;
}

const cellsOf = (stacks: readonly Stack[]): number => stacks.reduce((total, { mesh, cells }) => total + cells * mesh.shape.cells[2], 0);

const wholeStack = (mesh: GridMesh): Stack => ({ mesh, cells: mesh.shape.cells[0] * mesh.shape.cells[1] });

function stacksOfBands(mesh: GridMesh): (Stack & Pick<Tile, 'band'>)[] {
  const [columns, allRows] = mesh.shape.cells;
  const { count, rows } = bandsOf(mesh.shape);
  return Array.from({ length: count }, (_, band) => ({ mesh, band, cells: columns * Math.min(rows, allRows - band * rows) }));
}

/** Cuts the planes of the stacks, in order, into one run of about equal cells for each thread. */
function cutPlanes<Of extends Stack>(stacks: readonly Of[], thread: number, threads: number): (Piece & Omit<Of, 'cells'>)[] {
  const total = cellsOf(stacks);
  let before = 0;
  return stacks.flatMap(({ cells, ...stack }) => {
    const { mesh } = stack as Pick<Stack, 'mesh'>;
    const planes = mesh.shape.cells[2];
    const [first, end] = [thread, thread + 1].map((cut) =>
      Math.min(Math.max(Math.round(((total * cut) / threads - before) / cells), 0), planes),
    );
    before += cells * planes;
    return first < end ? [{ ...stack, mesh, first, end }] : [];
  });
}

/** What one thread works with. No result may depend on how the pieces are cut. */
export class Workspace {
  readonly team: Team;
  readonly arena: Arena;
  readonly compiler: Compiler;
  readonly domain: Domain;
  /** The meshes of this rank. */
  readonly meshes: readonly GridMesh[];
  /** This thread's share of them. */
  readonly pieces: readonly Piece[];
  /** Work that may be left undone, for the time that this thread waits in `prepare`. */
  chores?: Iterator<void>;

  constructor(domain: Domain, team: Team, memory: WebAssembly.Memory, backend?: Backend) {
    this.team = team;
    this.domain = domain;
    this.arena = new Arena(memory);
    this.compiler = new Compiler(this.arena, backend);
    this.meshes = domain.meshes.filter(({ rank }) => rank === team.rank);
    this.pieces = this.piecesOf(team.thread);
  }

  /** Whether the planes are too few for the threads, which then share the bulk kernels by tiles. */
  get isTiled(): boolean {
    const { threads } = this.team;
    const stacks = this.meshes.map(wholeStack);
    const share = cellsOf(stacks) / threads;
    return threads > 1 && stacks.some(({ mesh, cells }) => bandsOf(mesh.shape).count > 1 && share < FEWEST_PLANES * cells);
  }

  piecesOf(thread: number): Piece[] {
    return cutPlanes(this.meshes.map(wholeStack), thread, this.team.threads);
  }

  /** A thread's share of the meshes where they are divided by bands too. It has nothing to do with the thread's pieces. */
  tilesOf(thread: number): Tile[] {
    return cutPlanes(this.meshes.flatMap(stacksOfBands), thread, this.team.threads);
  }

  /** Set-up work that the leader does alone, and that may allocate. Every thread gets its result, which must be plain data. */
  prepare<T>(work: () => T): T {
    const result = this.team.lead(work, this.chores);
    this.arena.refresh();
    return result;
  }

  /** Runs `build` on every thread. What the leader has allocated in it is released by calling `release` on every thread. */
  scoped<T>(build: () => T): { result: T; release(): void } {
    const { result, allocations } = this.arena.track(build);
    return { result, release: () => this.prepare(() => allocations.forEach((address) => this.arena.release(address))) };
  }

  /** A thread's part of `count` items, by default this one's: the first, and the one after the last. */
  share(count: number, thread = this.team.thread): [number, number] {
    const { threads } = this.team;
    return [Math.floor((count * thread) / threads), Math.floor((count * (thread + 1)) / threads)];
  }
}
