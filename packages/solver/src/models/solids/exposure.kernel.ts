// What the two faces of a solid meet: a flux that is linear in the face's temperature.
import type { Conduction } from '@firemesh/case';
import type { Place } from '@firemesh/engine';
import { named, REAL } from '@firemesh/kernel';
import { STEFAN_BOLTZMANN } from '../../core/gas/constants.ts';
import { voidCoefficient } from '../../core/walls/convection.kernel.ts';
import type { SolidWalls } from './fields.ts';

/** The flux into a face (W/m2) as gain - loss T, with the face's emission linear about its last temperature. */
export interface Exposure {
  readonly gain: number;
  readonly loss: number;
}

export function exposure(coefficient: number, gasTemperature: number, emissivity: number, incident: number, last: number): Exposure {
  const radiated = emissivity * STEFAN_BOLTZMANN * last ** 3;
  return { gain: coefficient * gasTemperature + emissivity * incident + 3 * radiated * last, loss: coefficient + 4 * radiated };
}

/** The same, as seen from the centre of the outermost node, which lies behind a resistance (m2 K/W). */
export function through({ gain, loss }: Exposure, resistance: number): Exposure {
  const share = 1 / (1 + loss * resistance);
  return { gain: gain * share, loss: loss * share };
}

/** The face's temperature, given its node's. */
export const faceTemperature = ({ gain, loss }: Exposure, resistance: number, node: number): number =>
  node + resistance * (gain - loss * node);

/** Of the back, where the surface fixes them: its coefficient (W/(m2 K)), and its own temperature and the void's (K). */
const BACK_VALUES = ['backEmissivity', 'backCoefficient', 'backTemperature', 'backGasTemperature'] as const;
export type BackValues = Readonly<Record<(typeof BACK_VALUES)[number], number>>;

/**
 * The run-time values of a conduction kernel. The step is in s, and `implicitness` is the weight of the new time level: 1/2 is
 * Crank-Nicolson. The front's are those of `SurfaceValues`.
 */
export const CONDUCTION_VALUES = [
  'step',
  'implicitness',
  'emissivity',
  'extraRadiation',
  'heldTemperature',
  'heatOfVaporization',
  ...BACK_VALUES,
] as const;
export type ConductionValues = Readonly<Record<(typeof CONDUCTION_VALUES)[number], number>>;

/** The same as a part of a kernel's signature. */
export const CONDUCTION = named(CONDUCTION_VALUES, REAL);

export const heldAt = (temperature: number): Exposure => ({ gain: 1e12 * temperature, loss: 1e12 });

/** W/m2 that films and dew have taken from a wall, or from the radiation on it, since its solid was last advanced by a duration (s). */
export function takeDebt({ wetting }: SolidWalls, kind: 'chill' | 'shade', item: Place, duration: number): number {
  const flux = wetting ? wetting[kind].get(item) / duration : 0;
  wetting?.[kind].set(item, 0);
  return flux;
}

/** W/(m2 K): a coefficient that is smaller is none to divide by. */
const LEAST_COEFFICIENT = 1e-6;

/**
 * What the back of a wall meets: the radiation on it (W/m2), its emissivity, and its exposure at a temperature and an emissivity.
 * A particle has no columns, and only the void behind it.
 */
export function backOf(columns: SolidWalls | undefined, solid: Conduction, item: Place, values: ConductionValues) {
  const [exposed = -1, beyond = 0, arriving = 0, facing = 0] = columns
    ? [columns.backCoefficient, columns.backGasTemperature, columns.backRadiation, columns.backEmissivity].map((column) => column.get(item))
    : [];
  const blend = columns?.blend;
  // Behind a coarse wall lie several fine ones. The gas is given the temperature at which it yields their mean flux to their mean surface.
  const blended =
    blend && !solid.fixedOnBack.coefficient
      ? blend.backSurfaceTemperature.get(item) + blend.backUptake.get(item) / Math.max(exposed, LEAST_COEFFICIENT)
      : beyond;
  const covered = blend?.backShare.get(item) ?? 1;
  const share = blend ? (exposed < 0 ? 1 : covered) : 1;
  const gasTemperature = exposed < 0 ? values.backGasTemperature : exposed > LEAST_COEFFICIENT ? blended : beyond;
  const incident = exposed < 0 ? STEFAN_BOLTZMANN * values.backGasTemperature ** 4 : arriving;
  const own = solid.fixedOnBack.emissivity || exposed < 0 ? values.backEmissivity : facing;
  // Each side of a plate keeps its own copy of the solid, so both must lose what a film takes from either.
  const wet = columns?.wetting?.behind;
  const chill = wet ? (exposed >= 0 && wet.lightness.get(item) > 0 ? (wet.chill.get(item) + wet.shade.get(item)) / values.step : 0) : 0;
  return {
    gasTemperature,
    incident,
    emissivity: solid.backTemperature || solid.backing === 'insulated' ? 0 : share * own,
    exposure(temperature: number, emissivity: number): Exposure {
      if (solid.backTemperature) return heldAt(values.backTemperature);
      if (solid.backing === 'insulated') return { gain: 0, loss: 0 };
      const inVoid = solid.backHeatTransferCoefficient ? values.backCoefficient : voidCoefficient(gasTemperature - temperature);
      const coefficient = solid.fixedOnBack.coefficient || exposed < 0 ? inVoid : exposed;
      const { gain, loss } = exposure(share * coefficient, gasTemperature, emissivity, incident, temperature);
      return { gain: wet ? gain - share * chill : gain, loss };
    },
  };
}
