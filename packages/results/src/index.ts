export { type Breakdown, describeBreakdown, isLoggedStep, type RankSummary, type RunDescription } from './log.ts';
export { Results } from './results.ts';
