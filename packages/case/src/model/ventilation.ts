import type { Origin, Ramp, Ramped, Switch, Table, Vector } from './basics.ts';

export interface Fan {
  /** A flow (m3/s), or the rise in pressure (Pa) against the flow. */
  readonly curve:
    | { readonly kind: 'fixed'; readonly flow: number }
    | { readonly kind: 'quadratic'; readonly flow: number; readonly pressure: number }
    | { readonly kind: 'table'; readonly table: Table };
  readonly start: Ramp;
  /** Its loss coefficient while it is off. */
  readonly idleLoss: number;
}

/** W into the gas, or a heat exchanger whose coolant has a flow of heat capacity (W/K) and a temperature (K). */
export type Coil =
  | { readonly kind: 'fixed'; readonly heat: Ramped }
  | { readonly kind: 'exchanger'; readonly capacity: number; readonly temperature: number; readonly efficiency: number };

export interface Filter {
  /** For each tracked species: the share that it catches, the kg that it starts with, and their weight in its loading. */
  readonly species: readonly { readonly efficiency: number; readonly loading: number; readonly weight: number }[];
  /** Its loss coefficient is the clean one, and what the loading adds: in proportion, or by a table. */
  readonly cleanLoss: number;
  readonly loadedLoss: number | Table;
  /** m2 to which the loss refers. */
  readonly area?: number;
}

export interface Leak {
  /** The area grows as (drop / referencePressure)^(exponent - 1/2). */
  readonly exponent: number;
  readonly referencePressure: number;
  readonly discharge: number;
  /** Whether its gas keeps its temperature, instead of taking the wall's. */
  readonly keepsHeat: boolean;
}

export interface Duct {
  readonly id: string;
  readonly origin: Origin;
  readonly nodes: readonly [number, number];
  /** m, m2 and m. Without a roughness there is no wall friction. */
  readonly length: number;
  readonly area: number;
  readonly diameter: number;
  readonly roughness?: number;
  /** Loss coefficients for flow forwards and backwards, and a factor on them. */
  readonly losses: readonly [number, number];
  readonly lossRamp: Ramp;
  /** m3/s or kg/s */
  readonly given?: Ramped & { readonly kind: 'volume' | 'mass' };
  /** It blows forwards if its direction is 1. */
  readonly fan?: Fan & { readonly direction: 1 | -1 };
  readonly coil?: Coil;
  readonly hasDamper: boolean;
  /** Opens the damper, and runs the fan and the coil. */
  readonly switch?: Switch;
  /** 0 if what enters leaves at once. */
  readonly cells: number;
  readonly leak?: Leak;
}

/** Where the network meets the gas: on some vents, or on the walls of a zone that leak to another. Zone 0 is the outside. */
export type Outlet = { readonly vents: readonly number[] } | { readonly zone: number; readonly other: number };

export interface DuctNode {
  readonly id: string;
  readonly origin: Origin;
  readonly position: Vector;
  readonly ducts: readonly number[];
  /** With one duct and no outlet, it opens on the ambient air. */
  readonly outlet?: Outlet;
  /** For flow from its duct i to its duct j, at [i][j]. With one duct: into the network at [0][0], and out of it at [1][0]. */
  readonly losses: readonly (readonly (number | undefined)[])[];
  readonly filter?: Filter;
  /** K, and mass fractions. */
  readonly initial?: { readonly temperature?: number; readonly massFractions?: readonly number[] };
}

/** Leaks are ducts too. */
export interface Ventilation {
  readonly ducts: readonly Duct[];
  readonly nodes: readonly DuctNode[];
  /** HVAC_PRES_RELAX and HVAC_LOCAL_PRESSURE. */
  readonly relaxation: number;
  readonly usesLocalPressure: boolean;
  /** HVAC_QFAN: each fan gives the pressure that it would in steady flow with the others giving none. */
  readonly ratesFansAlone: boolean;
}
