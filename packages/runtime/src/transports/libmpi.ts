// The machine's own MPI library. The standard fixes its functions but not their handles: in Open MPI these are the addresses of
// objects, and in the MPICH family (Intel MPI, MVAPICH, Cray MPICH) they are integers that its members have agreed on.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { RunFailure } from '../failure.ts';
import type { Placement } from '../launch/environment.ts';
import { findSystemCall, type Library, loadKoffi, type Pointer } from './foreign.ts';

const IS_MAC = process.platform === 'darwin';
const FILES = IS_MAC
  ? { 'Open MPI': ['libmpi.40.dylib'], MPICH: ['libmpi.12.dylib', 'libmpich.12.dylib'], any: ['libmpi.dylib'] }
  : { 'Open MPI': ['libmpi.so.40'], MPICH: ['libmpi.so.12', 'libmpich.so.12', 'libmpi_cray.so.12'], any: ['libmpi.so'] };
/** RTLD_LAZY, RTLD_GLOBAL and RTLD_NODELETE. */
const FOR_GOOD = IS_MAC ? 0x89 : 0x1101;

const THREAD_SERIALIZED = 2;
const TAG = 0;
/** Bytes: more than a status takes in either family. Nothing is read from it, since a frame names its sender and length itself. */
const STATUS_BYTES = 64;
const LONGEST_VERSION = 8192;
/** Bytes of room for a request. */
export const REQUEST_BYTES = 8;

interface Family {
  /** The C type of a handle. */
  readonly handle: string;
  readonly world: Pointer | number;
  readonly byte: Pointer | number;
  readonly anySource: number;
}

const MPICH: Family = { handle: 'int', world: 0x44000000, byte: 0x4c00010d, anySource: -2 };

function findFamily(library: Library, file: string): Family {
  const text = Buffer.alloc(LONGEST_VERSION);
  try {
    return { handle: 'void *', world: library.symbol('ompi_mpi_comm_world'), byte: library.symbol('ompi_mpi_byte'), anySource: -1 };
  } catch {
    try {
      library.func('int MPI_Get_library_version(void *, void *)')(text, new Int32Array(1));
    } catch {
      throw new RunFailure(`${file} is not an MPI library`);
    }
  }
  if (/MPICH|MVAPICH|Intel\(R\) MPI/i.test(text.toString())) return MPICH;
  throw new RunFailure(`${file} is neither Open MPI nor of the MPICH family`);
}

/** The files to try, best first. A cluster's module shows in the paths, and must win over what the system has installed. */
export function listLibraries(launcher: Placement['launcher'], environment = process.env): string[] {
  if (environment.FIREMESH_MPI_LIBRARY) return [environment.FIREMESH_MPI_LIBRARY];
  // Slurm starts either kind: Open MPI through PMIx, and the other mostly through PMI-2.
  const either = environment.PMIX_RANK ? [...FILES['Open MPI'], ...FILES.MPICH] : [...FILES.MPICH, ...FILES['Open MPI']];
  const names = launcher === 'Open MPI' || launcher === 'MPICH' ? FILES[launcher] : either;
  const foldersIn = (path = ''): string[] => path.split(delimiter).filter(Boolean);
  const home = foldersIn(environment.PATH).find((folder) => existsSync(join(folder, 'mpirun')));
  const folders = [...foldersIn(environment.LD_LIBRARY_PATH), ...(home ? [join(home, '../lib'), join(home, '../lib64')] : [])];
  return [...folders.flatMap((folder) => names.map((name) => join(folder, name))).filter(existsSync), ...names, ...FILES.any];
}

export class Libmpi {
  readonly file: string;
  private readonly library: Library;
  private readonly family: Family;
  private readonly c: Record<'send' | 'receive' | 'test', ReturnType<Library['func']>>;
  private readonly status = new Uint8Array(new ArrayBuffer(STATUS_BYTES));
  private readonly number = new Int32Array(new ArrayBuffer(4));

  constructor(file: string, library: Library = loadKoffi().load(file, { global: true, lazy: true })) {
    this.file = file;
    this.library = library;
    this.family = findFamily(library, file);
    const { handle } = this.family;
    this.c = {
      send: library.func(`int MPI_Isend(const void *, int, ${handle}, int, int, ${handle}, void *)`),
      receive: library.func(`int MPI_Irecv(void *, int, ${handle}, int, int, ${handle}, void *)`),
      test: library.func('int MPI_Test(void *, void *, void *)'),
    };
  }

  /** The first of the files that can be loaded. It stays loaded, since its threads and hooks outlive any thread of ours. */
  static load(files: readonly string[]): Libmpi {
    const filesFor = new Map<string, string[]>();
    for (const file of files) {
      let library: Library;
      try {
        library = loadKoffi().load(file, { global: true, lazy: true });
      } catch (error) {
        const reason = (error as Error).message.replace('Failed to load shared library: ', '');
        filesFor.set(reason, [...(filesFor.get(reason) ?? []), file]);
        continue;
      }
      findSystemCall<(file: string, flags: number) => Pointer>('void *dlopen(const char *, int)')?.(file, FOR_GOOD);
      return new Libmpi(file, library);
    }
    const reasons = [...filesFor].map(([reason, tried]) => `${tried.join(', ')}: ${reason}`);
    const advice = 'Load the MPI module, name the library in FIREMESH_MPI_LIBRARY, or leave out --transport mpi.';
    throw new RunFailure(`no MPI library can be loaded (${reasons.join('; ')}). ${advice}`);
  }

  /** Waits for all other ranks. Any thread may then call the library, one at a time. */
  initialise(): { rank: number; ranks: number } {
    const { library, number } = this;
    this.check(library.func('int MPI_Init_thread(void *, void *, int, void *)')(null, null, THREAD_SERIALIZED, number));
    if (number[0] < THREAD_SERIALIZED) throw new RunFailure(`${this.file} is built without support for threads (MPI_THREAD_SERIALIZED)`);
    const ask = (name: string): number => {
      this.check(library.func(`int ${name}(${this.family.handle}, void *)`)(this.family.world, number));
      return number[0];
    };
    return { rank: ask('MPI_Comm_rank'), ranks: ask('MPI_Comm_size') };
  }

  /** The library uses the bytes until `isDone` says otherwise. */
  send(bytes: Pointer, length: number, rank: number, request: Pointer): void {
    this.check(this.c.send(bytes, length, this.family.byte, rank, TAG, this.family.world, request));
  }

  /** Offers room for a frame from any rank. */
  receive(room: Pointer, length: number, request: Pointer): void {
    this.check(this.c.receive(room, length, this.family.byte, this.family.anySource, TAG, this.family.world, request));
  }

  /** Asking also moves all other traffic on. */
  isDone(request: Pointer): boolean {
    this.check(this.c.test(request, this.number, this.status));
    return this.number[0] !== 0;
  }

  cancel(request: Pointer): void {
    if (this.isDone(request)) return;
    this.check(this.library.func('int MPI_Cancel(void *)')(request));
    this.check(this.library.func('int MPI_Wait(void *, void *)')(request, this.status));
  }

  /** On the thread that initialised it. Waits for all other ranks. */
  finalise(): void {
    this.check(this.library.func('int MPI_Finalize()')());
  }

  private check(code: number): void {
    if (code !== 0) throw new RunFailure(`${this.file} has failed with the MPI error ${code}`);
  }
}
