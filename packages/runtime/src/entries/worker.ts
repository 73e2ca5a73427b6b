// The one long task of each thread of a rank.
import { OutOfMemory } from '@firemesh/kernel';
import { describeBreakdown } from '@firemesh/results';
import { Instability } from '@firemesh/solver';
import { savedStateOf } from '../checkpoints/shipping.ts';
import { describeError } from '../failure.ts';
import { runLinkTest } from '../replay/link-test.ts';
import { createTeam } from '../replay/trial-task.ts';
import { optimiseLater } from '../threads/engine.ts';
import type { Task } from '../threads/pool.ts';
import { Reporter } from '../threads/reporter.ts';
import { runSteps } from '../threads/stepping.ts';
import { openLink } from '../transports/open-link.ts';

optimiseLater();

/** Returns what went wrong, if anything. */
export default function work({ plan, layout, thread, memory, line, hatch, saved }: Task): string | undefined {
  const link = hatch && openLink(layout, hatch);
  const team = createTeam(layout, thread, link, plan.trial);
  const reporter = line && new Reporter(line, () => link?.advance?.());
  try {
    if (plan.trial?.linkTest) runLinkTest(team, plan.trial.linkTest, reporter!);
    else runSteps(plan, team, memory, reporter, saved && savedStateOf(saved));
    return undefined;
  } catch (error) {
    // The first state can be unstable already, before there is a run to report on.
    if (error instanceof Instability) return describeBreakdown(plan.model, error);
    return error instanceof OutOfMemory ? error.message : `thread ${thread} failed: ${describeError(error)}`;
  } finally {
    team.close();
  }
}
