// The SPyro model (FDS Technical Reference Guide, "Scaling the Burning Rate by the Heat Flux"). A wall burns as the samples did when they
// had taken the same energy for each metre of thickness.
import { interpolate, type Scaling } from '@firemesh/case';
import type { PassKernel } from '@firemesh/engine';
import { type Arguments, clamp, lanes, REAL, sum } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { NOT_IGNITED } from '../../core/walls/columns.kernel.ts';
import { storeCurves } from './curves.kernel.ts';
import type { ConductionColumns } from './fields.ts';
import { WALL_RANGE } from './wall-range.kernel.ts';

/** Each test's factor is in proportion to the flux. Between the fluxes of two tests the answer goes linearly from one to the other. */
function atFlux(points: readonly { factor: number; flux: number }[], flux: number): number {
  const responses = points.map((point) => point.factor / point.flux);
  const changes = points.slice(1).map((point, before) => {
    const share = clamp((flux - points[before].flux) / Math.max(point.flux - points[before].flux, 1), 0, 1);
    return (responses[before + 1] - responses[before]) * share;
  });
  return flux * (responses[0] + sum(changes));
}

/** The duration of the advance (s), and the surface's EXTERNAL_FLUX (W/m2). */
const PARAMETERS = { walls: WALL_RANGE, duration: REAL, externalFlux: REAL };
export type ScalingKernel = PassKernel<unknown, Arguments<typeof PARAMETERS>>;

/** All threads make it together. */
export function scalingKernel(gas: Gas, columns: ConductionColumns, { tests, thickness, range, smoothing }: Scaling): ScalingKernel {
  const curveOf = storeCurves(
    gas.workspace,
    tests.flatMap(({ factor, flux }) => [factor, flux]),
  );
  const thicknesses = [...new Set(tests.map((test) => test.thickness))];
  const weightOf = (tested: number): number =>
    interpolate({ arguments: thicknesses, values: thicknesses.map((each) => Number(each === tested)) }, thickness);

  /** By the tests of one thickness (m), for a wall that has taken an energy (J/m2) and gets a flux (W/m2). */
  function factorBy(tested: number, energy: number, flux: number): number {
    const scaledEnergy = energy * (tested / thickness);
    const points = tests
      .filter((test) => test.thickness === tested)
      .map((test) => ({ factor: curveOf(test.factor)(scaledEnergy), flux: curveOf(test.flux)(scaledEnergy) }));
    return atFlux(points, flux);
  }

  const { incidentRadiation, convectiveFlux, schedule } = columns.walls;
  const own = columns.solids.scaling!;
  return gas.store.freeKernel({ name: 'scaling', precision: 'double', parameters: PARAMETERS }, ({ walls, duration, externalFlux }) =>
    lanes(walls.first, walls.end, (index) => {
      const item = { ...walls.list, index };
      const now = clamp(incidentRadiation.get(item) + externalFlux + convectiveFlux.get(item), ...range);
      const before = own.flux.get(item);
      const flux = before > 0 ? before + (now - before) * Math.min(duration / (smoothing + 1e-30), 1) : now;
      const energy = own.energy.get(item) + (schedule!.ignitionTime.get(item) < NOT_IGNITED ? flux * duration : 0);
      own.flux.set(item, flux);
      own.energy.set(item, energy);
      own.factor.set(item, sum(thicknesses.map((tested) => weightOf(tested) * factorBy(tested, energy, flux))));
    }),
  );
}
