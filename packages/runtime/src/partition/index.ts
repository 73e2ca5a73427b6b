export { NETWORKS } from './calibration.ts';
export { describeLayout } from './describe.ts';
export { createJoiner } from './joiner.ts';
export { Study } from './study.ts';
export { PROJECTED_RANKS, type Proposal, type Setting, Survey } from './survey.ts';
export { tile, tilingAxis } from './tiling.ts';
export { type Measurement, type RankTimes, runTrial, type TrialOptions } from './trial.ts';
