// Calls to libraries written in C. koffi is loaded only by a run of several ranks.
import { createRequire } from 'node:module';
import type Koffi from 'koffi';

export type Library = ReturnType<typeof Koffi.load>;
export type Pointer = bigint;

export const requireModule = createRequire(import.meta.url);

export const loadKoffi = (): typeof Koffi => requireModule('koffi');

/** A function of the C library, by its prototype. Undefined where the system has none, or koffi has no build for it. */
export function findSystemCall<Call>(prototype: string): Call | undefined {
  try {
    return loadKoffi().load(null).func(prototype) as Call;
  } catch {
    return undefined;
  }
}
