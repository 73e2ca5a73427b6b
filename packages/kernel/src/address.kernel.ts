import { ELEMENT_SIZE, type ElementType } from './graph.ts';

/** A place in the shared memory, in bytes. The brand keeps it apart from counts and indices. */
export type Address = number & { readonly isAddress: true };

/** Stands for an array that does not exist, or that another rank holds. Nothing is ever allocated there. */
export const NO_ADDRESS = 0 as Address;

/** The address that lies so many elements further on, or back. In a kernel, both the address and the count may be run-time values. */
export const offsetAddress = (address: Address, element: ElementType, count: number): Address =>
  (address + ELEMENT_SIZE[element] * count) as Address;
