import type { Colour, Origin, Ramp, Ramped, Table, Vector } from './basics.ts';
import type { FlowProfile, NearWallModel } from './inflow.ts';
import type { Analysis, Reactive, Scaling } from './materials.ts';

/** One of the materials of a layer. */
export interface Constituent {
  readonly id: string;
  /** kg of it in a cubic metre of the layer, and its share of the volume that the materials fill. */
  readonly density: number;
  readonly share: number;
  /** Its own: W/(m K) and J/(kg K) against K. */
  readonly conductivity: Table;
  readonly specificHeat: Table;
  /** J/kg at 0 K. */
  readonly enthalpyOffset: number;
}

export interface Layer {
  readonly constituents: readonly Constituent[];
  /** m */
  readonly thickness: number;
  /** m: once it is thinner, its materials react whatever their temperature. */
  readonly leastThickness: number;
  /** W/(m K) against temperature (K), mixed over the layer's materials. */
  readonly conductivity: Table;
  /** Density times specific heat, J/(m3 K), against temperature (K), mixed over the layer's materials. */
  readonly heatCapacity: Table;
  /** The widths (m) of the layer's cells from front to back, as STRETCH_FACTOR and CELL_SIZE_FACTOR ask. */
  readonly cellWidths: readonly number[];
  /** K */
  readonly initialTemperature: number;
  /** INTERNAL_HEAT_SOURCE (W/m3) */
  readonly heatSource: number;
}

export interface Conduction {
  readonly kind: 'conduction';
  readonly layers: readonly Layer[];
  /** The front of a bore is the inside of a pipe. */
  readonly shape: 'flat' | 'cylinder' | 'sphere' | 'bore';
  /** m; 0 for a solid cylinder or sphere. */
  readonly innerRadius: number;
  readonly backing: 'exposed' | 'void' | 'insulated';
  readonly backEmissivity: number;
  /** A back that is exposed has the emissivity and the coefficient of the wall that lies there, but for those that the user has fixed. */
  readonly fixedOnBack: { readonly emissivity: boolean; readonly coefficient: boolean };
  /** W/(m2 K), if fixed. */
  readonly backHeatTransferCoefficient?: Ramped;
  /** TMP_GAS_BACK (K): the void behind the solid. Like the next two, it goes from ambient to `value` along its ramp. */
  readonly backGasTemperature: Ramped;
  /** TMP_FRONT and TMP_BACK (K) hold a face at their temperature. */
  readonly frontTemperature?: Ramped;
  readonly backTemperature?: Ramped;
  /** RAMP_T_I: the initial temperature (K) against the depth (m), in place of the layers' own. */
  readonly initialProfile?: Table;
  readonly reactive?: Reactive;
}

export type Thermal =
  /** The face goes from ambient to `value` (K) along the ramp. An `ambient` one has the temperature of the atmosphere at its height. */
  | { readonly kind: 'temperature'; readonly temperature: Ramped; readonly ambient?: boolean }
  /** The face gives off this flux (W/m2) by convection and radiation together. ADIABATIC is zero. */
  | { readonly kind: 'netFlux'; readonly flux: Ramped }
  /** The face gives off this flux (W/m2) by convection, and radiates at `frontTemperature` (K) if that is given. */
  | { readonly kind: 'convectiveFlux'; readonly flux: Ramped; readonly frontTemperature?: Ramped }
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
      /** CONVERT_VOLUME_TO_MASS: the rate stands for a flow of mass at this density (kg/m3). */
      readonly density?: number;
      /**
       * MASS_FRACTION, one for each tracked species, if any was given: each goes from its ambient value to `value` along
       * its ramp, and the background species makes up the rest.
       */
      readonly massFractions?: readonly Ramped[];
    };

export interface Convection {
  readonly model: 'correlations' | 'logLaw' | 'impingingJet';
  readonly shape: 'flat' | 'cylinder' | 'horizontalCylinder' | 'sphere';
  /** The length (m) in the correlations. */
  readonly length: number;
  /** W/(m2 K), if fixed. */
  readonly coefficient?: Ramped;
  /** The user's law of forced convection: Nu = offset + (factor Re^exponent - deficit) Pr^(1/3). */
  readonly nusselt?: { readonly offset: number; readonly factor: number; readonly deficit: number; readonly exponent: number };
  /** Whether the flow through the surface changes the coefficient. */
  readonly blowing: boolean;
}

/** A fire that spreads in straight lines from a point, at `rate` (m/s). Each face starts its ramps when the fire arrives. */
export interface Spread {
  readonly rate: number;
  readonly origin?: Vector;
}

export interface Surface {
  readonly id: string;
  readonly origin?: Origin;
  readonly kind: 'solid' | 'open' | 'mirror' | 'periodic';
  readonly thermal: Thermal;
  readonly flow: Flow;
  readonly profile?: FlowProfile;
  readonly nearWall?: NearWallModel;
  readonly emissivity: number;
  readonly convection: Convection;
  /** TMP_FRONT_INITIAL (K) */
  readonly initialTemperature?: number;
  /** The surface that the grid does not resolve: a factor on its fluxes of mass and convected heat. */
  readonly areaMultiplier: number;
  /** Whether it is the mouth of a duct, and the two zones that it leaks between. */
  readonly isDucted?: boolean;
  readonly leakPath?: readonly [number, number];
  readonly spread?: Spread;
  /** K: each face starts its flow when it gets this hot, and stops it when it cools below the second. */
  readonly ignition?: { readonly temperature: number; readonly extinctionTemperature: number };
  /** s from its start after which a face gives off nothing more. */
  readonly burnDuration?: number;
  /** J that the solid loses for each kg of fuel. */
  readonly heatOfVaporization?: number;
  readonly scaling?: Scaling;
  /** BURN_AWAY: the kg/m2 that can burn, and the kg of it that each kg of prescribed gas stands for. */
  readonly burnAway?: { readonly surfaceDensity: number; readonly solidPerGas: number };
  readonly analysis?: Analysis;
  /** E_COEFFICIENT (m2/(kg s)): its flow decays at this rate for each kg/m2 of water on it. */
  readonly suppression?: number;
  /** m/s: it takes the particles that reach it if it draws gas faster than this. */
  readonly extractionSpeed?: number;
  /** Of sand grains (m); 0 if smooth. */
  readonly roughness: number;
  /** TMP_GAS_FRONT (K): the face exchanges heat by convection with gas at this temperature, whatever the flow does. */
  readonly gasTemperature?: Ramped;
  /** EXTERNAL_FLUX (W/m2): radiation that falls on the face beside the computed one. */
  readonly externalFlux?: Ramped;
  readonly slip: 'wallModel' | 'none' | 'free';
  /** VEL_T (m/s) along the face's two tangential axes, the lower axis first. */
  readonly tangentialVelocity?: { readonly value: readonly [number, number]; readonly ramp: Ramp };
  readonly colour: Colour;
  /** An image that Smokeview tiles it with, and the size (m) of a tile. */
  readonly texture?: { readonly file: string; readonly width: number; readonly height: number };
}
