import type { Case } from '@firemesh/case';
import {
  type Measurement,
  type Prediction,
  type Proposal,
  runTrial,
  Study,
  Survey,
  tile,
  tilingAxis,
  type TrialOptions,
} from '@firemesh/runtime';
import { describeTeam, type Forecast } from './forecast.ts';

/** Strong scaling shares out the user's case. Weak scaling gives each rank a copy of it. */
export type Scaling = 'strong' | 'weak';

export interface Trial {
  readonly scaling: Scaling;
  readonly proposal: Proposal;
  readonly prediction: Prediction;
  readonly measurement: Measurement;
  /** Both against the first trial, which has one rank if the case fits one. */
  readonly efficiency: { readonly predicted: number; readonly measured: number };
}

type Timed = Omit<Trial, 'efficiency'>;

export interface MeasureOptions extends TrialOptions {
  /** Seconds that are added to the way of each message. */
  readonly delay?: number;
  predict(study: Study, proposal: Proposal): Promise<Prediction>;
  note(text: string): void;
}

/** The time of all threads together, for one copy of the case. */
function costsOf({ scaling, proposal, prediction, measurement }: Timed): Trial['efficiency'] {
  const cores = proposal.threads * (scaling === 'strong' ? proposal.ranks : 1);
  return { predicted: cores * prediction.seconds, measured: cores * measurement.seconds };
}

/** Runs the proposals one after the other, and then the copies for each number of ranks, with one thread on each. */
export async function measure(survey: Survey, forecasts: readonly Forecast[], options: MeasureOptions): Promise<Trial[]> {
  const { model } = survey.study;
  const { note } = options;
  const proposals = forecasts.map(({ proposal }) => proposal);
  const timed: Timed[] = [];
  const time = async (scaling: Scaling, subject: Case, proposal: Proposal, prediction: Prediction): Promise<void> => {
    console.error(`timing ${describeTeam(proposal)}`);
    timed.push({ scaling, proposal, prediction, measurement: await runTrial(subject, proposal, options, options.delay) });
  };
  for (const { proposal, prediction } of forecasts) await time('strong', model, proposal, prediction);

  const axis = tilingAxis(model);
  if (proposals[0].ranks > 1) note('the case does not fit one process, so weak scaling is left out');
  else if (axis === undefined) note('copies of this case do not meet cell for cell, so weak scaling is left out');
  else {
    timed.push({ ...timed[0], scaling: 'weak' });
    for (const ranks of new Set(proposals.map((proposal) => proposal.ranks).filter((each) => each > 1))) {
      const copies = new Study(tile(model, axis, ranks));
      const proposal = { ...new Survey(copies, survey.setting).usual(ranks), name: `${ranks} copies along ${'xy'[axis]}` };
      try {
        await time('weak', copies.model, proposal, await options.predict(copies, proposal));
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
