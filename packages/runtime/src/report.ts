import type { Sample } from '@firemesh/instruments';
import type { Breakdown, RankSummary } from '@firemesh/results';
import type { StepReport } from '@firemesh/solver';

/** What a rank's leader tells the coordinator, in this order. Only rank 0 tells of steps. */
export type Report =
  | { readonly kind: 'started'; readonly preconditioner: string }
  | { readonly kind: 'stepped'; readonly step?: StepReport; readonly samples: readonly Sample[] }
  | { readonly kind: 'ended'; readonly summary: RankSummary; readonly breakdown?: Breakdown };
