// du/dt += F/rho - 2 Omega x u + (rho - rho0)(g(x, t) - g)/rho: the driving force, the Coriolis force, and the part of gravity that the
// momentum kernel's constant vector leaves out.
import type { Case } from '@firemesh/case';
import { forFaces, type PieceKernel, shifted } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { listOf, REAL } from '@firemesh/kernel';
import { excessDensity } from '../../core/flow/momentum.kernel.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { gravityAt } from '../../core/gas/gravity.kernel.ts';
import { STAGE, type StageValues, statesOf } from '../../core/gas/stage.kernel.ts';
import { centredVelocity } from '../../core/gas/state.kernel.ts';

export const isForced = (model: Case): boolean =>
  model.forcing !== undefined || model.instruments.drivenRamps.some(({ forceAxis }) => forceAxis !== undefined);

/** The driving force is in Pa/m. */
export function forceKernel(gas: Gas): PieceKernel<{ stage: StageValues; driving: readonly number[] }> {
  const { forcing, atmosphere } = gas.model;
  const rotation = forcing?.rotation ?? [0, 0, 0];
  return gas.kernel(
    { name: 'body forces', byBands: true, parameters: { stage: STAGE, driving: listOf(3, REAL) } },
    (slab, { stage, driving }) => {
      const { from, to, span } = statesOf(gas, stage);
      forFaces(slab, (site, axis) => {
        const cells = [site, shifted(site, axis)];
        let force = isForced(gas.model) ? 2 * driving[axis] : 0;
        if (atmosphere.varyingGravity) {
          const [lower, upper] = cells.map((cell) => gravityAt(gas, cell)[axis]);
          force += excessDensity(gas, site, axis) * (0.5 * (lower + upper) - atmosphere.gravity[axis]);
        }
        const next = AXES[(axis + 1) % 3];
        const last = AXES[(axis + 2) % 3];
        const [alongNext, alongLast] = [next, last].map(
          (other) => centredVelocity(from, cells[0], other) + centredVelocity(from, cells[1], other),
        );
        const coriolis = rotation[last] * alongNext - rotation[next] * alongLast;
        const acceleration = force / (gas.density.get(cells[0]) + gas.density.get(cells[1])) + coriolis;
        to.velocity[axis].add(site, gas.flags.flows(site, axis) ? span * acceleration : 0);
      });
    },
  );
}
