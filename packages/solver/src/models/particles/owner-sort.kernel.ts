// Gives each thread the items of an array that lie in its planes, in the array's order, without its looking at any other.
// Each thread sorts its share of the array by owner, with a stable counting sort, into the same share of a list of places. An owner
// then takes its run from the first thread's share, from the second's, and so on. A thread that is alone needs no list.
import type { GridMesh, Workspace } from '@firemesh/grid';
import {
  ADDRESS,
  type Address,
  type Arguments,
  clamp,
  type Compiled,
  INTEGER,
  integers,
  loop,
  offsetAddress,
  reals,
  toInteger,
} from '@firemesh/kernel';

/** i32 values in a cache line. Each thread's row of bounds has lines of its own. */
const LINE = 16;

/** The threads that have planes of a mesh are its owners, and are numbered from 0. */
interface Tables {
  readonly owners: number;
  /** An i32 value for each plane. */
  readonly ownerOfPlane: Address;
  /** A row of i32 values for each thread: where the run of each owner begins in its share of the list, and where the last one ends. */
  readonly bounds: Address;
  readonly rowLength: number;
}

/** What `forOwned` takes. */
export const OWNED = { list: ADDRESS, count: INTEGER, bounds: ADDRESS, rowLength: INTEGER, owner: INTEGER };

const SORT = {
  planes: ADDRESS,
  list: ADDRESS,
  first: INTEGER,
  end: INTEGER,
  lastPlane: INTEGER,
  ownerOfPlane: ADDRESS,
  owners: INTEGER,
  row: ADDRESS,
};

function sortShare({ planes, list, first, end, lastPlane, ownerOfPlane, owners, row }: Arguments<typeof SORT>): void {
  const bounds = integers(row);
  const ownerOf = (item: number): number => integers(ownerOfPlane).get(toInteger(clamp(reals('f64', planes).get(item), 0, lastPlane)));
  // An owner's items are counted two entries ahead of its own. The running sum then leaves the start of its run one entry ahead, and
  // filling the run moves that entry to the run's end, which is the start of the next owner's.
  loop(0, owners + 2, (entry) => bounds.set(entry, 0));
  loop(first, end, (item) => bounds.set(ownerOf(item) + 2, bounds.get(ownerOf(item) + 2) + 1));
  bounds.set(0, first);
  loop(0, owners, (entry) => bounds.set(entry + 1, bounds.get(entry + 1) + bounds.get(entry)));
  loop(first, end, (item) => {
    const entry = ownerOf(item) + 1;
    const next = bounds.get(entry);
    integers(list).set(next, item);
    bounds.set(entry, next + 1);
  });
}

/** Kernel code: runs the body on the place of each of this thread's items, in the array's order. */
export function forOwned(threads: number, owned: Arguments<typeof OWNED>, body: (item: number) => void): void {
  if (threads === 1) return loop(0, owned.count, body);
  const bounds = integers(owned.bounds);
  loop(0, threads, (thread) => {
    const run = thread * owned.rowLength + owned.owner;
    loop(bounds.get(run), bounds.get(run + 1), (entry) => body(integers(owned.list).get(entry)));
  });
}

/** For one array of items on a mesh. */
export class OwnerSort {
  private readonly workspace: Workspace;
  private readonly mesh: GridMesh;
  private readonly tables: Tables;
  private readonly kernel: Compiled<Arguments<typeof SORT>>;
  private readonly owner: number;

  /** One for each entry of a list of meshes. All threads call it together. */
  static forMeshes(workspace: Workspace, meshes: readonly GridMesh[]): OwnerSort[] {
    const { arena, team, compiler } = workspace;
    const tables = workspace.prepare(() => {
      const allPieces = Array.from({ length: team.threads }, (_, thread) => workspace.piecesOf(thread)).flat();
      return meshes.map((mesh): Tables => {
        const pieces = allPieces.filter((piece) => piece.mesh === mesh);
        const ownerOfPlane = pieces.flatMap(({ first, end }, owner) => Array<number>(end - first).fill(owner));
        const rowLength = LINE * Math.ceil((pieces.length + 2) / LINE);
        const bounds = arena.allocate('i32', team.threads * rowLength);
        return { owners: pieces.length, ownerOfPlane: arena.store('i32', ownerOfPlane), bounds, rowLength };
      });
    });
    const kernel = compiler.define({ name: 'sort by owner', precision: 'double', parameters: SORT }, sortShare);
    return meshes.map((mesh, entry) => new OwnerSort(workspace, mesh, tables[entry], kernel));
  }

  private constructor(workspace: Workspace, mesh: GridMesh, tables: Tables, kernel: OwnerSort['kernel']) {
    const piece = workspace.pieces.find((each) => each.mesh === mesh);
    this.workspace = workspace;
    this.mesh = mesh;
    this.tables = tables;
    this.kernel = kernel;
    this.owner = piece ? workspace.arena.view('i32', tables.ownerOfPlane, piece.end)[piece.first] : -1;
  }

  /** Whether this thread has planes of the mesh. */
  get isOwner(): boolean {
    return this.owner >= 0;
  }

  /** Sorts this thread's share of `count` items, whose planes are f64 values at an address, into a list of as many i32 values. */
  sort(planes: Address, list: Address, count: number): void {
    const { workspace } = this;
    if (workspace.team.threads === 1) return;
    const { owners, ownerOfPlane, bounds, rowLength } = this.tables;
    const [first, end] = workspace.share(count);
    const row = offsetAddress(bounds, 'i32', rowLength * workspace.team.thread);
    this.kernel({ planes, list, first, end, lastPlane: this.mesh.shape.cells[2] - 1, ownerOfPlane, owners, row });
  }

  /** For an owner, once all threads have sorted. */
  owned(list: Address, count: number): Arguments<typeof OWNED> {
    const { bounds, rowLength } = this.tables;
    return { list, count, bounds, rowLength, owner: this.owner };
  }

  /** As `forOwned`, outside kernels. */
  forEachOwned(list: Address, count: number, visit: (item: number) => void): void {
    const { arena, compiler, team } = this.workspace;
    if (list + 4 * count > arena.views.u8.length) arena.refresh();
    compiler.evaluate(() => forOwned(team.threads, this.owned(list, count), visit));
  }
}
