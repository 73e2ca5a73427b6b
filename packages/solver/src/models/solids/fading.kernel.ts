// The end of a layer that has shrunk below its MINIMUM_LAYER_THICKNESS (FDS User's Guide, "Solid Phase Numerical Gridding Issues").
import type { LaneArray } from '@firemesh/engine';
import { loop, sum, variable } from '@firemesh/kernel';
import type { LayerRows } from './rows.ts';
import { NOTHING } from './sample.kernel.ts';

/** s: the time constant of its decay. FDS takes one step, but a flow that grows as the step shrinks can drive the step to nothing. */
const FADING_TIME = 0.1;
/** As in FDS, its residue goes too once the layer has less than this share of the minimum. */
const RESIDUE_LIMIT = 0.1;

/** The shares that a layer loses in a substep, whatever its temperature: of its materials that react, and of those that do not. */
export interface Fading {
  readonly reacting: number;
  readonly inert: number;
}

/** `widths` are those of the nodes (m), and `length` is the substep (s). */
export function fadingOf({ first, end, materials, leastThickness }: LayerRows, widths: LaneArray, length: number): Fading {
  if (materials.every(({ reactions }) => reactions.length === 0)) return { reacting: 0, inert: 0 };
  const thickness = variable(0);
  loop(first, end, (node) => thickness.set(thickness.get() + widths.get(node)));
  const share = 1 - Math.exp(length * (-1 / FADING_TIME));
  return { reacting: thickness.get() < leastThickness ? share : 0, inert: thickness.get() < RESIDUE_LIMIT * leastThickness ? share : 0 };
}

/** Adds to the kg that go by each reaction of a material a share of the mass that would be left, in the same proportions. */
export function hastened(amounts: readonly number[], mass: number, share: number): number[] {
  const weights = amounts.map((amount) => amount + NOTHING);
  const extra = (share * Math.max(mass - sum(amounts), 0)) / sum(weights);
  return amounts.map((amount, reaction) => amount + extra * weights[reaction]);
}
