import type { Sample } from '@firemesh/instruments';
import type { Breakdown, RankSummary } from '@firemesh/results';
import type { StepReport } from '@firemesh/solver';
import type { SavedArray } from './checkpoints/format.ts';

/** What a rank's leader tells the coordinator, in this order. Only rank 0 tells of steps. */
export type Report =
  | { readonly kind: 'started'; readonly preconditioner: string }
  | { readonly kind: 'stepped'; readonly step?: StepReport; readonly samples: readonly Sample[] }
  /** At the times of DT_CPU, and every few seconds. */
  | { readonly kind: 'timed'; readonly summary: RankSummary }
  /** Between steps: a checkpoint's arrays, and after the last of them, its moment. */
  | { readonly kind: 'state'; readonly arrays: readonly SavedArray[] }
  | { readonly kind: 'saved'; readonly time: number; readonly step: number }
  /** `stopped` if the run has ended early, with a checkpoint, because it was asked to. */
  | { readonly kind: 'ended'; readonly summary: RankSummary; readonly breakdown?: Breakdown; readonly stopped: boolean };
