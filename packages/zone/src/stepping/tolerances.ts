import type { Building } from '../model/building.ts';
import { FUEL_HEAT, OXYGEN } from '../model/layer.ts';
import { PRESSURE, TEMPERATURE, UPPER_SHARE } from '../model/room.ts';

/** The error that one step may make, as a share of each unknown's change since the start. */
const RELATIVE = 3e-4;
/** A layer of less than this share of its room is allowed more error in proportion: it holds little, and soon forgets. */
const SLIGHT_LAYER = 0.01;

/** Writes the error that is allowed in each unknown. */
export function setTolerances({ rooms, state }: Building, first: Float64Array, tolerances: Float64Array): void {
  const allow = (unknown: number, floor: number, factor = 1): void => {
    tolerances[unknown] = factor * (floor + RELATIVE * Math.abs(state[unknown] - first[unknown]));
  };
  for (const room of rooms) {
    allow(room.offset + PRESSURE, 0.1, 3);
    if (!room.plan.shaft) tolerances[room.offset + UPPER_SHARE] = RELATIVE * (0.05 + Math.min(room.upperShare, 1 - room.upperShare));
    for (const { offset, volume } of room.layers) {
      const factor = Math.min(Math.max(1, (SLIGHT_LAYER * room.shape.volume) / volume), 30);
      allow(offset + TEMPERATURE, 0.003, factor);
      allow(offset + OXYGEN, 1e-5, factor);
      allow(offset + FUEL_HEAT, 200, factor);
    }
    for (const { offset } of room.faces) allow(offset, 0.02, 3);
  }
}
