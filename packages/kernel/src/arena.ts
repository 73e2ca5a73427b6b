import type { Address } from './address.kernel.ts';
import { MOST_PAGES } from './wasm/assembler.ts';
import { ELEMENT_SIZE, type ElementType, type Views } from './graph.ts';

const PAGE = 65536;
const ALIGNMENT = 64;
/** Kernels may read a little before the first array and past the last. */
const MARGIN = PAGE;

/** The memory that the threads of one rank share. It grows on demand, and pages that are never touched cost nothing. */
export function createMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 4, maximum: MOST_PAGES, shared: true });
}

export class OutOfMemory extends Error {}

/** One thread's handle on the shared memory. Addresses are in bytes. Only one thread of a rank may allocate and release. */
export class Arena {
  readonly memory: WebAssembly.Memory;
  private current: Views;
  private top = MARGIN;
  private readonly sizes = new Map<Address, number>();
  private readonly gaps: { address: number; size: number }[] = [];

  constructor(memory: WebAssembly.Memory) {
    this.memory = memory;
    this.current = viewsOf(memory.buffer);
  }

  /** Views of the whole memory. Take them anew after an allocation. */
  get views(): Views {
    return this.current;
  }

  /** Lets this thread see what another has allocated. */
  refresh(): void {
    this.memory.grow(0);
    if (this.memory.buffer.byteLength > this.current.u8.length) this.current = viewsOf(this.memory.buffer);
  }

  /** The address of `count` zeros. */
  allocate(element: ElementType, count: number): Address {
    const size = Math.ceil((count * ELEMENT_SIZE[element] + 1) / ALIGNMENT) * ALIGNMENT;
    const gap = this.gaps.find((candidate) => candidate.size >= size);
    const address = (gap ? gap.address : this.extend(size)) as Address;
    if (gap) {
      gap.address += size;
      gap.size -= size;
      this.current.u8.fill(0, address, address + size);
    }
    this.sizes.set(address, size);
    return address;
  }

  /** The address of a copy of the values. */
  store(element: ElementType, values: ArrayLike<number>): Address {
    const address = this.allocate(element, values.length);
    this.view(element, address, values.length).set(values);
    return address;
  }

  release(address: Address): void {
    const gap = { address, size: this.sizes.get(address)! };
    if (!this.sizes.delete(address)) throw new Error(`Nothing is allocated at address ${address}`);
    const after = this.gaps.findIndex((other) => other.address === address + gap.size);
    if (after >= 0) gap.size += this.gaps.splice(after, 1)[0].size;
    const before = this.gaps.find((other) => other.address + other.size === address);
    if (before) before.size += gap.size;
    else this.gaps.push(gap);
  }

  /** Runs `work` and lists what it leaves allocated, so that it can all be released together. */
  track<T>(work: () => T): { result: T; allocations: Address[] } {
    const before = new Set(this.sizes.keys());
    const result = work();
    return { result, allocations: [...this.sizes.keys()].filter((address) => !before.has(address)) };
  }

  view<Element extends ElementType>(element: Element, address: Address, count: number): Views[Element] {
    const first = address / ELEMENT_SIZE[element];
    if (first + count > this.current[element].length) this.refresh();
    return this.current[element].subarray(first, first + count) as Views[Element];
  }

  private extend(size: number): number {
    const address = this.top;
    const pages = Math.ceil((address + size + MARGIN) / PAGE);
    if (pages >= MOST_PAGES) throw new OutOfMemory('The meshes of one process need more than 4 GiB of memory: use more processes');
    const present = this.current.u8.length / PAGE;
    if (pages > present) {
      this.memory.grow(Math.min(Math.max(pages, Math.ceil(1.25 * present)), MOST_PAGES - 1) - present);
      this.current = viewsOf(this.memory.buffer);
    }
    this.top += size;
    return address;
  }
}

function viewsOf(buffer: ArrayBufferLike): Views {
  return { f64: new Float64Array(buffer), f32: new Float32Array(buffer), i32: new Int32Array(buffer), u8: new Uint8Array(buffer) };
}
