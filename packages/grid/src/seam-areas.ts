// The area that the face of an obstruction has on a seam whose two sides have snapped it differently.
import type { Axis, Box } from '@firemesh/case';
import { type Domain, type GridMesh, surroundings } from './domain.ts';
import { refinementOf } from './faces.ts';
import { areaBetween, coordinateOf, positionOf } from './metrics.ts';
import { contactsBeyond } from './reach.ts';
import { otherAxes, type Sign, TOLERANCE, vector } from './shape.ts';
import type { GridBox } from './snapped.ts';

const inMetres = (mesh: GridMesh, { lower, upper }: GridBox): Box => ({
  lower: vector((axis) => coordinateOf(mesh, axis, lower[axis])),
  upper: vector((axis) => coordinateOf(mesh, axis, upper[axis])),
});

/** m2 that some boxes (m) have in common on a grid plane of a mesh. */
function commonArea(mesh: GridMesh, normal: Axis, line: number, boxes: readonly Box[]): number {
  const lower = vector((axis) => positionOf(mesh, axis, Math.max(...boxes.map((box) => box.lower[axis]))));
  const upper = vector((axis) => positionOf(mesh, axis, Math.min(...boxes.map((box) => box.upper[axis]))));
  return otherAxes(normal).every((axis) => upper[axis] > lower[axis]) ? areaBetween(mesh.shape, normal, line, lower, upper) : 0;
}

/**
 * The m2 by which the walls on one side of a mesh exceed its own snapping of a box (m) that touches that side. `snap` gives the
 * box on any mesh's lines. It counts what `classifyFaces` closes: what either side has there, but for a coarser side's `outside` sheet.
 */
export function excessOnSeam(domain: Domain, mesh: GridMesh, axis: Axis, sign: Sign, box: Box, snap: (mesh: GridMesh) => GridBox): number {
  const line = sign > 0 ? mesh.shape.cells[axis] : 0;
  const own = snap(mesh);
  const beyond = sign * (positionOf(mesh, axis, (box.lower[axis] + box.upper[axis]) / 2) - line);
  let excess = 0;
  for (const contact of contactsBeyond(mesh, axis, sign).filter(({ sameSize }) => !sameSize)) {
    const other = domain.meshes[contact.mesh];
    const theirs = snap(other);
    const refinement = refinementOf(contact, axis);
    const isOnSeam = sign > 0 ? theirs.lower[axis] === 0 : theirs.upper[axis] === other.shape.cells[axis];
    const theirsCounts = isOnSeam && !(refinement < 0 && theirs.lower[axis] === theirs.upper[axis] && beyond < TOLERANCE);
    const ownCounts = !(refinement > 0 && own.lower[axis] === own.upper[axis] && beyond > -TOLERANCE);
    const areaOf = (...boxes: Box[]): number => commonArea(mesh, axis, line, [surroundings(mesh, 0), surroundings(other, 0), ...boxes]);
    const ownBox = inMetres(mesh, own);
    const theirBox = inMetres(other, theirs);
    if (theirsCounts) excess += areaOf(theirBox) - (ownCounts ? areaOf(ownBox, theirBox) : 0);
    if (!ownCounts) excess -= areaOf(ownBox);
  }
  return excess;
}
