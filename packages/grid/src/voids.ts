// MINIMUM_ZONE_VOLUME (FDS User's Guide, "Filling Pressure Zones").
import type { Box, Case, Finding, Obstruction, Vector } from '@firemesh/case';
import { cutCase, uncutLayout } from './cutting.ts';
import { createDomain, type GridMesh } from './domain.ts';
import { gasCellAt } from './gas-cell.ts';
import { buildGeometry } from './geometry.ts';
import { coordinateOf, volumeBetween } from './metrics.ts';
import { forEachCell, vector } from './shape.ts';
import { type GridBox, mayVanish } from './snapped.ts';
import { snapGeometry } from './snapping.ts';
import { holdingAll } from './volumes.ts';

type Piece = GridBox & { readonly volume: number };

/** Joins the pieces that follow each other along an axis and have one cross-section. They come in the order of their cells. */
function joinAlong(pieces: readonly Piece[], axis: number): Piece[] {
  const joined: Piece[] = [];
  const byEnd = new Map<string, number>();
  const keyOf = ({ lower, upper, volume }: Piece, line: number): string => `${volume} ${lower.with(axis, line)} ${upper.with(axis, line)}`;
  for (const piece of pieces) {
    const place = byEnd.get(keyOf(piece, piece.lower[axis])) ?? joined.length;
    joined[place] = { ...piece, lower: (joined[place] ?? piece).lower };
    byEnd.set(keyOf(piece, piece.upper[axis]), place);
  }
  return joined;
}

/** The sealed gas of a mesh, as boxes. */
function sealedPieces({ shape }: GridMesh, labels: Int32Array, sealed: readonly boolean[]): Piece[] {
  const runs: { lower: Vector; upper: Vector; volume: number }[] = [];
  forEachCell(shape, [0, 0, 0], shape.cells, (cell, i, j, k) => {
    if (!sealed[labels[cell]]) return;
    if (labels[cell - 1] !== labels[cell]) runs.push({ lower: [i, j, k], upper: [i, j, k], volume: labels[cell] });
    if (labels[cell + 1] !== labels[cell]) runs.at(-1)!.upper = [i + 1, j + 1, k + 1];
  });
  return joinAlong(joinAlong(runs, 1), 2);
}

function boxIn(mesh: GridMesh, { lower, upper }: GridBox): Box {
  const corner = (lines: Vector): Vector => vector((axis) => coordinateOf(mesh, axis, lines[axis]));
  return { lower: corner(lower), upper: corner(upper) };
}

/** The case with an obstruction in each small sealed volume, unless a ZONE names it or a switch can open it. */
export function fillVoids(user: Case): { model: Case; findings: Finding[] } {
  const { declared, filling } = user.zones;
  if (!filling) return { model: user, findings: [] };
  const model = cutCase(user, uncutLayout(user));
  const domain = createDomain(model);
  const snapped = snapGeometry(model, domain);
  const open = { ...snapped, blocks: snapped.blocks.map((blocks) => blocks.filter((block) => !mayVanish(block))) };
  const [device, control] = [model.instruments.devices, model.instruments.controls].map((list) => list.map(() => true));
  const { labels, sealed } = buildGeometry(model, open, holdingAll(domain), { device, control }).volumes;

  const pieces = domain.meshes.flatMap((mesh) => sealedPieces(mesh, labels[mesh.index], sealed).map((piece) => ({ ...piece, mesh })));
  const sizes = sealed.map((isSealed) => (isSealed ? 0 : Infinity));
  for (const { mesh, lower, upper, volume } of pieces) sizes[volume] += volumeBetween(mesh.shape, lower, upper);
  for (const point of declared.flatMap(({ points }) => points)) {
    const found = gasCellAt(domain, point, (mesh, cell) => labels[mesh][cell] >= 0);
    if (found) sizes[labels[found.mesh.index][found.cell]] = Infinity;
  }
  if (declared.some(({ points }) => points.length === 0)) sizes[labels[0].find((label) => label >= 0) ?? 0] = Infinity;
  const { origin, below } = filling;
  const voids = sizes.filter((size) => size < below);
  if (voids.length === 0) return { model: user, findings: [] };
  if (voids.length === sizes.length) {
    const message = 'MINIMUM_ZONE_VOLUME would fill all of the gas, for none of it is open to the outside';
    return { model: user, findings: [{ severity: 'error', origin, message, hint: 'Lower it, or name the room with a &ZONE.' }] };
  }

  const solid = { id: '', origin, surfaces: Array(6).fill(user.defaultSurface), inBoundaryFile: Array(6).fill(false) };
  const inert = { thicken: false, permitHole: false, allowVent: true, overlay: false, outline: false };
  const fillers = pieces
    .filter(({ volume }) => sizes[volume] < below)
    .map((piece): Obstruction => ({ ...solid, ...inert, box: boxIn(piece.mesh, piece) }));
  const total = Number(voids.reduce((sum, size) => sum + size).toPrecision(3));
  const spaces = voids.length === 1 ? 'a sealed space' : `${voids.length} sealed spaces`;
  const message = `MINIMUM_ZONE_VOLUME fills ${spaces}, of ${total} m3 in all`;
  return { model: { ...user, obstructions: [...user.obstructions, ...fillers] }, findings: [{ severity: 'note', origin, message }] };
}
