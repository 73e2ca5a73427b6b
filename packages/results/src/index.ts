export { type Breakdown, describeBreakdown, type RankSummary, type RunDescription } from './log.ts';
export { reachesMark, withFile, writing } from './disk.ts';
export { resultName } from './files.ts';
export { Results, type SavedResults } from './results.ts';
export { previewScene } from './smokeview/scene.ts';
export { isRecordedStep } from './tables/steps.ts';
export { cell as csvCell, oneLine } from './text.ts';
export { describeTiming, type RankUsage, summariseTiming, type Usage } from './timing.ts';
export { analysisTable } from './tables/analysis.ts';
