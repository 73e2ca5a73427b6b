// The one long task of each thread of a rank.
import { allGather } from '@firemesh/grid';
import { OutOfMemory } from '@firemesh/kernel';
import { describeBreakdown } from '@firemesh/results';
import { Instability } from '@firemesh/solver';
import { savedStateOf } from '../checkpoints/shipping.ts';
import { describeError } from '../failure.ts';
import { runLinkTest } from '../replay/link-test.ts';
import { createTeam } from '../replay/trial-task.ts';
import { optimiseLater } from '../threads/engine.ts';
import type { Link } from '../threads/link.ts';
import { Mailbox } from '../threads/mailbox.ts';
import type { Task } from '../threads/pool.ts';
import { Reporter } from '../threads/reporter.ts';
import { Shortcuts } from '../threads/shortcut.ts';
import { runSteps } from '../threads/stepping.ts';
import { type TeamLayout, ThreadTeam } from '../threads/thread-team.ts';

optimiseLater();

function openLink(layout: TeamLayout): Link | undefined {
  if (!layout.mailbox) return undefined;
  const mailbox = new Mailbox(layout.mailbox, layout.maySpin);
  const team = new ThreadTeam(layout, 0, mailbox);
  const shortcuts = new Shortcuts(layout.rank, (message) => allGather(team, message));
  team.close();
  mailbox.shortcuts = shortcuts;
  return mailbox;
}

/** Returns what went wrong, if anything. */
export default function work({ plan, layout, thread, memory, line, saved }: Task): string | undefined {
  const team = createTeam(layout, thread, thread === 0 ? openLink(layout) : undefined, plan.trial);
  try {
    if (plan.trial?.linkTest) runLinkTest(team, plan.trial.linkTest, new Reporter(line!));
    else runSteps(plan, team, memory, line && new Reporter(line), saved && savedStateOf(saved));
    return undefined;
  } catch (error) {
    // The first state can be unstable already, before there is a run to report on.
    if (error instanceof Instability) return describeBreakdown(plan.model, error);
    return error instanceof OutOfMemory ? error.message : `thread ${thread} failed: ${describeError(error)}`;
  } finally {
    team.close();
  }
}
