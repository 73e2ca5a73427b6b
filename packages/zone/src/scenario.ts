// A building and its fires, as checked plain data in SI units and kelvin. Rooms, targets and nodes are named by their indices.

/** In place of a room's index. */
export const OUTSIDE = -1;

export type Point = readonly [number, number, number];

/** Straight lines between points, level beyond the ends. Two points at one time make a jump. */
export interface Curve {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

export interface Material {
  readonly id: string;
  readonly conductivity: number;
  readonly density: number;
  readonly specificHeat: number;
  readonly emissivity: number;
  readonly thickness: number;
  /** HAZARD I's b1 to b7, if hydrogen chloride settles on it. */
  readonly chlorideUptake?: readonly number[];
}

/** From the room outwards, each with its thickness in place. A surface without any is adiabatic. */
export type Lining = readonly Material[];

export interface Compartment {
  readonly id: string;
  readonly origin: Point;
  /** Width, depth and height, along x, y and z. */
  readonly size: Point;
  /** One well-mixed zone. */
  readonly shaft: boolean;
  /** The ceiling jet is that of a corridor. */
  readonly hall: boolean;
  /** The floor area by height, if it varies. */
  readonly sections?: Curve;
  /** At the start, if there is an upper layer then. */
  readonly interfaceHeight?: number;
  readonly ceiling: Lining;
  readonly walls: Lining;
  readonly floor: Lining;
}

/** Heat passes from a wall to a wall, or from the floor of the first room to the ceiling of the second. */
export interface Partition {
  readonly kind: 'wall' | 'floor';
  readonly rooms: readonly [number, number];
  readonly area: number;
}

/** A target's surface temperature (K) or the flux on it (W/m2) reaches a value. */
export interface Trigger {
  readonly target: number;
  readonly quantity: 'temperature' | 'flux';
  readonly value: number;
}

/** The open share of a vent. With a trigger, the curve's clock starts when that trips. */
export interface Opening {
  readonly curve: Curve;
  readonly trigger?: Trigger;
}

export type WallName = 'FRONT' | 'RIGHT' | 'REAR' | 'LEFT';

export interface WallVent {
  readonly id: string;
  /** The first is never the outside. */
  readonly rooms: readonly [number, number];
  /** Above the first room's floor. */
  readonly bottom: number;
  readonly top: number;
  readonly width: number;
  readonly coefficient: number;
  /** The share of the wind's dynamic pressure that acts on it. */
  readonly windCoefficient: number;
  readonly opening: Opening;
  readonly face?: WallName;
  readonly offset: number;
}

export interface CeilingVent {
  readonly id: string;
  /** The one above, then the one below. */
  readonly rooms: readonly [number, number];
  readonly area: number;
  readonly round: boolean;
  readonly coefficient: number;
  readonly opening: Opening;
  readonly offsets?: readonly number[];
}

/** Where a fan or a duct meets a room or the outside. */
export interface Diffuser {
  readonly room: number;
  /** Of its middle, above the room's floor. */
  readonly height: number;
  readonly area: number;
  readonly vertical: boolean;
}

export interface MechanicalVent {
  readonly id: string;
  readonly ends: readonly [Diffuser, Diffuser];
  /** m3/s, or kg/s if `byMass`. */
  readonly flow: number;
  readonly byMass: boolean;
  /** The opposing pressures at which the flow begins to fall, and has stopped. */
  readonly cutoffs: readonly number[];
  readonly opening: Opening;
  /** The share of soot and trace that is removed. */
  readonly filter: Curve;
  readonly offsets?: readonly number[];
}

export interface Duct {
  readonly id: string;
  readonly nodes: readonly [number, number];
  readonly area: number;
  /** The hydraulic one. */
  readonly diameter: number;
  readonly length: number;
  readonly roughness: number;
  /** The sum of its fittings' coefficients. */
  readonly loss: number;
  /** The rise in pressure by volume flow. It falls as the flow grows. */
  readonly fan?: Curve;
  readonly opening: Opening;
}

export interface Ductwork {
  readonly nodes: readonly { readonly id: string; readonly elevation: number; readonly diffuser?: Diffuser }[];
  readonly ducts: readonly Duct[];
}

export interface Fuel {
  readonly atoms: Readonly<Record<'carbon' | 'hydrogen' | 'oxygen' | 'nitrogen' | 'chlorine', number>>;
  readonly heatOfCombustion: number;
  readonly radiativeFraction: number;
  /** Until this time from ignition, soot counts as that of smouldering. */
  readonly flamingTime: number;
  /** It releases heat and no mass, and needs no oxygen. */
  readonly heatOnly: boolean;
}

export type FireQuantity = 'heatRelease' | 'height' | 'area' | 'monoxideYield' | 'sootYield' | 'cyanideYield' | 'traceYield';

export interface Fire {
  readonly id: string;
  readonly room: number;
  readonly location: readonly number[];
  readonly fuel: Fuel;
  /** By time from ignition. */
  readonly history: Readonly<Record<FireQuantity, Curve>>;
  readonly ignition: number | Trigger;
  readonly plume: 'HESKESTAD' | 'MCCAFFREY';
}

export interface Target {
  readonly id: string;
  readonly room: number;
  readonly location: Point;
  readonly normal: Point;
  readonly material: Material;
  readonly cylinder: boolean;
  /** Of the inner temperature that is reported. */
  readonly depth: number;
  readonly initialTemperature: number;
  /** If present, the surface is at the adiabatic temperature for this heat transfer coefficient; zero stands for natural convection. */
  readonly adiabaticCoefficient?: number;
}

interface Sensor {
  readonly id: string;
  readonly room: number;
  readonly location: Point;
}

export interface HeatDetector extends Sensor {
  readonly kind: 'heat';
  readonly responseTimeIndex: number;
  readonly temperature: number;
  /** m/s; zero unless it is a sprinkler. */
  readonly sprayDensity: number;
}

export interface SmokeDetector extends Sensor {
  readonly kind: 'smoke';
  /** Per cent a metre: one for all smoke, or one for that of smouldering and one for that of flaming. */
  readonly obscurations: readonly number[];
}

export type Detector = HeatDetector | SmokeDetector;

/** What the targets see in place of the computed rooms, for checks of their heat transfer. */
export interface Imposed {
  /** The temperature of gas and surfaces. */
  readonly furnace?: Curve;
  /** Partial pressures are in Pa. */
  readonly gas?: { readonly temperature: number; readonly water: number; readonly carbonDioxide: number };
  /** The radiation from which an adiabatic temperature is found. */
  readonly incidentFlux?: number;
  /** What each fire radiates (W). */
  readonly firePower?: number;
}

export interface Ambient {
  readonly pressure: number;
  /** A share of saturation. */
  readonly humidity: number;
  /** The oxygen is a mass fraction of dry air. */
  readonly inside: { readonly temperature: number; readonly oxygen: number };
  readonly outside: { readonly temperature: number; readonly oxygen: number };
  readonly wind: { readonly speed: number; readonly height: number; readonly exponent: number };
}

export interface Settings {
  readonly duration: number;
  readonly outputInterval: number;
  readonly longestStep?: number;
  readonly mostSteps?: number;
  /** A mass fraction. */
  readonly oxygenLimit: number;
  /** J/kg */
  readonly heatPerOxygen: number;
  /** m2/kg of the soot of flaming and of smouldering. */
  readonly extinction: readonly number[];
  readonly transparentLowerLayer: boolean;
  readonly overwrite: boolean;
  /** The first letters of the files to write. */
  readonly spreadsheets: string;
}

export interface Scenario {
  readonly title: string;
  readonly settings: Settings;
  readonly ambient: Ambient;
  readonly rooms: readonly Compartment[];
  readonly partitions: readonly Partition[];
  readonly wallVents: readonly WallVent[];
  readonly leaks: readonly WallVent[];
  readonly ceilingVents: readonly CeilingVent[];
  readonly mechanicalVents: readonly MechanicalVent[];
  readonly ductwork: Ductwork;
  readonly fires: readonly Fire[];
  readonly targets: readonly Target[];
  readonly detectors: readonly Detector[];
  readonly imposed: Imposed;
}
