import { type Diagnostic, formatDiagnostics, LIMITS } from '@firemesh/case';
import { printable } from './columns.ts';
import { readBounded } from './files.ts';
import { STATUS } from './status.ts';
import { describeRefusal } from './wording.ts';

/** Ends a command with a message and a status. */
export class Failure extends Error {
  readonly status: number;

  constructor(message: string, status: number = STATUS.refused) {
    super(message);
    this.status = status;
  }
}

export function readOrRefuse(path: string, mostBytes: number = LIMITS.inputBytes): Buffer {
  try {
    return readBounded(path, mostBytes);
  } catch (error) {
    throw new Failure(`cannot read ${path}: ${(error as Error).message}`);
  }
}

/** Prints them, and refuses the input if any is an error. */
export function tell(path: string, diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length) console.error(formatDiagnostics(diagnostics));
  if (diagnostics.some(({ severity }) => severity === 'error')) throw new Failure(describeRefusal(path, diagnostics));
}

/** An action for a command. A Failure, or a fault of the disk or the network, ends it without a trace of the stack. */
export const guarded =
  <Given extends unknown[]>(action: (...given: Given) => void | Promise<void>) =>
  async (...given: Given): Promise<void> => {
    try {
      await action(...given);
    } catch (error) {
      if (!(error instanceof Failure || (error instanceof Error && 'syscall' in error))) throw error;
      console.error(printable(`firemesh: ${error.message}`));
      process.exitCode = error instanceof Failure ? error.status : STATUS.failed;
    }
  };
