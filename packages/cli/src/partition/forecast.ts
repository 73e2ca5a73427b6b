// Predicts the proposals one after the other, each from a run of its own.
import {
  fromEstimate,
  type LinkCosts,
  predict,
  type Prediction,
  type Proposal,
  type RecordOptions,
  recordSetup,
  RunFailure,
  type Study,
  Survey,
} from '@firemesh/runtime';
import { count } from '../wording.ts';
import type { Networks } from './links.ts';

export interface Forecast {
  readonly proposal: Proposal;
  readonly prediction: Prediction;
  /** The time on one thread, with the user's meshes, over the time of all threads together. */
  readonly efficiency: number;
  /** That of the replay, if it had messages. */
  readonly link?: LinkCosts;
}

export interface ForecastOptions extends RecordOptions {
  /** Whether to run nothing. */
  readonly estimate?: boolean;
}

export const describeTeam = ({ ranks, threads, name }: Proposal): string =>
  `${count(ranks, 'rank')}${threads > 1 ? ` of ${threads} threads` : ''}, ${name}`;

export class Forecaster {
  private readonly study: Study;
  private readonly options: ForecastOptions;
  private readonly note: (text: string) => void;
  private readonly serial: Proposal;
  private alone?: Prediction;
  /** The seconds of all threads together in the first replay, which is of one thread if the case fits one process. */
  private baseline?: number;

  constructor(study: Study, options: ForecastOptions, note: (text: string) => void) {
    this.study = study;
    this.options = options;
    this.note = note;
    this.serial = new Survey(study, { network: 'local', precision: options.precision }).project(1)!;
  }

  async forecast(proposals: readonly Proposal[], networks: Networks): Promise<Forecast[]> {
    const forecasts: Forecast[] = [];
    const alone = (this.alone ??= await this.predict(this.study, this.serial, networks));
    if (alone.basis !== 'estimate') this.baseline = alone.seconds;
    for (const proposal of proposals) {
      const cores = proposal.ranks * proposal.threads;
      const isSerial = cores === 1 && proposal.layout.length === this.serial.layout.length;
      const prediction = isSerial ? alone : await this.predict(this.study, proposal, networks);
      const isEstimate = prediction.basis === 'estimate';
      const baseline = isEstimate ? this.serial.estimate.seconds : (this.baseline ??= cores * prediction.seconds);
      const link = isEstimate || proposal.ranks === 1 ? undefined : (await networks(proposal.ranks)).link;
      forecasts.push({ proposal, prediction, link, efficiency: baseline / (cores * prediction.seconds) });
    }
    return forecasts;
  }

  /** What cannot be run here is estimated. */
  async predict(study: Study, proposal: Proposal, networks: Networks): Promise<Prediction> {
    const { options } = this;
    if (options.estimate || !proposal.fitsMemory) return fromEstimate(proposal.estimate);
    const network = await networks(proposal.ranks);
    console.error(`recording ${describeTeam(proposal)}`);
    try {
      return predict(await recordSetup(study, proposal, options, network.isLocal), network);
    } catch (error) {
      if (options.signal.aborted || !(error instanceof RunFailure)) throw error;
      this.note(`${describeTeam(proposal)}, is only estimated: ${error.message}`);
      return fromEstimate(proposal.estimate);
    }
  }
}
