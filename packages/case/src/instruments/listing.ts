import type { Axis } from '../model/basics.ts';

export interface Listing {
  readonly unit: string;
  readonly shortName: string;
  /** Whether it takes SPEC_ID. 'smoke' is soot unless another species is named. */
  readonly species?: 'optional' | 'required' | 'smoke';
  readonly faceAxis?: Axis;
}
