import type { Axis, Box, Colour, Origin, Ramp, Switch, Table, Vector } from './basics.ts';
import type { LiquidPhase, Refraction } from './gases.ts';
import type { RoundShape } from './initial.ts';
import type { Quantity } from './quantities.ts';
import type { Conduction } from './surfaces.ts';

/** The share of the particles that are smaller than each diameter (m). One diameter alone is that of them all. */
export interface Sizes {
  readonly diameters: readonly number[];
  readonly shares: readonly number[];
}

export type Drag =
  | { readonly law: 'sphere' | 'cylinder' | 'disk' }
  | { readonly law: 'constant'; readonly coefficient: number }
  /** A particle holds the gas back with (viscous mu + inertial rho |u|) u along each axis: m and m2. */
  | { readonly law: 'porous'; readonly viscous: Vector; readonly inertial: Vector };

export interface Droplet {
  readonly liquid: LiquidPhase;
  /** K */
  readonly temperature: number;
  /** Sazhin's (2006) models: how the vapour that blows from a droplet slows its transfer of heat and mass. */
  readonly blowing: 'none' | 'mass' | 'lewis' | 'filmThickness';
  /** If fixed: W/(m2 K) to the gas and to a wall, and m/s of vapour. */
  readonly gasCoefficient?: number;
  readonly wallCoefficient?: number;
  readonly massTransfer?: number;
  /** kg of fuel that the gas gets for each kg, so that it releases the droplet's own heat of combustion. */
  readonly vapourYield: number;
  /** m: a smaller droplet evaporates at once. */
  readonly leastDiameter: number;
  /** The liquid's share of the volume above which droplets ride in each other's wakes. */
  readonly denseFraction: number;
  /** A jet has only a share of its drag for so many metres. */
  readonly jet?: { readonly length: number; readonly dragFactor: number };
  /** N/m, and the diameters of the fragments of a droplet of 1 m. */
  readonly breakup?: { readonly surfaceTension: number; readonly fragments: Sizes };
  /** m: of the drops on a wall, and so of those that drip from it. */
  readonly dripDiameter?: number;
  readonly refraction: Refraction;
}

/** A solid particle, as its SURF describes it. */
export interface Body {
  readonly surface: number;
  /** It always has `reactive`, since one kernel advances every solid particle. */
  readonly solid?: Conduction;
  /** The area of a particle goes with its radius to this power, less 1. */
  readonly dimensions: 1 | 2 | 3;
  /** m, m2 and kg. The radius of a plate is half its thickness. */
  readonly radius: number;
  readonly area: number;
  readonly mass: number;
  /** The share of its mass that is not moisture. */
  readonly dryShare: number;
  /** m: the length in its Reynolds number. */
  readonly diameter: number;
  /** The area that the flow meets, over its whole area. */
  readonly shapeFactor: number;
  /** It faces this way, and takes only the radiation that comes from there. */
  readonly orientation?: Vector;
  /** It takes nothing from the gas, and gives nothing. */
  readonly isTarget: boolean;
  /** So many particles stand in each cubic metre of a porous block, or each square metre of a screen with this normal. */
  readonly packing?: { readonly count: number; readonly normal?: Axis };
  /** It comes loose when it is lighter (kg/m3) and the wind faster (m/s) than this. */
  readonly ember?: { readonly density: number; readonly speed: number; readonly isTracked: boolean };
}

/** One that is neither a droplet nor a body is a tracer. */
export interface ParticleKind {
  readonly id: string;
  readonly origin: Origin;
  readonly droplet?: Droplet;
  readonly body?: Body;
  readonly sizes?: Sizes;
  readonly motion: 'free' | 'static' | 'carried';
  readonly drag: Drag;
  readonly disperses: boolean;
  /** What it does on a wall. One that runs has a speed (m/s) on level walls, and one down the others. */
  readonly onWalls: 'runs' | 'rests' | 'vanishes';
  readonly runSpeeds: readonly [level: number, down: number];
  /** s */
  readonly lifetime: number;
  /** Walls give it off only while this is true. */
  readonly switch?: Switch;
  /** For Smokeview: one in so many is shown, with these quantities. */
  readonly sampling: number;
  readonly quantities: readonly Quantity[];
  readonly colour: Colour;
  readonly look?: { readonly id: string; readonly objects: readonly string[]; readonly parameters: readonly string[] };
  /** CHECK_DISTRIBUTION */
  readonly listsSizes: boolean;
}

export type Placement =
  | { readonly form: 'fixed'; readonly points: readonly Vector[] }
  | { readonly form: 'random'; readonly count: number }
  | { readonly form: 'cells'; readonly count: number }
  | { readonly form: 'ring'; readonly count: number; readonly centre: Vector; readonly radius: number; readonly isEven: boolean };

interface Releasing {
  /** An index into `Particles.kinds`. */
  readonly kind: number;
  /** Its INIT, DEVC or SURF. */
  readonly origin: Origin;
  readonly switch?: Switch;
}

/** The particles of an INIT. */
export interface Cloud extends Releasing {
  readonly type: 'cloud';
  readonly id?: string;
  readonly box: Box;
  readonly shape?: RoundShape;
  readonly placement: Placement;
  readonly isCentred: boolean;
  /** kg/m3 at each insertion, kg/s, or else the real particles that each stands for. */
  readonly amount: { readonly per: 'volume' | 'time' | 'particle'; readonly value: number; readonly ramp: Ramp };
  /** s between insertions, if there are several. */
  readonly interval?: number;
  readonly velocity: Vector;
  readonly diameter?: number;
  /** Its coordinates, and the way it faces, against time. */
  readonly path?: readonly (Ramp | undefined)[];
  readonly turning?: readonly Ramp[];
  /** The radiation probe of its first particle. */
  readonly firstProbe?: number;
}

/** A part of a spray: radians from its axis and round it, m/s, and its share of the flow. */
export interface Sector {
  readonly latitudes: readonly [number, number];
  readonly longitudes: readonly [number, number];
  readonly speed: number;
  readonly share: number;
}

export type Pattern =
  | { readonly form: 'table'; readonly sectors: readonly Sector[] }
  /** The least and greatest latitude towards x and towards y. The flow peaks at a latitude, more sharply for a larger `beta`. */
  | {
      readonly form: 'cone';
      readonly latitudes: readonly (readonly [number, number])[];
      readonly peak: number;
      readonly beta: number;
      readonly speed: number;
    };

export interface Nozzle extends Releasing {
  readonly type: 'nozzle';
  readonly switch: Switch;
  readonly position: Vector;
  readonly direction: Vector;
  /** Radians that are added to each longitude of the pattern. */
  readonly rotation: number;
  /** m, kg/s at the operating pressure, and particles per second. */
  readonly offset: number;
  readonly flow: number;
  readonly frequency: number;
  readonly ramp: Ramp;
  readonly pattern: Pattern;
  readonly pipe: number;
  /** The pressure over the operating one, against the number of open nozzles on its pipe. */
  readonly pressure?: Table;
}

/** What each wall of a surface gives off. */
export interface Shedding extends Releasing {
  readonly type: 'shedding';
  readonly surface: number;
  /** Particles from each wall, and the seconds between them, if there are several times. */
  readonly count: number;
  readonly interval?: number;
  /** kg/(m2 s), or kg/m2 once. Without it a particle stands for itself. */
  readonly amount?: number;
  readonly ramp: Ramp;
  /** m/s into the gas, if not that of the gas. */
  readonly speed?: number;
  /** m: embers come from walls that burn, between these distances from them. */
  readonly heights?: readonly [number, number];
  /** In place of an amount: a share of what one of the solid's materials loses. */
  readonly melt?: { readonly material: string; readonly share: number };
}

export type Source = Cloud | Nozzle | Shedding;

export interface Particles {
  readonly kinds: readonly ParticleKind[];
  readonly sources: readonly Source[];
  /** On each mesh. */
  readonly most: number;
  readonly porousFloor: boolean;
  readonly runsUnderneath: boolean;
  readonly scrubs: boolean;
  /** PARTICLE_CFL: the cells that a particle may cross in a step. */
  readonly mostCourant?: number;
}
