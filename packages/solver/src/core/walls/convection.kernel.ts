// Heat transfer coefficients (FDS Technical Reference Guide, "Convective Heat Transfer to Solids"; the correlations are Incropera's).
import type { Convection } from '@firemesh/case';
import { sum } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { dot } from '../gas/mixture.kernel.ts';
import { KARMAN, VISCOUS_HEIGHT } from './wall-law.kernel.ts';

/** The Prandtl number that the correlations were simplified for. */
const PRANDTL = 0.7;

type SolidShape = Convection['shape'];
type NusseltLaw = NonNullable<Convection['nusselt']>;

const IMPINGING_JET: NusseltLaw = { offset: 0, factor: 0.055, deficit: 0, exponent: 0.8 };

export interface Film {
  readonly partialDensities: readonly number[];
  /** K */
  readonly gasTemperature: number;
  readonly wallTemperature: number;
  /** m/s along the wall. */
  readonly speed: number;
  /** The upward component of the wall's normal: 1 for a floor, -1 for a ceiling and 0 for a vertical wall. */
  readonly facing: number;
  /** m/s2 */
  readonly gravity: number;
  /** m */
  readonly length: number;
  /** The user's law of forced convection, or of the jet if there is one. */
  readonly nusselt?: NusseltLaw;
  /** m/s of a jet that strikes the wall. */
  readonly impactSpeed?: number;
}

function naturalNusselt(shape: SolidShape, rayleigh: number, facing: number, warmer: number): number {
  if (shape === 'cylinder') return naturalNusselt('flat', rayleigh, 0, warmer);
  if (shape === 'horizontalCylinder') return (0.6 + 0.321 * rayleigh ** (1 / 6)) ** 2;
  if (shape === 'sphere') return 2 + 0.454 * rayleigh ** 0.25;
  // A warm floor and a cool ceiling stir the gas; the opposite cases layer it.
  const unstable = facing * warmer > 0;
  const turbulent = rayleigh > 1e7;
  const power = rayleigh ** (facing === 0 ? 1 / 6 : unstable ? (turbulent ? 1 / 3 : 1 / 4) : 1 / 5);
  return facing === 0 ? (0.825 + 0.324 * power) ** 2 : (unstable ? (turbulent ? 0.15 : 0.54) : 0.52) * power;
}

/** Hilpert's cylinder in cross flow: the Reynolds number from which each factor and exponent hold. */
const CYLINDER = [
  [4, 0.911, 0.385],
  [40, 0.683, 0.466],
  [4000, 0.193, 0.618],
  [40000, 0.027, 0.805],
];

function forcedNusselt(shape: SolidShape, reynolds: number): number {
  const prandtl = Math.cbrt(PRANDTL);
  if (shape === 'flat') return 0.0296 * prandtl * reynolds ** 0.8;
  if (shape === 'sphere') return 2 + 0.6 * prandtl * Math.sqrt(reynolds);
  const pick = (column: number, lowest: number): number =>
    CYLINDER.reduce((value, row) => (reynolds >= row[0] ? row[column] : value), lowest);
  return pick(1, 0.989) * prandtl * reynolds ** pick(2, 0.33);
}

const byLaw = ({ offset, factor, deficit, exponent }: NusseltLaw, reynolds: number): number =>
  offset + (factor * reynolds ** exponent - deficit) * Math.cbrt(PRANDTL);

/** Whether walls go without correlations: where the flow is resolved, and where there is none. */
export const onlyConducts = ({ model: { flow } }: Gas): boolean => flow.mode === 'DNS' || flow.solidPhaseOnly;

/** W/(m2 K) by natural and forced convection, by an impinging jet, and by conduction across `gap` (m). Those that do not apply are 0. */
function coefficients(gas: Gas, shape: SolidShape, film: Film, gap?: number): number[] {
  const { partialDensities, gasTemperature, wallTemperature, speed, facing, length, nusselt, impactSpeed } = film;
  const temperature = 0.5 * (gasTemperature + wallTemperature);
  const conductivity = gas.mixture.mixed('conductivity', partialDensities, temperature);
  const conducted = gap === undefined ? 0 : conductivity / gap;
  if (onlyConducts(gas) && gap !== undefined) return [0, 0, 0, conducted];
  const lengthPerViscosity =
    (length * sum(partialDensities)) / Math.max(gas.mixture.mixed('viscosity', partialDensities, temperature), 1e-12);
  const warmer = wallTemperature - gasTemperature;
  const buoyancy = (PRANDTL * film.gravity * Math.abs(warmer)) / temperature;
  const natural = naturalNusselt(shape, buoyancy * length * lengthPerViscosity ** 2, facing, warmer);
  const reynolds = speed * lengthPerViscosity;
  const forced = nusselt && impactSpeed === undefined ? byLaw(nusselt, reynolds) : forcedNusselt(shape, reynolds);
  const impinging = impactSpeed === undefined ? 0 : byLaw(nusselt ?? IMPINGING_JET, impactSpeed * lengthPerViscosity);
  return [...[natural, forced, impinging].map((number) => (conductivity / length) * number), conducted];
}

/** The largest of them. */
export const heatTransferCoefficient = (gas: Gas, shape: SolidShape, film: Film, gap?: number): number =>
  Math.max(...coefficients(gas, shape, film, gap));

/** W/(m2 K) of a back in still air that is warmer by `excess` (K). As in FDS, any back is taken for a vertical plate. */
export const voidCoefficient = (excess: number): number => 1.31 * Math.cbrt(Math.abs(excess));

/** Which is the largest, from 1. */
export function convectionRegime(gas: Gas, shape: SolidShape, film: Film, gap: number): number {
  const candidates = coefficients(gas, shape, film, gap);
  const largest = Math.max(...candidates);
  return candidates.reduceRight((regime, candidate, index) => (candidate === largest ? index + 1 : regime), 0);
}

/** J/(kg K) of the gas between the wall and its cell. */
const specificHeatOf = (gas: Gas, { partialDensities, gasTemperature, wallTemperature }: Film): number =>
  dot(partialDensities, gas.mixture.specificHeats(0.5 * (gasTemperature + wallTemperature))) / sum(partialDensities);

/** h = rho cp u_tau / T+, with T+ = Pr y+ in the viscous layer and Kader's (1981) log law above it. `gap` is y (m). */
export function logLawCoefficient(gas: Gas, film: Film, gap: number, frictionVelocity: number): number {
  const { partialDensities, gasTemperature, wallTemperature } = film;
  const temperature = 0.5 * (gasTemperature + wallTemperature);
  const density = sum(partialDensities);
  const specificHeat = specificHeatOf(gas, film);
  const conductivity = gas.mixture.mixed('conductivity', partialDensities, temperature);
  const prandtl = (gas.mixture.mixed('viscosity', partialDensities, temperature) * specificHeat) / conductivity;
  const height = (gap * frictionVelocity * density) / gas.mixture.mixed('viscosity', partialDensities, gasTemperature);
  const offset = (3.85 * Math.cbrt(prandtl) - 1.3) ** 2 + 2.12 * Math.log(prandtl);
  const scaled = (gas.model.flow.prandtl / KARMAN) * Math.log(Math.max(height, VISCOUS_HEIGHT)) + offset;
  return height > VISCOUS_HEIGHT ? (density * specificHeat * frictionVelocity) / scaled : conductivity / gap;
}

/** h Phi / (exp(Phi) - 1) with Phi = m cp / h, for a mass flux m (kg/(m2 s)) into the gas. */
export function withBlowing(gas: Gas, film: Film, coefficient: number, massFlux: number): number {
  const blowing = (massFlux * specificHeatOf(gas, film)) / Math.max(coefficient, 1e-10);
  return coefficient * (Math.abs(blowing) < 0.01 ? 1 - blowing / 2 : blowing / (Math.exp(Math.min(blowing, 50)) - 1));
}
