// How a surface exchanges heat and momentum with the gas (FDS User's Guide, "Convective Heat Transfer Options").
import type { Convection, Surface } from '../model/index.ts';
import { radiusFromRatio, rampedValue } from './surface-entry.ts';
import type { SurfaceEntry, SurfaceSettings } from './surface-entry.ts';

const NUSSELT = ['NUSSELT_C0', 'NUSSELT_C1', 'NUSSELT_C2', 'NUSSELT_M'] as const;
const MODELS = { DEFAULT: 'correlations', LOGLAW: 'logLaw', 'LOG LAW': 'logLaw', 'IMPINGING JET': 'impingingJet' } as const;

/** The sand grain roughness over the aerodynamic one, exp(8.5 kappa): with it the two log laws are the same. */
const SAND_GRAIN_RATIO = Math.exp(8.5 * 0.41);

/** m: of the front of a curved surface. */
function diameterOf(entry: SurfaceEntry): number | undefined {
  const { GEOMETRY, THICKNESS, RADIUS, INNER_RADIUS } = entry.values;
  if (GEOMETRY === 'CARTESIAN') return undefined;
  if (GEOMETRY === 'INNER CYLINDRICAL') {
    if (INNER_RADIUS > 0) return 2 * INNER_RADIUS;
    return entry.sound ? entry.error('GEOMETRY', "GEOMETRY='INNER CYLINDRICAL' needs the bore's INNER_RADIUS") : undefined;
  }
  const radius = RADIUS ?? radiusFromRatio(entry);
  if (radius !== undefined) return 2 * radius;
  if (THICKNESS.length > 0) return 2 * THICKNESS.reduce((radius: number, thickness) => radius + (thickness ?? 0), INNER_RADIUS);
  if (entry.sound && !entry.has('MATL_ID')) entry.error('GEOMETRY', `GEOMETRY='${GEOMETRY}' needs RADIUS or THICKNESS`);
  return undefined;
}

function readNusselt(entry: SurfaceEntry): Convection['nusselt'] {
  const [first] = entry.given(...NUSSELT);
  if (!first) return undefined;
  const [offset, factor, deficit, exponent] = NUSSELT.map((name) => entry.values[name]);
  if (offset !== undefined && factor !== undefined && deficit !== undefined && exponent !== undefined) {
    return { offset, factor, deficit, exponent };
  }
  return entry.sound ? entry.error(first, `${NUSSELT.join(', ')} must be given together`) : undefined;
}

export function readConvection(entry: SurfaceEntry, settings: SurfaceSettings): Pick<Surface, 'convection' | 'roughness'> {
  const { GEOMETRY, HORIZONTAL, HEAT_TRANSFER_MODEL, CONVECTION_LENGTH_SCALE, BLOWING, ROUGHNESS, Z_0, FREE_SLIP, NO_SLIP } = entry.values;
  // The blades of a layer of vegetation are cylinders.
  const blade = entry.has('MASS_PER_VOLUME') ? 4 / (entry.values.SURFACE_VOLUME_RATIO[0] ?? 1) : undefined;
  const cylinder = blade !== undefined || GEOMETRY === 'CYLINDRICAL' || GEOMETRY === 'INNER CYLINDRICAL';
  const coefficient = rampedValue(entry, 'HEAT_TRANSFER_COEFFICIENT', entry.values.HEAT_TRANSFER_COEFFICIENT, settings);
  const model = MODELS[HEAT_TRANSFER_MODEL];
  const diameter = blade ?? diameterOf(entry);
  for (const name of blade ? entry.given('HEAT_TRANSFER_MODEL', 'ROUGHNESS', 'Z_0', 'NO_SLIP') : [])
    entry.exclusive('MASS_PER_VOLUME', name);
  if (ROUGHNESS && Z_0) entry.exclusive('ROUGHNESS', 'Z_0');
  if (HORIZONTAL && !cylinder) entry.warning('HORIZONTAL', "HORIZONTAL has no effect without GEOMETRY='CYLINDRICAL'");
  const overruled = coefficient ? 'HEAT_TRANSFER_COEFFICIENT is given' : settings.mode === 'DNS' ? 'the mode is DNS' : undefined;
  for (const name of overruled ? entry.given('HEAT_TRANSFER_MODEL', 'NUSSELT_C0') : []) {
    entry.warning(name, `${name} has no effect where ${overruled}`);
  }
  for (const name of (ROUGHNESS || Z_0) && (FREE_SLIP || NO_SLIP || settings.mode === 'DNS') ? entry.given('ROUGHNESS', 'Z_0') : []) {
    entry.warning(name, `${name} adds no drag with FREE_SLIP, NO_SLIP or DNS`);
  }
  return {
    convection: {
      model,
      shape: cylinder ? (HORIZONTAL ? 'horizontalCylinder' : 'cylinder') : GEOMETRY === 'SPHERICAL' ? 'sphere' : 'flat',
      length: CONVECTION_LENGTH_SCALE ?? diameter ?? 1,
      coefficient,
      nusselt: readNusselt(entry),
      blowing: BLOWING && settings.mode !== 'DNS',
    },
    roughness: ROUGHNESS || Z_0 * SAND_GRAIN_RATIO,
  };
}
