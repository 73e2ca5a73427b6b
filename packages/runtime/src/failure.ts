/** The end of a run for a reason that its message tells in full, so that no stack trace is shown. */
export class RunFailure extends Error {}

/** The message of a foreseen failure, such as one of the system's, and the stack of any other. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error instanceof RunFailure || 'syscall' in error ? error.message : (error.stack ?? error.message);
}

/** A rank has died or gone silent. Unlike other failures, it need not happen again. */
export class LostRank extends RunFailure {}
