// What the two faces of a solid meet: a flux that is linear in the face's temperature.
import type { Conduction } from '@firemesh/case';
import type { Place } from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { type Arguments, named, REAL } from '@firemesh/kernel';
import { voidCoefficient } from '../../core/walls/convection.kernel.ts';
import type { WettingColumns } from '../transfers/fields.ts';
import type { ConductionColumns, SolidColumns } from './fields.ts';

/** The flux into a face (W/m2) as gain - loss T, with the face's emission linear about its last temperature. */
export interface LinearFlux {
  readonly gain: number;
  readonly loss: number;
}

/** q = h (T_gas - T) + emissivity (incident - sigma T^4), with T^4 taken as 4 T_last^3 T - 3 T_last^4. */
export function exposure(coefficient: number, gasTemperature: number, emissivity: number, incident: number, last: number): LinearFlux {
  const radiated = emissivity * STEFAN_BOLTZMANN * last ** 3;
  return { gain: coefficient * gasTemperature + emissivity * incident + 3 * radiated * last, loss: coefficient + 4 * radiated };
}

/** The same, as seen from the centre of the outermost node, which lies behind a resistance (m2 K/W). */
export function through({ gain, loss }: LinearFlux, resistance: number): LinearFlux {
  const share = 1 / (1 + loss * resistance);
  return { gain: gain * share, loss: loss * share };
}

/** The face's temperature, given its node's. */
export const faceTemperature = ({ gain, loss }: LinearFlux, resistance: number, node: number): number =>
  node + resistance * (gain - loss * node);

/** Of the back, where the surface fixes them: its coefficient (W/(m2 K)), and its own temperature and the void's (K). */
const BACK_VALUES = ['backEmissivity', 'backCoefficient', 'backTemperature', 'backGasTemperature'] as const;
export type BackValues = Readonly<Record<(typeof BACK_VALUES)[number], number>>;

/**
 * The run-time values of a conduction kernel. The step is in s, and `implicitness` is the weight of the new time level: 1/2 is
 * Crank-Nicolson. The front's are those of `SurfaceValues`.
 */
export const CONDUCTION = named(
  ['step', 'implicitness', 'emissivity', 'extraRadiation', 'heldTemperature', 'heatOfVaporization', ...BACK_VALUES],
  REAL,
);
export type ConductionValues = Arguments<typeof CONDUCTION>;

/** A face of a given temperature (K), by a coefficient that dwarfs all others. */
export const heldAt = (temperature: number): LinearFlux => ({ gain: 1e12 * temperature, loss: 1e12 });

/** W/m2 that films and dew have taken from a wall, or from the radiation on it, since its solid was last advanced by a duration (s). */
export function takeFilmFlux(
  { wetting }: ConductionColumns,
  kind: 'filmHeatSink' | 'interceptedRadiation',
  item: Place,
  duration: number,
): number {
  const flux = wetting ? wetting[kind].get(item) / duration : 0;
  wetting?.[kind].set(item, 0);
  return flux;
}

/** W/(m2 K): a coefficient that is smaller is none to divide by. */
const LEAST_COEFFICIENT = 1e-6;

/** What a kernel needs to know of a solid's back. Of its temperature and its coefficient, that is only whether they are given. */
export type BackKind = Pick<Conduction, 'backing' | 'fixedOnBack'> &
  Readonly<Partial<Record<'backTemperature' | 'backHeatTransferCoefficient', unknown>>>;

/** What lies behind a wall: in W/(m2 K), K, W/m2 and as an emissivity; and the share of the back that meets it. */
interface Behind {
  /** Negative for the void. */
  readonly coefficient: number;
  readonly gasTemperature: number;
  readonly incident: number;
  readonly emissivity: number;
  readonly share: number;
}

const VOID: Behind = { coefficient: -1, gasTemperature: 0, incident: 0, emissivity: 0, share: 1 };

function behindWall(columns: SolidColumns, solid: BackKind, item: Place): Behind {
  const { blend } = columns;
  const coefficient = columns.backCoefficient.get(item);
  const behind = {
    coefficient,
    gasTemperature: columns.backGasTemperature.get(item),
    incident: columns.backRadiation.get(item),
    emissivity: columns.backEmissivity.get(item),
    share: blend ? (coefficient < 0 ? 1 : blend.backShare.get(item)) : 1,
  };
  if (!blend || solid.fixedOnBack.coefficient) return behind;
  // Behind a coarse wall lie several fine ones. The gas is given the temperature at which it yields their mean flux to their mean surface.
  const blended = blend.backSurfaceTemperature.get(item) + blend.backUptake.get(item) / Math.max(coefficient, LEAST_COEFFICIENT);
  return { ...behind, gasTemperature: coefficient > LEAST_COEFFICIENT ? blended : behind.gasTemperature };
}

/** W/m2 that a film takes from the other side of a plate. Each side keeps its own copy of the solid, so both must lose that. */
function filmFluxBehind({ behind }: WettingColumns, item: Place, isVoid: boolean, duration: number): number {
  const taken = behind.filmHeatSink.get(item) + behind.interceptedRadiation.get(item);
  return !isVoid && behind.lightness.get(item) > 0 ? taken / duration : 0;
}

/** What the back of a solid meets. */
export interface Back {
  /** K and W/m2. */
  readonly gasTemperature: number;
  readonly incident: number;
  /** 0 if it is insulated or held. */
  readonly emissivity: number;
  exposure(temperature: number, emissivity: number): LinearFlux;
}

/** A particle has no columns, and only the void behind it. */
export function backOf(columns: ConductionColumns | undefined, solid: BackKind, item: Place, values: ConductionValues): Back {
  const behind = columns ? behindWall(columns.solids, solid, item) : VOID;
  const { share } = behind;
  const isVoid = behind.coefficient < 0;
  const gasTemperature = isVoid ? values.backGasTemperature : behind.gasTemperature;
  const incident = isVoid ? STEFAN_BOLTZMANN * values.backGasTemperature ** 4 : behind.incident;
  const ownEmissivity = solid.fixedOnBack.emissivity || isVoid ? values.backEmissivity : behind.emissivity;
  const filmFlux = columns?.wetting ? filmFluxBehind(columns.wetting, item, isVoid, values.step) : 0;
  return {
    gasTemperature,
    incident,
    emissivity: solid.backTemperature || solid.backing === 'insulated' ? 0 : share * ownEmissivity,
    exposure(temperature, emissivity) {
      if (solid.backTemperature) return heldAt(values.backTemperature);
      if (solid.backing === 'insulated') return { gain: 0, loss: 0 };
      const inVoid = solid.backHeatTransferCoefficient ? values.backCoefficient : voidCoefficient(gasTemperature - temperature);
      const coefficient = solid.fixedOnBack.coefficient || isVoid ? inVoid : behind.coefficient;
      const { gain, loss } = exposure(share * coefficient, gasTemperature, emissivity, incident, temperature);
      return { gain: gain - share * filmFlux, loss };
    },
  };
}
