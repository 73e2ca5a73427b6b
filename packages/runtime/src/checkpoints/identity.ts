// Tells whether a process still lives, where that can be known for certain.
import { createHash } from 'node:crypto';
import { readFileSync, readlinkSync, statSync } from 'node:fs';
import { hostname } from 'node:os';

/** A process, told apart from any that has had or will have its number. */
export interface Identity {
  /** Equal for processes that see the same process numbers and work in the very same folder. */
  readonly place: string;
  readonly process: number;
  /** Clock ticks from the machine's start to that of the process; 0 where the system does not say. */
  readonly birth: number;
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** From Linux's /proc/PID/stat, whose fields follow a name in brackets. */
const statusOf = (process: number | 'self'): { process: number; isOver: boolean; birth: number } | undefined =>
  attempt(() => {
    const text = readFileSync(`/proc/${process}/stat`, 'latin1');
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
    return { process: parseInt(text), isOver: 'ZX'.includes(fields[0]), birth: Number(fields[19]) };
  });

export function ownIdentity(folder: string): Identity {
  const boot = attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1'));
  const namespaces = ['pid', 'time'].map((kind) => attempt(() => readlinkSync(`/proc/self/ns/${kind}`)));
  const place = createHash('sha256')
    .update([hostname(), boot, ...namespaces, statSync(folder).ino].join('\n'))
    .digest('hex')
    .slice(0, 12);
  // A /proc that is mounted from another namespace counts processes differently.
  const status = statusOf('self');
  return { place, process: process.pid, birth: status?.process === process.pid ? status.birth : 0 };
}

/** Undefined if only the process itself can show it: on another machine, or where numbers may have been reused unseen. */
export function isAlive(other: Identity, own: Identity): boolean | undefined {
  if (other.place !== own.place) return undefined;
  const status = other.birth && own.birth ? statusOf(other.process) : undefined;
  if (status) return status.birth === other.birth && !status.isOver;
  try {
    process.kill(other.process, 0);
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH' ? false : undefined;
  }
}
