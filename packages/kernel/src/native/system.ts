// Memory for code, and calls into it, through koffi and the operating system.
import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';
import type { Convention } from './conventions.ts';
import type { MachineCode } from './emit.ts';

/** What an operating system does with whole pages. */
export interface Pages {
  readonly convention: Convention;
  /** New pages that can be read and written, but not run. */
  map(bytes: number): bigint | undefined;
  /** Lets them be read and run, but not written. */
  seal(address: bigint, bytes: number): boolean;
  unmap(address: bigint, bytes: number): void;
}

let loaded: typeof Koffi | undefined;

/** Only a run that uses native code loads the addon. */
const koffi = (): typeof Koffi => (loaded ??= createRequire(import.meta.url)('koffi') as typeof Koffi);

type Library = Pick<Koffi.LibraryHandle, 'func'>;

export function linuxPages(libc: Library = koffi().load(null)): Pages {
  const PROT = { read: 1, write: 2, execute: 4 };
  const PRIVATE_ANONYMOUS = 0x22;
  const mmap = libc.func('intptr_t mmap(void *, size_t, int, int, int, long)');
  const mprotect = libc.func('int mprotect(void *, size_t, int)');
  const munmap = libc.func('int munmap(void *, size_t)');
  return {
    convention: 'system-v',
    map(bytes) {
      const address = BigInt(mmap(null, bytes, PROT.read | PROT.write, PRIVATE_ANONYMOUS, -1, 0));
      return address === -1n ? undefined : address;
    },
    seal: (address, bytes) => mprotect(address, bytes, PROT.read | PROT.execute) === 0,
    unmap: (address, bytes) => void munmap(address, bytes),
  };
}

export function windowsPages(kernel32: Library = koffi().load('kernel32.dll')): Pages {
  const MEM = { commitAndReserve: 0x3000, release: 0x8000 };
  const PAGE = { readWrite: 0x04, executeRead: 0x20 };
  const THIS_PROCESS = -1;
  const allocate = kernel32.func('uintptr_t VirtualAlloc(void *, size_t, uint32_t, uint32_t)');
  const protect = kernel32.func('int VirtualProtect(void *, size_t, uint32_t, void *)');
  const flush = kernel32.func('int FlushInstructionCache(intptr_t, void *, size_t)');
  const free = kernel32.func('int VirtualFree(void *, size_t, uint32_t)');
  return {
    convention: 'windows',
    map: (bytes) => BigInt(allocate(null, bytes, MEM.commitAndReserve, PAGE.readWrite)) || undefined,
    seal: (address, bytes) =>
      protect(address, bytes, PAGE.executeRead, new Uint32Array(1)) !== 0 && flush(THIS_PROCESS, address, bytes) !== 0,
    unmap: (address) => void free(address, 0, MEM.release),
  };
}

/** Where a buffer lies in the process. Neither an ArrayBuffer nor a shared WebAssembly memory ever moves. */
export const addressOf = (buffer: ArrayBufferLike): bigint => koffi().address(new Uint8Array(buffer));

export class ExecutionRefused extends Error {}

let procedure: Koffi.TypeObject | undefined;

/** Pieces of code in pages of their own, which are never writable and executable at once. */
export class CodeSpace {
  readonly pages: Pages;
  private readonly mapped: { address: bigint; bytes: number }[] = [];

  constructor(pages: Pages) {
    this.pages = pages;
  }

  /** The code must take no arguments. */
  load({ bytes, entry }: MachineCode): () => void {
    const address = this.pages.map(bytes.length);
    if (address === undefined) throw new ExecutionRefused('the system gives no memory for code');
    this.mapped.push({ address, bytes: bytes.length });
    koffi().encode(address, 'uint8_t', bytes, bytes.length);
    if (!this.pages.seal(address, bytes.length)) throw new ExecutionRefused('the system forbids executable memory');
    return koffi().decode(address + BigInt(entry), (procedure ??= koffi().proto('void', [])));
  }

  /** Nothing that was loaded may be called after this. */
  release(): void {
    for (const { address, bytes } of this.mapped.splice(0)) this.pages.unmap(address, bytes);
  }
}
