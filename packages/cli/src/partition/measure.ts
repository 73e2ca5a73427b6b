import type { Case } from '@firemesh/case';
import { type Measurement, type Proposal, runTrial, Study, Survey, tile, tilingAxis, type TrialOptions } from '@firemesh/runtime';
import { count } from '../wording.ts';

/** Strong scaling shares out the user's case. Weak scaling gives each rank a copy of it. */
export type Scaling = 'strong' | 'weak';

export interface Trial {
  readonly scaling: Scaling;
  readonly proposal: Proposal;
  readonly measurement: Measurement;
  /** Both against the first trial, which has one rank if the case fits one. */
  readonly efficiency: { readonly predicted: number; readonly measured: number };
}

type Timed = Omit<Trial, 'efficiency'>;

/** The time of all ranks together, for one copy of the case. */
function costsOf({ scaling, proposal, measurement }: Timed): Trial['efficiency'] {
  const ranks = scaling === 'strong' ? proposal.ranks : 1;
  return { predicted: ranks * proposal.prediction.seconds, measured: ranks * measurement.seconds };
}

/** Runs the proposals one after the other, and then the copies for each number of ranks. */
export async function measure(
  survey: Survey,
  proposals: readonly Proposal[],
  options: TrialOptions,
  note: (text: string) => void,
): Promise<Trial[]> {
  const { model } = survey.study;
  const timed: Timed[] = [];
  const time = async (scaling: Scaling, subject: Case, proposal: Proposal): Promise<void> => {
    console.error(`timing ${count(proposal.ranks, 'rank')}, ${proposal.name}`);
    timed.push({ scaling, proposal, measurement: await runTrial(subject, proposal, options) });
  };
  for (const proposal of proposals) await time('strong', model, proposal);

  const axis = tilingAxis(model);
  if (proposals[0].ranks > 1) note('the case does not fit one process, so weak scaling is left out');
  else if (axis === undefined) note('copies of this case do not meet cell for cell, so weak scaling is left out');
  else {
    timed.push({ ...timed[0], scaling: 'weak' });
    for (const ranks of new Set(proposals.map((proposal) => proposal.ranks).filter((each) => each > 1))) {
      const copies = tile(model, axis, ranks);
      const proposal = new Survey(new Study(copies), survey.setting).usual(ranks);
      try {
        await time('weak', copies, { ...proposal, name: `${ranks} copies along ${'xy'[axis]}` });
      } catch (error) {
        // The copies are our own making: that they outgrow the memory must not cost the user the timings of the case itself.
        if (options.signal.aborted) throw error;
        note(`weak scaling ends before ${ranks} copies: ${(error as Error).message}`);
        break;
      }
    }
  }
  const base = costsOf(timed[0]);
  return timed.map((trial) => {
    const { predicted, measured } = costsOf(trial);
    return { ...trial, efficiency: { predicted: base.predicted / predicted, measured: base.measured / measured } };
  });
}
