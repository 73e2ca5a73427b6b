import type { Sample } from '@firemesh/instruments';
import type { Breakdown, RankSummary } from '@firemesh/results';
import type { StepReport } from '@firemesh/solver';
import type { SavedPiece } from './checkpoints/format.ts';

/** What a rank's leader tells the coordinator, in this order. Only rank 0 tells of steps. */
export type Report =
  /** While it resumes, the leader waits for these bytes of the checkpoint. */
  | { readonly kind: 'wanted'; readonly position: number; readonly bytes: number }
  | { readonly kind: 'started'; readonly preconditioner: string }
  /** The arrays of a step's frames come in pieces, and the rest of them with the samples. */
  | { readonly kind: 'piece'; readonly bytes: Uint8Array }
  | { readonly kind: 'stepped'; readonly step?: StepReport; readonly samples: readonly Sample[]; readonly rest?: Uint8Array }
  /** At the times of DT_CPU, and every few seconds. */
  | { readonly kind: 'timed'; readonly summary: RankSummary }
  /** Between steps: pieces of a checkpoint's arrays, and after the last of them, its moment. */
  | { readonly kind: 'state'; readonly pieces: readonly SavedPiece[] }
  | { readonly kind: 'saved'; readonly time: number; readonly step: number }
  /** `stopped` if the run has ended early, with a checkpoint, because it was asked to. */
  | { readonly kind: 'ended'; readonly summary: RankSummary; readonly breakdown?: Breakdown; readonly stopped: boolean };
