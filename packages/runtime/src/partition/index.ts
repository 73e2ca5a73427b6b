export type { LinkCosts } from '../replay/replay.ts';
export { describeLayout } from './describe.ts';
export { createJoiner } from './joiner.ts';
export { givenNetwork, localNetwork, measuredNetwork, type Network, NO_NETWORK, type Wire } from './network.ts';
export { fromEstimate, predict, type Prediction, type Recorded, type RecordOptions, recordSetup } from './prediction.ts';
export { Study } from './study.ts';
export { PROJECTED_RANKS, type Proposal, type Setting, Survey } from './survey.ts';
export { tile, tilingAxis } from './tiling.ts';
export { type Measurement, type RankTimes, runTrial, type TrialOptions } from './trial.ts';
