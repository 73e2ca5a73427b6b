import { bandsOf, type Piece, type Tile, type Workspace } from '@firemesh/grid';

/** Tens of microseconds of work, beside which taking a chunk and calling a kernel cost nothing. */
const LEAST_CELLS = 1000;
const MOST_CHUNKS = 256;
/** Each thread's queue has a cache line of its own. */
const QUEUE_PITCH = 32;

/** `continues` tells a kernel that this thread's last call was on the planes just below, and has left its faces in the scratch memory. */
export type Chunk = Piece & Partial<Tile> & { readonly continues?: boolean };

/** The same planes as a thread's first call on them, and as one that follows the chunk before it. */
type ChunkPair = readonly [opening: Chunk, following: Chunk];

function chunksOf(pieces: readonly Chunk[]): ChunkPair[] {
  const planes = pieces.reduce((total, { first, end }) => total + end - first, 0);
  return pieces.flatMap(({ mesh, band, first, end }) => {
    const columns = mesh.shape.cells[0];
    const rows = band === undefined ? mesh.shape.cells[1] : bandsOf(mesh.shape).rows;
    const depth = Math.ceil(Math.max(LEAST_CELLS / (columns * rows), planes / MOST_CHUNKS));
    return Array.from({ length: Math.ceil((end - first) / depth) }, (_, number): ChunkPair => {
      const chunk = { mesh, band, first: first + number * depth, end: Math.min(first + (number + 1) * depth, end) };
      return [chunk, { ...chunk, continues: number > 0 }];
    });
  });
}

/**
 * Shares the bulk kernels out as they run, since planes differ in cost and cores in speed. A thread works upwards through its own planes,
 * and then steals the upper half of what another has left. No bit depends on where the planes are cut, and so none depends on who is first.
 */
export class WorkStealing {
  private readonly workspace: Workspace;
  private readonly own: readonly Chunk[];
  private readonly chunks: readonly ChunkPair[][];
  /** For each thread, the chunks that are still open: the next in the low 16 bits, and the one after the last in the high. */
  private readonly queues: Int32Array;

  /** It shares out whole planes, unless it is given the tiles of each thread. */
  constructor(workspace: Workspace, partsOf = (thread: number): readonly Chunk[] => workspace.piecesOf(thread)) {
    const { arena, team } = workspace;
    const length = QUEUE_PITCH * team.threads;
    this.workspace = workspace;
    this.own = partsOf(team.thread);
    this.chunks = Array.from({ length: team.threads }, (_, thread) => chunksOf(partsOf(thread)));
    const address = workspace.prepare(() => arena.allocate('i32', length));
    this.queues = arena.view('i32', address, length);
  }

  /**
   * Does the work on every plane of the rank, and waits for the other threads. Nobody touches a thread's planes before that thread has
   * come here, so what it did to them earlier needs no barrier.
   */
  run(work: (chunk: Chunk) => void): void {
    const { team } = this.workspace;
    if (team.threads === 1) {
      for (const part of this.own) work(part);
    } else if (team.recorder) {
      // With fewer cores than threads, those that have a core would take the work of those that wait for one.
      team.recorder.stealable(this.chunks[team.thread].length, () => this.workOwn(work));
    } else {
      this.workOwn(work);
      for (let offset = 1; offset < team.threads; offset++) this.steal((team.thread + offset) % team.threads, work);
    }
    team.barrier();
  }

  private workOwn(work: (chunk: Chunk) => void): void {
    const { thread } = this.workspace.team;
    const chunks = this.chunks[thread];
    const queue = QUEUE_PITCH * thread;
    Atomics.store(this.queues, queue, chunks.length << 16);
    for (let next = 0; next < Atomics.add(this.queues, queue, 1) >>> 16; next++) work(chunks[next][1]);
  }

  private steal(thread: number, work: (chunk: Chunk) => void): void {
    const chunks = this.chunks[thread];
    const queue = QUEUE_PITCH * thread;
    for (;;) {
      const open = Atomics.load(this.queues, queue);
      const next = open & 0xffff;
      const end = open >>> 16;
      if (next >= end) return;
      const first = (next + end) >> 1;
      if (Atomics.compareExchange(this.queues, queue, open, (first << 16) | next) !== open) continue;
      for (let number = first; number < end; number++) work(chunks[number][number > first ? 1 : 0]);
    }
  }
}
