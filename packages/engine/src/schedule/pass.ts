// A pass is one piece of a step, as data: what it runs, and what that reads, writes and sums. The scheduler does all the waiting.
import type { Access } from '../fields/access.ts';
import type { PassKernel } from '../fields/traced-kernel.ts';
import type { Reducer } from '../messages/gathering.ts';
import type { HaloArray } from '../messages/exchange.ts';

/** A field, a reduction, or anything else that threads share. */
export interface Resource {
  readonly resource: string;
}

export type Condition = () => boolean;

/**
 * How the threads divide a pass: by their own planes, or all to the leader, or in a way that has a name of its own. Two passes that
 * are divided alike need no barrier between them as long as each thread keeps to its own elements.
 */
export type Division = 'planes' | 'leader' | (string & {});

export interface Pass {
  readonly name: string;
  /** The heading under which its time is counted. */
  readonly phase?: string;
  /** It runs if all hold when its schedule starts. They must be the same on all threads of all ranks. */
  readonly conditions?: readonly Condition[];
  readonly division: Division;
  /** The reductions whose results it reads. */
  readonly needs?: readonly Reducer[];
  /** Whether it does its own waiting and messages. It is then kept apart from all other passes. */
  readonly isCollective?: boolean;
  readonly endsWithBarrier?: boolean;
  /** Those that it waits at before that, for the counts. */
  readonly innerBarriers?: () => number;
  /** Whether the leader has one round of messages in it. No exchange is then under way. */
  readonly sendsMessages?: boolean;
  /** Whether its survey tells all that it does, so that it is left out where that is nothing. */
  readonly isTraced?: boolean;
  /** Whether its survey only asks for ghosts, which it does not read itself. */
  readonly onlyAsks?: boolean;
  /** What it does on this thread, with the present geometry. */
  readonly survey: () => readonly Access[];
  /** An exchange travels in some round between the place of its pass and the first pass that meets what it moves. */
  readonly work: (() => void) | { readonly halos: () => readonly HaloArray[] };
}

/** Passes in their order, at any depth. What is absent is left out. */
export type Passes = Pass | undefined | false | readonly Passes[];

export const flatten = (passes: Passes): Pass[] => (!passes ? [] : 'name' in passes ? [passes] : passes.flatMap(flatten));

export const phase = (name: string, ...passes: Passes[]): Pass[] => flatten(passes).map((pass) => ({ phase: name, ...pass }));

export const onlyIf = (condition: Condition, ...passes: Passes[]): Pass[] =>
  flatten(passes).map((pass) => ({ ...pass, conditions: [condition, ...(pass.conditions ?? [])] }));

export const isDue = ({ conditions = [] }: Pass): boolean => conditions.every((holds) => holds());

export interface KernelPassOptions<Part, Given> {
  /** That of the kernel, unless given. */
  readonly name?: string;
  /** This thread's parts. They may change only with the geometry. */
  readonly over: () => readonly Part[];
  readonly kernel: PassKernel<Part, Given> | ((part: Part) => PassKernel<Part, Given>);
  /** It must change nothing, since it is also called to find out which time levels the pass uses. Those must stay the same. */
  readonly with: (part: Part) => NoInfer<Given>;
  /** Leaves out parts that have nothing to do at the moment. */
  readonly only?: (part: Part) => boolean;
  readonly division?: Division;
}

/** Runs a kernel on each of this thread's parts. What it reads and writes is found by tracing it. */
export function kernelPass<Part, Given>(options: KernelPassOptions<Part, Given>): Pass {
  const { over, kernel, with: argumentsOf, only, name = kernel.name, division = 'planes' } = options;
  const kernelOf = typeof kernel === 'function' ? kernel : () => kernel;
  return {
    name,
    division,
    isTraced: true,
    survey: () => over().flatMap((part) => kernelOf(part).accesses(part, argumentsOf(part))),
    work() {
      for (const part of over()) if (!only || only(part)) kernelOf(part).run(part, argumentsOf(part));
    },
  };
}

export interface HostPassOptions {
  readonly name: string;
  readonly division: Division;
  readonly reads?: readonly Resource[];
  /** Fields whose ghosts it reads. */
  readonly readsGhostsOf?: readonly Resource[];
  readonly writes?: readonly Resource[];
  readonly needs?: readonly Reducer[];
  readonly run: () => void;
}

function declaredAccesses({ reads = [], readsGhostsOf = [], writes = [] }: Partial<HostPassOptions>, crossesThreads: boolean): Access[] {
  return [
    ...reads.map(({ resource }): Access => ({ resource, mode: 'read', hasGhosts: false, crossesThreads })),
    ...readsGhostsOf.map(({ resource }): Access => ({ resource, mode: 'read', hasGhosts: true, crossesThreads: true })),
    ...writes.map(({ resource }): Access => ({ resource, mode: 'write', hasGhosts: false, crossesThreads })),
  ];
}

/** Plain TypeScript, which cannot be traced and so says what it touches. Each thread runs it, unless it is the leader's. */
export function hostPass(options: HostPassOptions): Pass {
  const { name, division, needs, run } = options;
  return { name, division, needs, survey: () => declaredAccesses(options, false), work: run };
}

/** Work with barriers and messages of its own, such as a solver's. It names only the halos that it needs and those that it spoils. */
export function collectivePass(options: Omit<HostPassOptions, 'division' | 'reads'> & { readonly endsWithBarrier?: boolean }): Pass {
  const { name, needs, endsWithBarrier, run } = options;
  return { name, needs, endsWithBarrier, division: 'planes', isCollective: true, survey: () => declaredAccesses(options, true), work: run };
}

/** Fills listed elements of some fields from those of others, on any mesh. The halos may change with the geometry. */
export function exchangePass(options: Pick<HostPassOptions, 'name' | 'reads' | 'writes'> & Exclude<Pass['work'], () => void>): Pass {
  const { name, halos } = options;
  return { name, division: 'planes', survey: () => declaredAccesses(options, true), work: { halos } };
}

/** Makes the results of reductions valid for whatever follows, in the schedule or after it. */
export const awaitResults = (...needs: Reducer[]): Pass => hostPass({ name: '', division: 'planes', needs, run() {} });
