// The SPyro model (FDS Technical Reference Guide, "Scaling the Burning Rate by the Heat Flux"). A wall burns as the samples did when they
// had taken the same energy for each metre of thickness.
import { interpolate, type Scaling } from '@firemesh/case';
import { clamp, type Kernel, lanes, sum } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { NOT_IGNITED } from '../../core/walls/columns.kernel.ts';
import { storeCurves } from './curves.kernel.ts';
import type { SolidWalls } from './fields.ts';

/** Each test's factor is in proportion to the flux. Between the fluxes of two tests the answer goes linearly from one to the other. */
function atFlux(points: readonly { factor: number; flux: number }[], flux: number): number {
  const responses = points.map((point) => point.factor / point.flux);
  const changes = points.slice(1).map((point, before) => {
    const share = clamp((flux - points[before].flux) / Math.max(point.flux - points[before].flux, 1), 0, 1);
    return (responses[before + 1] - responses[before]) * share;
  });
  return flux * (responses[0] + sum(changes));
}

/** Takes (base and pitch of the list, first and end wall, duration, external flux). All threads make it together. */
export function scalingKernel(gas: Gas, columns: SolidWalls, surface: number, { tests, thickness, range, smoothing }: Scaling): Kernel {
  const curveOf = storeCurves(
    gas.workspace,
    tests.flatMap(({ factor, flux }) => [factor, flux]),
  );
  const thicknesses = [...new Set(tests.map((test) => test.thickness))];
  const weightOf = (tested: number): number =>
    interpolate({ arguments: thicknesses, values: thicknesses.map((each) => Number(each === tested)) }, thickness);
  const parameters = ['integer', 'integer', 'integer', 'integer', 'real', 'real'] as const;
  return gas.workspace.compiler.kernel(
    { name: `scaling ${surface}`, precision: 'double', parameters },
    (base, pitch, first, end, step, external) =>
      lanes(first, end, (index) => {
        const [item, own] = [{ base, pitch, index }, columns.scaling!];
        const now = clamp(columns.incidentRadiation.get(item) + external + columns.convectiveFlux.get(item), ...range);
        const before = own.flux.get(item);
        const flux = before > 0 ? before + (now - before) * Math.min(step / (smoothing + 1e-30), 1) : now;
        const energy = own.energy.get(item) + (columns.schedule!.ignitionTime.get(item) < NOT_IGNITED ? flux * step : 0);
        const factors = thicknesses.map((tested) => {
          const at = energy * (tested / thickness);
          const alike = tests.filter((test) => test.thickness === tested);
          return (
            weightOf(tested) *
            atFlux(
              alike.map((test) => ({ factor: curveOf(test.factor)(at), flux: curveOf(test.flux)(at) })),
              flux,
            )
          );
        });
        own.flux.set(item, flux);
        own.energy.set(item, energy);
        own.factor.set(item, sum(factors));
      }),
  );
}
