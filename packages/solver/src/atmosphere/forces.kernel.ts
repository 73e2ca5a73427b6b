// du/dt += F/rho - 2 Omega x u + (rho - rho0)(g(x, t) - g)/rho: the driving force, the Coriolis force, and the part of gravity that the
// momentum kernel's constant vector leaves out.
import { AXES } from '@firemesh/grid';
import { shifted } from '../fields.kernel.ts';
import { excessDensity, forFaces } from '../flow/momentum.kernel.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { Stage } from '../stage.kernel.ts';
import { centredVelocity } from '../state.kernel.ts';
import { gravityAt } from './gravity.kernel.ts';
import type { Weather } from './weather.ts';

const isForced = ({ model }: Gas): boolean =>
  model.forcing !== undefined || model.instruments.drivenRamps.some(({ forceAxis }) => forceAxis !== undefined);

/** Takes (stage, step, the force). */
function forceKernel(gas: Gas): PieceKernel {
  const { forcing, atmosphere } = gas.model;
  const rotation = forcing?.rotation ?? [0, 0, 0];
  return gas.kernel('body forces', ['integer', 'real', 'real', 'real', 'real'], (slab, number, step, ...driving) => {
    const { from, to, span } = new Stage(gas, number, step);
    forFaces(slab, (site, axis) => {
      const cells = [site, shifted(site, axis)];
      let force = isForced(gas) ? 2 * driving[axis] : 0;
      if (atmosphere.varyingGravity) {
        const [lower, upper] = cells.map((cell) => gravityAt(gas, cell)[axis]);
        force += excessDensity(gas, site, axis) * (0.5 * (lower + upper) - atmosphere.gravity[axis]);
      }
      const [next, last] = [AXES[(axis + 1) % 3], AXES[(axis + 2) % 3]];
      const [alongNext, alongLast] = [next, last].map(
        (other) => centredVelocity(from, cells[0], other) + centredVelocity(from, cells[1], other),
      );
      const coriolis = rotation[last] * alongNext - rotation[next] * alongLast;
      const acceleration = force / (gas.density.get(cells[0]) + gas.density.get(cells[1])) + coriolis;
      to.velocity[axis].add(site, gas.flags.flows(site, axis) ? span * acceleration : 0);
    });
  });
}

/** The function that adds these forces to a stage, if the case has any. */
export function bodyForces(gas: Gas, weather: Weather): ((stage: number, step: number, time: number) => void) | undefined {
  if (!isForced(gas) && !gas.model.atmosphere.varyingGravity) return undefined;
  const kernel = forceKernel(gas);
  return (stage, step, time) => {
    const force = weather.force(time);
    for (const piece of gas.workspace.pieces) kernel(piece, stage, step, ...force);
  };
}
