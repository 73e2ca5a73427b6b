// The sizes of cells and faces inside kernels. Along a uniform axis each is a constant of the kernel; along a stretched one it is read
// from a table. The site must be a cell or a ghost with its true `plane`, as every loop and list gives it, and not a slot.
import {
  AXES,
  type Axis,
  centreDistance,
  GHOSTS,
  isUniform,
  lengthBetween,
  meanVolume,
  radialFactor,
  type Shape,
  widthOf,
} from '@firemesh/grid';
import { type Address, type Arena, offsetAddress, reals } from '@firemesh/kernel';
import { shifted, type Site } from './place.kernel.ts';

type Measure = (shape: Shape, axis: Axis, cell: number) => number;

/** Each has a table for each axis, and the tables lie just before the mesh's fields. Those for x and y cover a whole plane. */
const MEASURES = {
  offset: (shape, axis, cell) => lengthBetween(shape, axis, 0, cell + 0.5),
  width: widthOf,
  inverseWidth: (shape, axis, cell) => 1 / widthOf(shape, axis, cell),
  inverseDistance: (shape, axis, cell) => 1 / centreDistance(shape, axis, cell),
  filterFactor: (shape, axis, cell) => widthOf(shape, axis, cell) ** (1 / shape.axes.length),
  radius: (shape, _, cell) => radialFactor(shape, cell + 0.5),
  faceRadius: (shape, _, cell) => radialFactor(shape, cell + 1),
} satisfies Record<string, Measure>;
const NAMES = Object.keys(MEASURES) as (keyof typeof MEASURES)[];

/** A stencil may run a few elements past either end of a table. */
const MARGIN = 8;
const tableLength = ({ strides, cells }: Shape): number => strides[2] + cells[2] + 2 * GHOSTS + 2 * MARGIN;

const tableAddress = (shape: Shape, base: Address, name: keyof typeof MEASURES, axis: Axis): Address =>
  offsetAddress(base, 'f64', MARGIN - (3 * NAMES.indexOf(name) + axis + 1) * tableLength(shape));

/** The room that the tables need before a mesh's fields. */
export const metricBytes = (shape: Shape): number => 64 * Math.ceil((3 * NAMES.length * tableLength(shape)) / 8);

export function storeMetrics(arena: Arena, shape: Shape, base: Address): void {
  const row = shape.strides[1] || shape.strides[2];
  const cellOf = [(entry: number) => entry % row, (entry: number) => (shape.strides[1] ? Math.floor(entry / row) : GHOSTS)];
  for (const name of NAMES) {
    for (const axis of AXES) {
      const table = arena.view('f64', offsetAddress(tableAddress(shape, base, name, axis), 'f64', -MARGIN), tableLength(shape)).fill(1);
      for (let entry = 0; entry < (axis === 2 ? shape.cells[2] + 2 * GHOSTS : shape.strides[2]); entry++) {
        table[MARGIN + entry] = MEASURES[name](shape, axis, (axis === 2 ? entry : cellOf[axis](entry)) - GHOSTS);
      }
    }
  }
}

function tabulated({ shape, base, index, plane }: Site, name: keyof typeof MEASURES, axis: Axis): number {
  return reals('f64', tableAddress(shape, base, name, axis)).get(axis === 2 ? plane + GHOSTS : index - (plane + GHOSTS) * shape.strides[2]);
}

/** From the mesh's lower side to the cell's centre (m). Only a domain in which some mesh is not uniform has the table. */
export const offsetAt = (site: Site, axis: Axis): number => tabulated(site, 'offset', axis);

/** m */
export const widthAt = (site: Site, axis: Axis): number =>
  site.shape.lines[axis] ? tabulated(site, 'width', axis) : site.shape.spacing[axis];

/** 1/m: the factor of a difference across the cell. */
export const inverseWidth = (site: Site, axis: Axis): number =>
  site.shape.lines[axis] ? tabulated(site, 'inverseWidth', axis) : 1 / site.shape.spacing[axis];

/** 1/m: the factor of a difference between the cell's centre and that of its upper neighbour. */
export const inverseDistance = (site: Site, axis: Axis): number =>
  site.shape.lines[axis] ? tabulated(site, 'inverseDistance', axis) : 1 / site.shape.spacing[axis];

/** The factor of a difference between the centres of the cell's two neighbours (1/m). */
export const inverseSpan = (site: Site, axis: Axis): number =>
  site.shape.lines[axis]
    ? 1 / (widthAt(site, axis) + 0.5 * (widthAt(shifted(site, axis, -1), axis) + widthAt(shifted(site, axis), axis)))
    : 0.5 / site.shape.spacing[axis];

/** On a cylindrical mesh, the radius (m) of the cell's centre; on any other, 1. */
export const radiusAt = (site: Site): number => (site.shape.cylindrical ? tabulated(site, 'radius', 0) : 1);

/** The same for the cell's upper face along an axis. */
export const faceRadiusAt = (site: Site, axis: Axis): number =>
  site.shape.cylindrical && axis === 0 ? tabulated(site, 'faceRadius', 0) : radiusAt(site);

/** m3 */
export const volumeAt = (site: Site): number => widthAt(site, 0) * widthAt(site, 1) * widthAt(site, 2) * radiusAt(site);

/** The cell's volume over the mesh's `meanVolume`: the weight of the cell in a sum that is afterwards multiplied by that. */
export const volumeWeight = (site: Site): number => (isUniform(site.shape) ? 1 : volumeAt(site) * (1 / meanVolume(site.shape)));

/** m2, of the cell's upper face along an axis. */
export const areaAt = (site: Site, axis: Axis): number =>
  AXES.reduce((area: number, along) => (along === axis ? area : area * widthAt(site, along)), faceRadiusAt(site, axis));

/** The geometric mean (m) of the cell's widths along the axes in use. */
export function meanWidthAt(site: Site): number {
  const { axes, lines, spacing } = site.shape;
  const constant = axes.reduce((product: number, axis) => (lines[axis] ? product : product * spacing[axis]), 1) ** (1 / axes.length);
  return axes.reduce((product: number, axis) => (lines[axis] ? product * tabulated(site, 'filterFactor', axis) : product), constant);
}

/** What an axis adds to the divergence of a flux that has these values, times a factor, on the cell's lower and upper faces. */
export function divergenceAlong(site: Site, axis: Axis, lower: number, upper: number, factor = 1): number {
  if (!site.shape.cylindrical || axis !== 0) return (upper - lower) * (factor * inverseWidth(site, axis));
  return (
    (upper * faceRadiusAt(site, 0) - lower * faceRadiusAt(shifted(site, 0, -1), 0)) * ((factor * inverseWidth(site, 0)) / radiusAt(site))
  );
}
