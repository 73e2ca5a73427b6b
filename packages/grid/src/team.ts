export interface Message {
  readonly rank: number;
  readonly bytes: Uint8Array;
}

/** What a leader's exchanges have come to so far. */
export interface Traffic {
  /** Seconds spent in handing messages over, and in waiting for those of other ranks. */
  exchange: number;
  waiting: number;
  /** The times that it has waited for messages, which the output files call swaps, and the messages and bytes that it has sent. */
  swaps: number;
  messages: number;
  bytes: number;
}

/** Makes a record of a run for `firemesh partition`. It is told what the calls to the team do not show. */
export interface Recorder {
  /** Whether the record is to be extended to more ranks. That needs each rank's shares to go straight to the others. */
  readonly isSample: boolean;
  /** The next send is this hop of a gathering, to which the rank gives so many bytes. Its messages hold `shares`, and perhaps more. */
  gathering(hop: number, bytes: number, shares: readonly Message[]): void;
  /** Other threads could take chunks of this work, and a barrier follows it. None is taken in a recorded run. */
  stealable(chunks: number, work: () => void): void;
  stepped(): void;
}

/**
 * All that the numerical code knows of threads and processes. Every thread of every rank runs the same program and makes
 * the same calls in the same order. Thread 0 of a rank is its leader.
 */
export interface Team {
  readonly rank: number;
  readonly ranks: number;
  readonly thread: number;
  readonly threads: number;
  readonly traffic?: Readonly<Traffic>;
  readonly recorder?: Recorder;
  /** For leaders: whether messages between all ranks go through one machine's memory, in microseconds. */
  readonly isClose?: boolean;
  /** Waits for the other threads of this rank. */
  barrier(): void;
  /**
   * Once all threads of the rank have arrived, the leader does the work, and each gets its result, which must be plain data.
   * The others may pass the time with `chores`, taking one after another until the leader is done.
   */
  lead<T>(work: () => T, chores?: Iterator<void>): T;
  /**
   * Leader only: sends the messages, which travel while it goes on with other work. It never waits for their receivers, and their bytes
   * may be reused on return. Messages between two ranks keep their order.
   */
  send(outgoing: readonly Message[]): void;
  /**
   * Leader only: waits for the next message from each of `sources`, which is one round. The bytes stay valid until the next call.
   * Where the lengths of the messages are known, `into` gives the room for each, and spares a copy.
   */
  receive(sources: readonly number[], into?: readonly Uint8Array[]): Uint8Array[];
  /** `send` and then `receive`. */
  exchange(outgoing: readonly Message[], sources: readonly number[], into?: readonly Uint8Array[]): Uint8Array[];
}

/** A clock (s) that stands still during exchanges. */
export const workingTime = ({ traffic }: Team): number => performance.now() / 1000 - (traffic ? traffic.exchange + traffic.waiting : 0);

/** The team of a run on one thread. */
export const SOLITARY: Team = {
  rank: 0,
  ranks: 1,
  thread: 0,
  threads: 1,
  barrier() {},
  lead: (work) => work(),
  send() {},
  receive: () => [],
  exchange: () => [],
};
