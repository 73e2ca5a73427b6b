// Stretched meshes (FDS User's Guide, "Mesh Stretching"). A function takes the lines of the uniform mesh, CC, to the true ones, PC.
import { STRETCHINGS } from '../groups/stretching.ts';
import type { Axis, Mesh } from '../model/index.ts';
import { interpolate } from '../ramps.ts';
import { AXES, AXIS_NAMES, type EntryOf, extent, type Input, overlap } from '../reading/index.ts';
import { lineOf, positionIn, widthNear } from './grid-lines.ts';
import { describeMesh } from './naming.ts';

type Point = EntryOf<(typeof STRETCHINGS)[number]>;

/** From 0 to 1 across the mesh, both before and after. */
type Mapping = (share: number) => number;

/** TRNX_ID, TRNY_ID and TRNZ_ID of a mesh. */
export type StretchingIds = readonly (string | undefined)[];

/** Lines of meshes that touch are made the same if they are within this share of a cell, as a few digits of PC leave them. */
const WELDED = 2e-3;
/** A cell that is narrower than this share of the mean is taken for a fold in the function. */
const NARROWEST = 1e-6;

const shareOf = ({ box }: Mesh, axis: Axis, coordinate: number): number => (coordinate - box.lower[axis]) / extent(box, axis);

function piecewiseLinear(mesh: Mesh, axis: Axis, points: readonly Point[]): Mapping | undefined {
  const knots = [[0, 0]];
  for (const point of points.toSorted((a, b) => a.values.CC - b.values.CC)) {
    const knot = [point.values.CC, point.values.PC].map((value) => shareOf(mesh, axis, value));
    // The ends are given already, and a point may be given twice.
    if ([knots.at(-1)!, [1, 1]].some((other) => other.every((value, part) => Math.abs(value - knot[part]) < 1e-9))) continue;
    const outside = knot.findIndex((value) => value <= 0 || value >= 1);
    if (outside >= 0) {
      const [name, span] = [outside ? 'PC' : 'CC', `${mesh.box.lower[axis]} to ${mesh.box.upper[axis]}`] as const;
      const message = `${name} must lie inside ${describeMesh(mesh)}, whose ${AXIS_NAMES[axis]} runs from ${span}`;
      return point.error(name, message, 'CC and PC are coordinates, not distances from the side of the mesh.');
    }
    if (knot.some((value, part) => value <= knots.at(-1)![part])) {
      return point.error('PC', `this point folds the grid of ${describeMesh(mesh)}`, 'PC must rise with CC from point to point.');
    }
    knots.push(knot);
  }
  knots.push([1, 1]);
  const [from, to] = [0, 1].map((part) => knots.map((knot) => knot[part]));
  return (share) => interpolate({ arguments: from, values: to }, share);
}

/** Gauss-Jordan elimination with partial pivoting. Each row ends in its right-hand side. */
function solve(rows: number[][]): number[] | undefined {
  for (let column = 0; column < rows.length; column++) {
    const pivot = rows.slice(column).reduce((best, row) => (Math.abs(row[column]) > Math.abs(best[column]) ? row : best));
    if (Math.abs(pivot[column]) < 1e-13) return undefined;
    rows[rows.indexOf(pivot)] = rows[column];
    rows[column] = pivot;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[column] / pivot[column];
      pivot.forEach((value, entry) => (row[entry] -= factor * value));
    }
  }
  return rows.map((row, column) => row[rows.length] / row[column]);
}

/** The polynomial of least degree that keeps both ends and has the value PC, or that derivative, at each CC. */
function polynomial(mesh: Mesh, axis: Axis, points: readonly Point[]): Mapping | undefined {
  const powers = Array.from({ length: points.length + 1 }, (_, term) => term + 1);
  const derivative = (power: number, order: number, at: number): number =>
    order === 0 ? at ** power : power && power * derivative(power - 1, order - 1, at);
  const conditions = points.map(({ values: { CC, PC, IDERIV } }) => [
    ...powers.map((power) => derivative(power, IDERIV, shareOf(mesh, axis, CC))),
    IDERIV === 0 ? shareOf(mesh, axis, PC) : PC * extent(mesh.box, axis) ** (IDERIV - 1),
  ]);
  const coefficients = solve([[...powers.map(() => 1), 1], ...conditions]);
  if (coefficients) return (share) => coefficients.reduceRight((total, coefficient) => (total + coefficient) * share, 0);
  const hint = 'Give no condition twice, and none with IDERIV=0 at an end of the mesh.';
  return points[0].error('IDERIV', `no one polynomial meets these conditions on ${describeMesh(mesh)}`, hint);
}

/** Undefined after an error, and where the function leaves the mesh uniform. */
function stretchedLines(mesh: Mesh, axis: Axis, points: readonly Point[]): number[] | undefined {
  const odd = points.find(({ values }) => values.IDERIV < 0 !== points[0].values.IDERIV < 0);
  if (odd) return odd.error('IDERIV', `the &${odd.group} records of ${describeMesh(mesh)} must all have IDERIV, or none`);
  const mapping = (points[0].values.IDERIV < 0 ? piecewiseLinear : polynomial)(mesh, axis, points);
  if (!mapping) return undefined;
  const count = mesh.cells[axis];
  const shares = Array.from({ length: count + 1 }, (_, line) => (line < count ? mapping(line / count) : 1));
  const fold = shares.findIndex((share, line) => line > 0 && !(share - shares[line - 1] > NARROWEST / count));
  if (fold >= 0) {
    const message = `this stretching folds the grid of ${describeMesh(mesh)} at CC=${Number(lineOf(mesh, axis, fold - 1).toFixed(4))}`;
    return points[0].error(undefined, message, 'The function must rise everywhere: ask for less, or use points without IDERIV.');
  }
  if (shares.every((share, line) => Math.abs(share * count - line) < 1e-9)) return undefined;
  return shares.map((share, line) => (line < count ? mesh.box.lower[axis] + share * extent(mesh.box, axis) : mesh.box.upper[axis]));
}

function weldLines(lines: number[], mesh: Mesh, axis: Axis, others: readonly Mesh[]): void {
  for (let line = 1; line < lines.length - 1; line++) {
    const width = Math.min(lines[line] - lines[line - 1], lines[line + 1] - lines[line]);
    for (const other of others) {
      const nearest = lineOf(other, axis, Math.min(Math.max(Math.round(positionIn(other, axis, lines[line])), 0), other.cells[axis]));
      if (Math.abs(nearest - lines[line]) > WELDED * Math.min(width, widthNear(other, axis, nearest))) continue;
      lines[line] = nearest;
      break;
    }
  }
}

/** The records of each mesh along one axis. */
function pointsByMesh(input: Input, axis: Axis, ids: readonly StretchingIds[]): Point[][] {
  const byMesh = ids.map((): Point[] => []);
  for (const point of input.all(STRETCHINGS[axis])) {
    const { ID, MESH_NUMBER } = point.values;
    const chosen = byMesh.filter((_, mesh) => (ID === undefined ? [0, mesh + 1].includes(MESH_NUMBER) : ids[mesh][axis] === ID));
    for (const points of chosen) points.push(point);
    if (chosen.length > 0) continue;
    if (ID === undefined) point.warning('MESH_NUMBER', `this &${point.group} has no effect: there is no mesh ${MESH_NUMBER}`);
    else point.warning('ID', `this &${point.group} has no effect: no &MESH has ${point.group}_ID='${ID}'`);
  }
  return byMesh;
}

/** The meshes with the lines that TRNX, TRNY and TRNZ give them. */
export function stretchMeshes(input: Input, given: readonly Mesh[], ids: readonly StretchingIds[]): Mesh[] {
  const meshes = [...given];
  for (const axis of AXES) {
    const byMesh = pointsByMesh(input, axis, ids);
    const errorsBefore = input.diagnostics.errorCount;
    for (const [index, points] of byMesh.entries()) {
      if (!points.length || !points.every(({ sound }) => sound) || input.diagnostics.errorCount > errorsBefore) continue;
      const mesh = meshes[index];
      const lines = stretchedLines(mesh, axis, points);
      if (!lines) continue;
      const settled = meshes.filter((_, other) => other < index || byMesh[other].length === 0);
      const touching = settled.filter(({ box }) => AXES.every((along) => overlap(box, mesh.box, along) >= 0));
      weldLines(lines, mesh, axis, touching);
      meshes[index] = { ...mesh, lines: AXES.map((along) => (along === axis ? lines : mesh.lines?.[along])) };
    }
  }
  return meshes;
}
