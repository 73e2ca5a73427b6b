import type { Diagnostics } from '@firemesh/namelist';
import type { Atmosphere, Forcing, Wind } from '../model/atmosphere.ts';
import type {
  Box,
  Combustion,
  FlowSettings,
  Gases,
  LiquidPhase,
  Mesh,
  Outputs,
  Quantity,
  Ramp,
  Surface,
  Table,
  Timing,
} from '../model/index.ts';
import type { Driver } from './drivers.ts';
import type { Entry } from './entry.ts';
import type { Input } from './input.ts';
import type { Parameters } from './parameters.ts';

export interface Ramps {
  /** The points (T, F) of the RAMP `id`, in the file's units; if there is none, an error at the entry's parameter `name`. */
  table<P extends Parameters>(entry: Entry<P>, name: keyof P & string, id: string): Table | undefined;
  /** The same for a ramp in time, which may be driven. */
  ramp<P extends Parameters>(entry: Entry<P>, name: keyof P & string, id: string): Ramp | undefined;
  /** Whether the RAMP's points are given by X. */
  isAlongX(id: string): boolean;
  /** In the order of the indices of driven ramps. */
  readonly driven: readonly Driver[];
}

/** One of the copies that a MULT makes. */
export interface Copy {
  readonly box: Box;
  /** Appended to an ID, it tells the copies apart; empty without a MULT. */
  readonly suffix: string;
}

export interface Multipliers {
  /** The copies of a box under the entry's MULT_ID; the box alone if `id` is undefined. */
  copies<P extends Parameters>(entry: Entry<P>, id: string | undefined, box: Box): Copy[];
}

/** What has been read before the records that are placed in the domain. After an error its lists may be incomplete, even empty. */
export interface Context {
  readonly input: Input;
  readonly diagnostics: Diagnostics;
  readonly ramps: Ramps;
  readonly multipliers: Multipliers;
  readonly timing: Timing;
  readonly atmosphere: Atmosphere;
  readonly wind?: Wind;
  readonly forcing?: Forcing;
  readonly flow: FlowSettings;
  readonly outputs: Outputs;
  readonly meshes: readonly Mesh[];
  /** The box round all meshes. */
  readonly domain: Box;
  readonly twoDimensional: boolean;
  readonly gases: Gases;
  readonly combustion?: Combustion;
  readonly findLiquid: LiquidFinder;
  /** The quantities of particles that outputs want for every cell. They add to it. */
  readonly particleMaps: Quantity[];
  readonly surfaces: readonly Surface[];
  /** The IDs of the ducts and of their nodes, with those of the leaks. */
  readonly network: { readonly ducts: readonly string[]; readonly nodes: readonly string[] };
  /** VISIBILITY_FACTOR and MAXIMUM_VISIBILITY (m) of &MISC. */
  readonly visibility: { readonly factor: number; readonly maximum: number };
}

/** The liquid of a tracked species, if it has one, and the predefined species that it is like. */
export type LiquidFinder = (species: number) => { liquid: LiquidPhase; like: string } | undefined;
