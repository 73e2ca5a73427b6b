// Burning rates scaled from cone tests (FDS User's Guide, "Scaling Pyrolysis (SPyro) Model").
import type { ConeTest, Scaling, Table } from '../model/index.ts';
import { interpolate } from '../ramps.ts';
import { KILO } from '../units.ts';
import type { SurfaceEntry, SurfaceSettings } from './surface-entry.ts';

/** The share of a large flame's flux that a sample gets from its own, against its heat release (W/m2), as FDS 6.9.1 has it. */
const FLAME_SHARE: Table = {
  arguments: [0, 1e5, 2e5, 4e5, 8e5, 9e5, 1.1e6, 1.2e6, 1.6e6],
  values: [0, 0.41, 0.59, 0.77, 0.91, 0.9725, 0.9775, 0.96, 0.97],
};

/** W/m2 on a sample that releases so much heat under a cone: NIST's fit, for a fuel's heat of combustion (J/kg) and soot yield. */
function fluxWithFlame(cone: number, release: number, heat: number, soot: number): number {
  const shaded = 0.02602 + (0.3459 * release) / heat + 0.2107 * soot;
  return interpolate(FLAME_SHARE, release) * (19e3 + heat * (5.545e-4 - 6.388e-12 * heat)) + cone * (1 - shaded);
}

function exposureOf({ values }: SurfaceEntry, { gases, combustion }: SurfaceSettings): (cone: number, factor: number) => number {
  const reaction = combustion?.reactions.find(({ fuel }) => values.SPEC_ID.includes(gases.tracked[fuel].id)) ?? combustion?.reactions[0];
  if (values.INERT_Q_REF || !reaction) return (cone) => cone;
  const soot = gases.primitive.findIndex(({ id }) => id === 'SOOT');
  const sootYield = reaction.yields.reduce((sum, made, species) => sum + made * (gases.tracked[species].composition[soot] ?? 0), 0);
  const release = values.HRRPUA ? values.HRRPUA * KILO : (values.MLRPUA ?? 0) * reaction.completeHeat;
  return (cone, factor) => fluxWithFlame(cone, factor * release, reaction.completeHeat, sootYield);
}

export function readScaling(entry: SurfaceEntry, settings: SurfaceSettings): Scaling | undefined {
  const { values } = entry;
  const { REFERENCE_HEAT_FLUX, RAMP_Q } = values;
  if (REFERENCE_HEAT_FLUX.length === 0)
    return RAMP_Q.length > 1 ? entry.error('RAMP_Q', 'several RAMP_Q need REFERENCE_HEAT_FLUX') : undefined;
  const { REFERENCE_THICKNESS, THICKNESS, HRRPUA, MLRPUA } = values;
  const [thickness] = THICKNESS;
  if (!(HRRPUA || MLRPUA) || !entry.has('IGNITION_TEMPERATURE') || !thickness || RAMP_Q.length !== REFERENCE_HEAT_FLUX.length) {
    const hint = 'Give HRRPUA, IGNITION_TEMPERATURE, MATL_ID, THICKNESS, and a RAMP_Q for each flux.';
    return entry.error('REFERENCE_HEAT_FLUX', 'this surface lacks what scaling from cone tests needs', hint);
  }
  const exposure = exposureOf(entry, settings);
  const tests = Array.from(REFERENCE_HEAT_FLUX).flatMap((cone, test): (ConeTest & { cone: number }) | [] => {
    const curve = settings.ramps.table(entry, 'RAMP_Q', RAMP_Q[test] ?? '');
    if (!curve || !cone) return cone ? [] : (entry.error('REFERENCE_HEAT_FLUX', `test ${test + 1} has no flux`) ?? []);
    const fluxes = curve.values.map((factor) => exposure(cone * KILO, factor));
    let energy = 0;
    const energies = curve.arguments.map(
      (time, point) => (energy += ((time - (curve.arguments[point - 1] ?? 0)) * (fluxes[point] + fluxes[Math.max(point - 1, 0)])) / 2),
    );
    const [factor, flux] = [curve.values, fluxes].map((column) => ({ arguments: energies, values: column }));
    return { cone, thickness: REFERENCE_THICKNESS[test] ?? thickness, factor, flux };
  });
  return {
    tests: tests.sort((a, b) => a.thickness - b.thickness || a.cone - b.cone),
    thickness,
    range: [values.MINIMUM_SCALING_HEAT_FLUX * KILO, values.MAXIMUM_SCALING_HEAT_FLUX * KILO],
    smoothing: values.REFERENCE_HEAT_FLUX_TIME_INTERVAL,
  };
}
