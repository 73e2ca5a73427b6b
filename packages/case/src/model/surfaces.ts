import type { Colour, Origin, Ramp, Ramped, Table } from './basics.ts';

export interface Layer {
  /** m */
  readonly thickness: number;
  /** W/(m K) against temperature (K), mixed over the layer's materials. */
  readonly conductivity: Table;
  /** Density times specific heat, J/(m3 K), against temperature (K), mixed over the layer's materials. */
  readonly heatCapacity: Table;
  /** The widths (m) of the layer's cells from front to back, as STRETCH_FACTOR and CELL_SIZE_FACTOR ask. */
  readonly cellWidths: readonly number[];
  /** K */
  readonly initialTemperature: number;
}

export interface Conduction {
  readonly kind: 'conduction';
  readonly layers: readonly Layer[];
  readonly shape: 'flat' | 'cylinder' | 'sphere';
  /** m; 0 for a solid cylinder or sphere. */
  readonly innerRadius: number;
  readonly backing: 'exposed' | 'void' | 'insulated';
  readonly backEmissivity: number;
  /** W/(m2 K), if fixed. */
  readonly backHeatTransferCoefficient?: number;
  /** TMP_GAS_BACK (K): the void behind the solid. Ambient unless given. */
  readonly backGasTemperature: number;
  /** TMP_BACK (K): holds the back face at this temperature. */
  readonly backTemperature?: number;
}

export type Thermal =
  /** The face goes from ambient to `value` (K) along the ramp. */
  | { readonly kind: 'temperature'; readonly temperature: Ramped }
  /** The face gives off this flux (W/m2) by convection and radiation together. ADIABATIC is zero. */
  | { readonly kind: 'netFlux'; readonly flux: Ramped }
  /** The face gives off this flux (W/m2) by convection. */
  | { readonly kind: 'convectiveFlux'; readonly flux: Ramped }
  | Conduction;

/** What crosses a surface. As in FDS, positive velocity, volume flow and total mass flux leave the gas. */
export type Flow =
  | { readonly kind: 'closed' }
  /** kg/(m2 s) into the gas, one for each tracked species. HRRPUA and MLRPUA arrive here as a flux of fuel. */
  | { readonly kind: 'speciesFlux'; readonly fluxes: readonly Ramped[] }
  | {
      /** m/s, m3/s for each vent or obstruction face, or kg/(m2 s). */
      readonly kind: 'velocity' | 'volumeFlow' | 'massFlux';
      readonly rate: Ramped;
      /**
       * MASS_FRACTION, one for each tracked species, if any was given: each goes from its ambient value to `value` along
       * its ramp, and the background species makes up the rest.
       */
      readonly massFractions?: readonly Ramped[];
    };

export interface Surface {
  readonly id: string;
  readonly origin?: Origin;
  readonly kind: 'solid' | 'open' | 'mirror' | 'periodic';
  readonly thermal: Thermal;
  readonly flow: Flow;
  readonly emissivity: number;
  /** W/(m2 K), if fixed. */
  readonly heatTransferCoefficient?: number;
  /** The length (m) in the convection correlations. */
  readonly convectionLength: number;
  /** TMP_GAS_FRONT (K): the face sees this gas and black surroundings at this temperature, whatever the flow does. */
  readonly gasTemperature?: Ramped;
  /** EXTERNAL_FLUX (W/m2): radiation that falls on the face beside the computed one. */
  readonly externalFlux?: Ramped;
  readonly slip: 'wallModel' | 'none' | 'free';
  /** VEL_T (m/s) along the face's two tangential axes, the lower axis first. */
  readonly tangentialVelocity?: { readonly value: readonly [number, number]; readonly ramp: Ramp };
  readonly colour: Colour;
}
