// The predictor-corrector multiplies a wave that the flow carries by G = 1 + z + z^2/2 in each step, where z = -dt u . grad is imaginary
// for central differences. Then |G|^2 = 1 + |z|^4/4, so ripples grow in a smooth stream, which has no eddy viscosity to damp them.
// The next term of the series, z^3/6, makes the step stable up to |z| = sqrt(3). The corrector has added z^2/2 to the predictor's
// estimate, so the term is z/3 of that change.
import type { Axis } from '@firemesh/case';
import { forFaces, inverseDistance, inverseWidth, type PieceKernel, shifted, type Site } from '@firemesh/engine';
import { SIGNS } from '@firemesh/grid';
import { REAL, sum } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { flowFields } from './fields.ts';

/** u . grad (m/s2) of what the corrector has added to the velocity on a cell's upper face. Nothing comes through a wall or an opening. */
function advectedChange(gas: Gas, face: Site, axis: Axis): number {
  const { flags } = gas;
  const predicted = gas.predicted.velocity;
  const change = (site: Site): number => gas.current.velocity[axis].get(site) - predicted[axis].get(site);
  const halves = face.shape.axes.flatMap((along) =>
    SIGNS.map((side) => {
      const beside = shifted(face, along, side);
      const lower = side > 0 ? face : beside;
      const crossings = [lower, shifted(lower, axis)];
      const velocity = 0.5 * sum(crossings.map((cell) => predicted[along].get(cell)));
      const isJoined = flags.conducts(crossings[0], along) && flags.conducts(crossings[1], along);
      const inverseLength = along === axis ? inverseWidth(crossings[1], along) : inverseDistance(lower, along);
      return isJoined ? velocity * (change(beside) - change(face)) * (0.5 * side * inverseLength) : 0;
    }),
  );
  return sum(halves);
}

/** Finds the term on every face. */
export const thirdOrderKernel = (gas: Gas): PieceKernel<{ step: number }> =>
  gas.kernel({ name: 'third-order term', byBands: true, parameters: { step: REAL } }, (slab, { step }) => {
    forFaces(slab, (site, axis) => {
      const term = advectedChange(gas, site, axis) * (step * (-1 / 3));
      gas.fieldsOf(flowFields).thirdOrderTerm[axis].set(site, gas.flags.conducts(site, axis) ? term : 0);
    });
  });

/** Adds it to the corrector's velocity, once no face needs that any more. */
export const thirdOrderAddingKernel = (gas: Gas): PieceKernel<object> =>
  gas.kernel({ name: 'third-order addition', byBands: true }, (slab) => {
    forFaces(slab, (site, axis) => gas.current.velocity[axis].add(site, gas.fieldsOf(flowFields).thirdOrderTerm[axis].get(site)));
  });
