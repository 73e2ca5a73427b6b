import type { Box, Quantity, SpatialStatistic, Vector } from '../model/index.ts';
import type { EntryOf } from '../reading/index.ts';
import type { Property } from './properties.ts';
import type { DEVC } from './tables.ts';

export type DeviceEntry = EntryOf<typeof DEVC>;

export interface Place {
  readonly position: Vector;
  readonly box?: Box;
  /** The two corners of XB, in the order given. */
  readonly ends?: readonly Vector[];
  /** For a device on particles: which of them. */
  readonly particle?: number;
}

/** A DEVC record with its names resolved. A line's points share it. */
export interface Request {
  readonly entry: DeviceEntry;
  /** The gauge in the gas whose place it shares, by INIT_ID. */
  readonly host?: DeviceEntry;
  readonly quantity: Quantity;
  readonly property: Property;
  readonly direction: Vector;
  readonly statistic?: SpatialStatistic | 'INTERPOLATION';
  readonly range: readonly [number, number];
}
