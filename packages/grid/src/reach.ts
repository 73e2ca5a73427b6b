// Whether a thing that lies just beyond a side of a mesh is snapped onto that side.
import type { Axis, Box } from '@firemesh/case';
import type { Contact } from './contacts.ts';
import { type Domain, type GridMesh, surroundings } from './domain.ts';
import { coordinateOf, widthOf } from './metrics.ts';
import { AXES, otherAxes, type Sign, vector } from './shape.ts';
import type { GridBox } from './snapped.ts';

/** Those that lie against one side of a mesh, but for those across a periodic boundary. */
export const contactsBeyond = ({ contacts, shape }: GridMesh, axis: Axis, sign: Sign): Contact[] =>
  contacts.filter(({ lower, upper, shift }) => (sign > 0 ? lower[axis] === shape.cells[axis] : upper[axis] === 0) && !shift.some(Boolean));

const meshesBeyond = (domain: Domain, mesh: GridMesh, axis: Axis, sign: Sign): GridMesh[] =>
  contactsBeyond(mesh, axis, sign).map((contact) => domain.meshes[contact.mesh]);

/** The box (m) that holds all that may reach a mesh: one cell more on each side, of its own or of a mesh beyond. */
export function vicinityOf(domain: Domain, mesh: GridMesh): Box {
  const { lower, upper } = surroundings(mesh, 0);
  const margin = (axis: Axis, sign: Sign): number => {
    const own = widthOf(mesh.shape, axis, sign > 0 ? mesh.shape.cells[axis] - 1 : 0);
    const beyond = meshesBeyond(domain, mesh, axis, sign).map(({ shape }) => widthOf(shape, axis, sign > 0 ? 0 : shape.cells[axis] - 1));
    return Math.max(own, ...beyond);
  };
  return { lower: vector((axis) => lower[axis] - margin(axis, -1)), upper: vector((axis) => upper[axis] + margin(axis, 1)) };
}

function spans(mesh: GridMesh, box: Box, axis: Axis): boolean {
  return box.upper[axis] >= mesh.lower[axis] && box.lower[axis] <= coordinateOf(mesh, axis, mesh.shape.cells[axis]);
}

/**
 * Across a seam, the mesh that holds the box decides, so that both sides find it in the same place: `snap` gives it on any mesh's lines.
 * Elsewhere a box reaches a mesh from less than half a cell away.
 */
export function reaches(domain: Domain, mesh: GridMesh, box: Box, snap: (mesh: GridMesh) => GridBox): boolean {
  return AXES.every((axis) => {
    if (spans(mesh, box, axis)) return true;
    const sign = box.upper[axis] < mesh.lower[axis] ? -1 : 1;
    const holders = meshesBeyond(domain, mesh, axis, sign).filter((other) => otherAxes(axis).every((along) => spans(other, box, along)));
    if (holders.length)
      return holders.some((other) => (sign > 0 ? snap(other).lower[axis] === 0 : snap(other).upper[axis] === other.shape.cells[axis]));
    return box.upper[axis] > coordinateOf(mesh, axis, -0.5) && box.lower[axis] < coordinateOf(mesh, axis, mesh.shape.cells[axis] + 0.5);
  });
}
