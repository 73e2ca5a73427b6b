import type { Table } from './basics.ts';

/** kg/(m3 s) of the material: factor rho^order T^temperatureExponent exp(-activationTemperature/T) X^oxygenOrder, up to `mostRate`. */
export interface SolidReaction {
  readonly factor: number;
  readonly activationTemperature: number;
  readonly order: number;
  readonly temperatureExponent: number;
  /** X is the gas's volume fraction of oxygen, which falls by a factor e over `oxygenDepth` (m). */
  readonly oxygenOrder: number;
  readonly oxygenDepth: number;
  readonly mostRate?: number;
  /** J that each kg takes in, against K. */
  readonly heat: Table;
  readonly residues: readonly { readonly id: string; readonly share: number }[];
  /** kg of each tracked species for each kg. A fuel's is scaled so that it gives the material's own heat of combustion. */
  readonly gases: readonly number[];
  /** The same before that scaling. */
  readonly trueGases: readonly number[];
  /** The share of its mass that becomes gas. */
  readonly gasShare: number;
}

/** A liquid has one reaction, which is its evaporation. Its kinetics are not used. */
export interface Liquid {
  /** K */
  readonly boilingTemperature: number;
  /** J/kg and kg/kmol, for the vapour pressure. */
  readonly heatOfVaporization: number;
  readonly molarMass: number;
  /** The tracked species that its vapour counts as. */
  readonly vapour: number;
}

export interface Material {
  readonly id: string;
  /** kg/m3 */
  readonly density: number;
  /** W/(m K) and J/(kg K) against K. */
  readonly conductivity: Table;
  readonly specificHeat: Table;
  /** J/kg at 0 K, on the scale of the gases' enthalpies of formation. */
  readonly enthalpyOffset: number;
  readonly emissivity: number;
  /** 1/m */
  readonly absorption: number;
  readonly shrinks: boolean;
  readonly swells: boolean;
  readonly reactions: readonly SolidReaction[];
  readonly liquid?: Liquid;
  /** The particles that it turns into, and their share of what it loses. */
  readonly melt?: { readonly kind: string; readonly share: number };
  /** J/kg, if given. */
  readonly heatOfCombustion?: number;
}

/** A first layer of vegetation. */
export interface Foliage {
  /** m2 of blades in a cubic metre of the layer. */
  readonly areaPerVolume: number;
  /** The drag on a square metre of blades, over rho u2. */
  readonly dragFactor: number;
}

/** What a solid needs whose materials react, evaporate or let radiation in. */
export interface Reactive {
  /** Those of its layers, and all their residues. */
  readonly materials: readonly Material[];
  /** Whether radiation is absorbed in depth. */
  readonly isTranslucent: boolean;
  /** Whether the surface's EMISSIVITY holds whatever its front has turned into. */
  readonly fixedEmissivity: boolean;
  readonly foliage?: Foliage;
  /** MASS_TRANSFER_COEFFICIENT (m/s) */
  readonly massTransfer?: number;
  /** LAYER_DIVIDE: the layers, or part of one, whose gases leave by the front. Those of the rest are the far wall's to give off. */
  readonly frontLayers?: number;
  /** DELTA_TMP_MAX (K): the most that a node may change in a substep. */
  readonly mostChange: number;
}

/** One test of a sample in the cone calorimeter, against the energy (J/m2) that has fallen on it since it ignited. */
export interface ConeTest {
  /** m */
  readonly thickness: number;
  /** The factor on the surface's flow, and the flux (W/m2) of the cone and the flame. */
  readonly factor: Table;
  readonly flux: Table;
}

/** The SPyro model: a burning rate that is scaled from tests to the flux of the moment. */
export interface Scaling {
  /** By rising thickness, and then by rising flux. */
  readonly tests: readonly ConeTest[];
  /** m */
  readonly thickness: number;
  /** W/m2: bounds on the flux. It is smoothed over `smoothing` (s). */
  readonly range: readonly [number, number];
  readonly smoothing: number;
}

/** TGA_ANALYSIS: in place of a run, a sample of one surface is heated at a rate (K/s) to a temperature (K). */
export interface Analysis {
  readonly heatingRate: number;
  readonly finalTemperature: number;
}
