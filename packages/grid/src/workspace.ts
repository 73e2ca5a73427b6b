import { Arena, type Backend, Compiler } from '@firemesh/kernel';
import type { Domain, GridMesh } from './domain.ts';
import type { Team } from './team.ts';

/** The planes of a mesh from `first` up to but without `end`, along z. */
export interface Piece {
  readonly mesh: GridMesh;
  readonly first: number;
  readonly end: number;
}

/** Cuts the planes of the meshes, in order, into one run of about equal cells for each thread. */
function cutPlanes(meshes: readonly GridMesh[], thread: number, threads: number): Piece[] {
  const total = meshes.reduce((cells, { shape }) => cells + shape.cells[0] * shape.cells[1] * shape.cells[2], 0);
  let before = 0;
  return meshes.flatMap((mesh) => {
    const [columns, rows, planes] = mesh.shape.cells;
    const [first, end] = [thread, thread + 1].map((cut) =>
      Math.min(Math.max(Math.round(((total * cut) / threads - before) / (columns * rows)), 0), planes),
    );
    before += columns * rows * planes;
    return first < end ? [{ mesh, first, end }] : [];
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

  piecesOf(thread: number): Piece[] {
    return cutPlanes(this.meshes, thread, this.team.threads);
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
