import type { Diagnostics } from '@firemesh/namelist';
import type { Axis, Box, Mesh } from '../model/index.ts';
import { AXES, AXIS_NAMES, overlap } from '../reading/index.ts';
import { lineOf, positionIn } from './grid-lines.ts';
import { cellSize } from './meshes.ts';
import { describeMesh } from './naming.ts';
import { describeOverlaps } from './overlaps.ts';

/** A gap of less than this share of a cell may well be a slip, and it puts a wall between the two meshes unseen. */
const SLIGHT_GAP = 0.5;
/** The share of the coarser cell by which FDS lets the lines of two meshes miss each other. */
const OFFSET = 0.025;

export interface SeamRules {
  readonly diagnostics: Diagnostics;
  /** ALIGNMENT_TOLERANCE: a share of the finer cell. */
  readonly alignmentTolerance: number;
}

export function tangents(normal: Axis): Axis[] {
  return AXES.filter((axis) => axis !== normal);
}

/** The area that two boxes share when seen along an axis. */
export function sharedArea(a: Box, b: Box, normal: Axis): number {
  return tangents(normal).reduce((area: number, axis) => area * Math.max(0, overlap(a, b, axis)), 1);
}

/** Refuses meshes that abut with cells that do not match, and tells of those that overlap. Each mesh gets one error at most. */
export function checkSeams(meshes: readonly Mesh[], rules: SeamRules): void {
  const { diagnostics } = rules;
  for (const [index, mesh] of meshes.entries()) {
    const errorsBefore = diagnostics.errorCount;
    for (let other = 0; other < index && diagnostics.errorCount === errorsBefore; other++) checkPair(meshes[other], mesh, rules);
  }
  describeOverlaps(meshes, diagnostics);
}

function checkPair(a: Mesh, b: Mesh, rules: SeamRules): void {
  const { diagnostics } = rules;
  let normal: Axis | undefined;
  for (const axis of AXES) {
    if (overlap(a.box, b.box, axis) > 0) continue;
    if (normal !== undefined) return;
    normal = axis;
  }
  if (normal === undefined) return;
  const gap = -overlap(a.box, b.box, normal);
  if (gap === 0) {
    checkAlignment(a, b, normal, rules);
  } else if (gap < SLIGHT_GAP * Math.min(cellSize(a, normal), cellSize(b, normal))) {
    const message = `a gap of ${gap.toPrecision(2)} m along ${AXIS_NAMES[normal]} parts ${describeMesh(a)} from ${describeMesh(b)}`;
    diagnostics.warning(b.origin, `${message}, so no gas passes between them`, 'To join them, give their common side the same coordinate.');
  }
}

/** The first place along an axis, on the patch that two meshes share, where a cell of one lies partly on a cell of the other. */
function firstMismatch(a: Mesh, b: Mesh, axis: Axis, tolerance: number): { at: number; widths: number[] } | undefined {
  const from = Math.max(a.box.lower[axis], b.box.lower[axis]);
  const to = Math.min(a.box.upper[axis], b.box.upper[axis]);
  const cells = [a, b].map((mesh) => Math.min(Math.floor(positionIn(mesh, axis, from)), mesh.cells[axis] - 1));
  while (cells[0] < a.cells[axis] && cells[1] < b.cells[axis]) {
    const [lowers, uppers] = [0, 1].map((end) => [a, b].map((mesh, side) => lineOf(mesh, axis, cells[side] + end)));
    const widths = uppers.map((upper, side) => upper - lowers[side]);
    const shared = Math.min(...uppers) - Math.max(...lowers);
    const beyondEnds = Math.max(from - Math.min(...lowers), Math.max(...uppers) - to);
    const slack = Math.max(OFFSET * Math.max(...widths), tolerance * Math.min(...widths));
    if (shared > slack && Math.max(Math.min(...widths) - shared, beyondEnds) > slack) return { at: Math.max(...lowers), widths };
    cells[uppers[0] <= uppers[1] ? 0 : 1]++;
  }
  return undefined;
}

/**
 * On the patch that two meshes share, each cell of one must be a whole number of cells of the other, along each axis.
 * Any seam would conserve mass, but FDS refuses the others, and they are seldom meant.
 */
export function checkAlignment(a: Mesh, b: Mesh, normal: Axis, { diagnostics, alignmentTolerance }: SeamRules): void {
  for (const axis of tangents(normal)) {
    const mismatch = firstMismatch(a, b, axis, alignmentTolerance);
    if (!mismatch) continue;
    const name = AXIS_NAMES[axis];
    const ratio = Math.max(...mismatch.widths) / Math.min(...mismatch.widths);
    const sizes = mismatch.widths.map((width) => `${Number(width.toPrecision(6))} m`).join(' and ');
    const place = (a.lines?.[axis] ?? b.lines?.[axis]) ? ` at ${name} = ${Number(mismatch.at.toFixed(4))}` : '';
    const [reason, hint] =
      Math.abs(ratio - Math.round(ratio)) > 1e-4
        ? [`their cells are ${sizes}`, 'Choose IJK so that one size is a whole multiple of the other.']
        : ['their grid lines are offset', 'Make each mesh end on a grid line of the other.'];
    const message = `${describeMesh(a)} and ${describeMesh(b)} do not align: along ${name} ${reason}${place}`;
    return diagnostics.error(b.origin, message, place ? 'Stretch both meshes alike along their common side.' : hint);
  }
}
