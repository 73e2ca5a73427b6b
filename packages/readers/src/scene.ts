// What CHID.smv tells, as plain data (FDS User's Guide, "Output File Formats"). Browsers get it as JSON.

/** x1, x2, y1, y2, z1, z2 */
export type Box = readonly number[];
/** Red, green, blue and opacity, from 0 to 1. */
export type Colour = readonly number[];

export interface Switchable {
  /** When it comes and goes. It is there until the first. */
  readonly changes: [time: number, isThere: boolean][];
}

export interface Block extends Switchable {
  readonly box: Box;
  /** Of the faces, in the order of the box. */
  readonly colours: readonly Colour[];
  readonly isOutline: boolean;
}

export interface Vent extends Switchable {
  readonly box: Box;
  readonly colour: Colour;
  /** A wall is a bare part of the domain's boundary. */
  readonly kind: 'solid' | 'open' | 'wall' | 'hidden';
  readonly isRound?: boolean;
}

export interface Mesh {
  readonly id: string;
  /** The coordinates of the grid lines along each axis. */
  readonly lines: number[][];
  blocks: Block[];
  vents: Vent[];
  circles: Vent[];
}

export interface Device extends Switchable {
  readonly id: string;
  readonly quantity: string;
  readonly position: readonly number[];
}

export interface Label {
  readonly quantity: string;
  readonly unit: string;
}

export interface DataFile extends Label {
  readonly kind: 'slice' | 'boundary' | 'smoke' | 'particles';
  readonly name: string;
  readonly mesh: number;
  readonly isCentred: boolean;
  /** Of a slice: its grid lines, and the number of its record in the input. */
  readonly bounds?: Box;
  readonly record?: number;
  /** Of smoke: m2/kg, or 0 if it is no soot. */
  readonly extinction?: number;
}

export interface Scene {
  title: string;
  chid: string;
  program: string;
  input: string;
  /** Whether the run has kept a record of its input. */
  hasRecord?: boolean;
  /** The run's first and last time. */
  times: readonly number[];
  /** m/s2, if the file gives it. */
  gravity?: readonly number[];
  readonly meshes: Mesh[];
  readonly devices: Device[];
  readonly kinds: { readonly id: string; readonly colour: Colour }[];
  readonly files: DataFile[];
  readonly tables: { readonly kind: string; readonly name: string }[];
  /** What the levels of 3-D smoke span, by quantity, and the kW/m3 from which it is drawn as flame. */
  readonly ranges: Record<string, readonly number[]>;
  flameThreshold: number;
  /** Of each reaction, with kJ/kg. */
  fuels: readonly string[];
  heats: readonly number[];
  /** Of a zone run. */
  readonly rooms: { readonly id: string; readonly box: Box }[];
}

export const emptyScene = (): Scene => ({
  ...{ title: '', chid: '', program: '', input: '', times: [], meshes: [], devices: [], kinds: [], files: [], tables: [] },
  ...{ ranges: { HRRPUV: [0, 1200], TEMPERATURE: [20, 2000] }, flameThreshold: 200, fuels: [], heats: [], rooms: [] },
});

export const isThere = ({ changes }: Switchable, time: number, atFirst = true): boolean =>
  changes.findLast(([when]) => when <= time)?.[1] ?? atFirst;

export const boxOf = ({ lines }: { readonly lines: readonly (readonly number[])[] }): Box =>
  lines.flatMap((along) => [along[0], along.at(-1)!]);

/** The six faces of a box, in its order, each as four corners that run anticlockwise seen from outside. */
export function facesOf(box: Box): number[][][] {
  return [0, 1, 2, 3, 4, 5].map((face) => {
    const axis = face >> 1;
    const corners = [0, 1, 3, 2].map((corner) => {
      const sides = [face & 1, corner & 1, corner >> 1];
      return [0, 1, 2].map((along) => box[2 * along + sides[(along - axis + 3) % 3]]);
    });
    return face & 1 ? corners : corners.reverse();
  });
}

/** Whether a face of a box has any area. */
export const hasArea = (box: Box, face: number): boolean =>
  [0, 1, 2].every((axis) => axis === face >> 1 || box[2 * axis + 1] > box[2 * axis]);

/** The index of the last of some rising values that is not above one, or 0. */
export function rowAt(times: ArrayLike<number>, time: number): number {
  let low = 0;
  let high = times.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function nearest(values: ArrayLike<number>, value: number): number {
  const row = rowAt(values, value);
  return row + Number(values[row + 1] - value < value - values[row]);
}
