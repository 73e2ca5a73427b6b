export { type Breakdown, describeBreakdown, isLoggedStep, type RankSummary, type RunDescription } from './log.ts';
export { reachesMark, withFile, writing } from './disk.ts';
export { Results, type SavedResults } from './results.ts';
export { cell as csvCell, oneLine } from './text.ts';
export { describeTiming, type RankUsage, type Usage } from './timing.ts';
