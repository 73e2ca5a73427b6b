// A run's audit of itself, read back from CHID.out (docs/audit.md). The log has a breach at once, so a run that is killed has it too.
import type { Folder } from './folder.ts';

export interface Closures {
  /** s: the times that they span. */
  readonly from: number;
  readonly to: number;
  /** The headings, and then a row for each check. */
  readonly rows: string[][];
  /** A sentence on the balances that are not taken. */
  exemption?: string;
}

export interface Audit {
  /** The warning on each check that has failed, the earliest first. */
  readonly breaches: readonly string[];
  /** Absent until the run has ended, and in the logs of FDS and of the first release. */
  readonly closures?: Closures;
}

const NEW_ATTEMPT = /^ Current Date +:/;
const BREACH = /^ WARNING: (the audit fails at .*)/;
const HEADING = /^ Audit, from (\S+) s to (\S+) s$/;
const EXEMPTION = /^ {3}(Not every balance is taken: .*)/;

/**
 * A restart adds to the log, and tells again of the breaches before its checkpoint. So an attempt that has come to its closures has told
 * of all that count. One that has not may lack those of the attempts before it.
 */
function parseAudit(lines: Iterable<string>): Audit {
  const earlier = new Set<string>();
  const own = new Set<string>();
  let closures: Closures | undefined;
  let isInTable = false;
  for (const line of lines) {
    const breach = BREACH.exec(line)?.[1];
    const heading = HEADING.exec(line);
    isInTable &&= line === '' || line.startsWith('   ');
    if (NEW_ATTEMPT.test(line)) {
      for (const each of own) earlier.add(each);
      own.clear();
      closures = undefined;
    } else if (breach) own.add(breach);
    else if (heading) {
      closures = { from: Number(heading[1]), to: Number(heading[2]), rows: [] };
      isInTable = true;
      earlier.clear();
    } else if (isInTable && EXEMPTION.test(line)) closures!.exemption = line.trim();
    else if (isInTable && line) closures!.rows.push(line.trim().split(/ {2,}/));
  }
  return { breaches: [...new Set([...earlier, ...own])], closures };
}

/** Nothing if there is no log. */
export const readAudit = (folder: Folder, chid: string): Audit | undefined =>
  folder.find(`${chid}.out`) && parseAudit(folder.lines(`${chid}.out`));

/** Why the results cannot show that anything is safe, as a clause, if the audit has failed. */
export function doubtOf(audit: Audit | undefined): string | undefined {
  const first = audit?.breaches[0];
  return first && `the run's audit fails at ${/ at (\S+ s)/.exec(first)?.[1]}, so its results may be wrong`;
}

/** One alert, if any check has failed. A single cause often fails most of them, so only the first is spelt out. */
export function summariseBreaches(audit: Audit | undefined): string[] {
  const [first, ...others] = audit?.breaches ?? [];
  if (!first) return [];
  const more = others.length === 1 ? 'One more check fails' : `${others.length} more checks fail`;
  return [`T${first.slice(1)}${others.length ? ` ${more} too.` : ''}`];
}
