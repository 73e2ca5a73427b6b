import type { Diagnostics } from '@firemesh/namelist';
import type { Axis, Box, Mesh } from '../model/index.ts';
import { AXES, AXIS_NAMES, overlap } from '../reading/index.ts';
import { cellSize, describeMesh, ROUNDING } from './meshes.ts';

/** A gap of less than this share of a cell is taken for a slip, since it would put a wall between the two meshes unseen. */
const SLIGHT_GAP = 0.5;

export function tangents(normal: Axis): Axis[] {
  return AXES.filter((axis) => axis !== normal);
}

/** The area that two boxes share when seen along an axis. */
export function sharedArea(a: Box, b: Box, normal: Axis): number {
  return tangents(normal).reduce((area: number, axis) => area * Math.max(0, overlap(a, b, axis)), 1);
}

/** Refuses meshes that overlap, all but touch, or abut with cells that do not match. Each mesh gets one error at most. */
export function checkSeams(meshes: readonly Mesh[], diagnostics: Diagnostics): void {
  for (const [index, mesh] of meshes.entries()) {
    const errorsBefore = diagnostics.errorCount;
    for (let other = 0; other < index && diagnostics.errorCount === errorsBefore; other++) checkPair(meshes[other], mesh, diagnostics);
  }
}

function checkPair(a: Mesh, b: Mesh, diagnostics: Diagnostics): void {
  let normal: Axis | undefined;
  for (const axis of AXES) {
    if (overlap(a.box, b.box, axis) > 0) continue;
    if (normal !== undefined) return;
    normal = axis;
  }
  if (normal === undefined) {
    diagnostics.error(b.origin, `${describeMesh(a)} and ${describeMesh(b)} overlap`, 'Cut one back, so that they only abut.');
    return;
  }
  const gap = -overlap(a.box, b.box, normal);
  if (gap === 0) {
    checkAlignment(a, b, normal, diagnostics);
  } else if (gap < SLIGHT_GAP * Math.min(cellSize(a, normal), cellSize(b, normal))) {
    const message = `a gap of ${gap.toPrecision(2)} m along ${AXIS_NAMES[normal]} parts ${describeMesh(a)} from ${describeMesh(b)}`;
    diagnostics.error(b.origin, message, 'Give their common side the same coordinate, or move them half a cell apart.');
  }
}

/** On the patch that two meshes share, each face of one must be a whole number of faces of the other. */
export function checkAlignment(a: Mesh, b: Mesh, normal: Axis, diagnostics: Diagnostics): void {
  const refuse = (reason: string, hint: string) =>
    diagnostics.error(b.origin, `${describeMesh(a)} and ${describeMesh(b)} do not align: ${reason}`, hint);
  const finer: number[] = [];
  for (const axis of tangents(normal)) {
    const [sizeA, sizeB] = [cellSize(a, axis), cellSize(b, axis)];
    const [fine, coarse] = [Math.min(sizeA, sizeB), Math.max(sizeA, sizeB)];
    const ends = [Math.max(a.box.lower[axis], b.box.lower[axis]), Math.min(a.box.upper[axis], b.box.upper[axis])];
    const onGrid = (mesh: Mesh, size: number) =>
      ends.every((end) => Math.abs(Math.round((end - mesh.box.lower[axis]) / size) * size + mesh.box.lower[axis] - end) <= ROUNDING * fine);
    const drift = (Math.abs(coarse - Math.round(coarse / fine) * fine) * Math.max(coarse, ends[1] - ends[0])) / coarse;
    if (drift > 2 * ROUNDING * fine) {
      const sizes = `${Number(sizeA.toPrecision(6))} m and ${Number(sizeB.toPrecision(6))} m`;
      return refuse(`along ${AXIS_NAMES[axis]} their cells are ${sizes}`, 'Choose IJK so that one size is a whole multiple of the other.');
    }
    if (!onGrid(a, sizeA) || !onGrid(b, sizeB)) {
      return refuse(`along ${AXIS_NAMES[axis]} their grid lines are offset`, 'Make each mesh end on a grid line of the other.');
    }
    finer.push(Math.round(coarse / fine) > 1 ? Math.sign(sizeB - sizeA) : 0);
  }
  if (finer[0] * finer[1] < 0) {
    refuse('each is the finer along one axis of their common side', 'Make one of them at least as fine as the other along both.');
  }
}
