import type { Box, Colour, Orientation, Origin, Ramp, Switch, Vector } from './basics.ts';
import type { VentInflow } from './inflow.ts';
import type { RoundShape } from './initial.ts';
import type { Spread } from './surfaces.ts';

/** Meshes do not overlap. */
export interface Mesh {
  readonly id: string;
  readonly origin: Origin;
  readonly box: Box;
  readonly cells: Vector;
  /** Along each stretched axis, the coordinates (m) of all grid lines. */
  readonly lines?: readonly (readonly number[] | undefined)[];
  /** Whether x is a radius and y an angle (rad). All meshes of a case agree. */
  readonly cylindrical?: boolean;
  /** MPI_PROCESS, if given. */
  readonly process?: number;
  /** On a part that a run has cut from a mesh: that mesh, which vents and slices keep naming, and the part's first cell in it. */
  readonly cutFrom?: { readonly index: number; readonly offset: Vector };
}

export interface Obstruction {
  readonly id: string;
  readonly origin: Origin;
  readonly box: Box;
  /** Indices into `Case.surfaces` for the faces -x, +x, -y, +y, -z, +z. */
  readonly surfaces: readonly number[];
  readonly thicken: boolean;
  readonly permitHole: boolean;
  readonly allowVent: boolean;
  /** Whether its surfaces cover those of an earlier obstruction in the same place. */
  readonly overlay: boolean;
  /** Whether it is left out where it lies wholly within an earlier obstruction. */
  readonly removable?: boolean;
  /** On the copies that make up a SHAPE: the area (m2) of each part of its true surface, and the faces that stand for that part. */
  readonly trueAreas?: readonly { readonly faces: readonly number[]; readonly area: number }[];
  /** It vanishes cell by cell as it burns. BULK_DENSITY (kg/m3) gives its fuel, and SURF_ID_INTERIOR the faces that are laid bare. */
  readonly burnsAway?: { readonly bulkDensity?: number; readonly interior?: number };
  /** The obstruction exists while this is true. */
  readonly switch?: Switch;
  readonly colour?: Colour;
  readonly textureOrigin?: readonly number[];
  readonly outline: boolean;
  /** Whether boundary files cover each face, in the order of `surfaces`. */
  readonly inBoundaryFile: readonly boolean[];
}

export interface Hole {
  readonly id: string;
  readonly origin: Origin;
  readonly box: Box;
  /** The hole is open while this is true. */
  readonly switch?: Switch;
  readonly colour?: Colour;
}

export interface Circle {
  readonly centre: Vector;
  readonly radius: number;
}

/** A flat patch. PBX, MB and DB are already resolved to boxes; MB gives one vent for each mesh. */
export interface Vent {
  readonly id: string;
  readonly origin: Origin;
  readonly box: Box;
  readonly surface: number;
  /** The vent is the part of its box that lies in this circle. */
  readonly circle?: Circle;
  readonly spread?: Spread;
  /** The side that faces the gas, if the user or MB fixed it, or a thin obstruction or a seam calls for one. */
  readonly orientation?: Orientation;
  /** The thin obstruction on whose face it was given. It goes wherever the grid puts that face. */
  readonly host?: number;
  /** The only mesh that the vent applies to, for MB. */
  readonly mesh?: number;
  /** The vent acts while this is true. */
  readonly switch?: Switch;
  /** For an open vent: the temperature of the gas that enters (K), if not ambient. */
  readonly exteriorTemperature?: number;
  readonly inflow?: VentInflow;
  /** For a periodic vent: only the velocity and the pressure wrap round. */
  readonly flowOnly?: boolean;
  readonly colour?: Colour;
  readonly textureOrigin?: readonly number[];
  readonly outline: boolean;
}

/** An INIT record: the state of the gas in the cells whose centres lie in the box. Later records win. */
export interface InitialRegion {
  readonly origin: Origin;
  readonly box: Box;
  /** The part of the box that it fills, if not all. */
  readonly shape?: RoundShape;
  /** Its heat acts while this is true. */
  readonly switch?: Switch;
  readonly temperature?: number;
  readonly density?: number;
  /** One for each tracked species, summing to 1. */
  readonly massFractions?: readonly number[];
  /** A steady heat source (W/m3), with its ramp and the share of it that is radiated. */
  readonly heat?: { readonly rate: number; readonly ramp: Ramp; readonly radiativeFraction: number };
}

/** Sealed volumes are found whether or not a record names them. */
export interface Zones {
  /** The ZONE records, each with points in its gas. */
  readonly declared: readonly { readonly id?: string; readonly origin: Origin; readonly points: readonly Vector[] }[];
  /** Whether the other sealed volumes count as zones too, as they do without NO_PRESSURE_ZONES. */
  readonly listsAll: boolean;
  /** MINIMUM_ZONE_VOLUME (m3). */
  readonly filling?: { readonly origin: Origin; readonly below: number };
}
