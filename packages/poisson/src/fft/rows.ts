// Finds the empty boxes that stand in for the geometry. Each conducts at least as well as the real one, so its solve never overshoots.
import type { Axis } from '@firemesh/case';
import { allGather, AXES, coordinatesOf, type Faces, type GridMesh, otherAxes } from '@firemesh/grid';
import { chooseAxisOrder } from '../axis-order.ts';
import { sideOf } from '../levels/network.ts';
import type { PoissonOptions } from '../types.ts';
import type { Ends } from './stages.ts';

/** Meshes of one cross-section, end to end. */
export interface Row {
  readonly axis: Axis;
  /** From the lowest. */
  readonly meshes: readonly number[];
  /** By axis. */
  readonly ends: readonly Ends[];
}

export interface Rows {
  /** One for the whole domain, or else one for each mesh. */
  readonly rows: readonly Row[];
  /** The boxes are the geometry itself. */
  readonly exact: boolean;
}

interface SideSurvey {
  /** Counts of faces. */
  readonly faces: number;
  open: number;
  seams: number;
  /** The mesh whose own side matches this one cell for cell, or -1. */
  readonly neighbour: number;
}

interface Survey {
  readonly mesh: number;
  /** It has neither solid cells nor inner walls. */
  readonly empty: boolean;
  readonly sides: readonly SideSurvey[];
}

function survey({ model }: PoissonOptions, { index, shape, contacts }: GridMesh, { walls, seams }: Faces): Survey {
  const { cells } = shape;
  const sides = AXES.flatMap((axis) =>
    [false, true].map((upward) => {
      const [first, second] = otherAxes(axis);
      const contact = contacts.find(
        ({ sameSize, lower, upper }) =>
          sameSize &&
          (upward ? lower[axis] === cells[axis] : upper[axis] === 0) &&
          [first, second].every((along) => lower[along] === 0 && upper[along] === cells[along]),
      );
      return { faces: shape.axes.includes(axis) ? cells[first] * cells[second] : 0, open: 0, seams: 0, neighbour: contact?.mesh ?? -1 };
    }),
  );
  for (const wall of walls) if (model.surfaces[wall.surface].kind === 'open') sides[sideOf(wall)].open++;
  for (const seam of seams) sides[sideOf(seam)].seams++;
  const empty =
    walls.length + seams.length === sides.reduce((total, { faces }) => total + faces, 0) &&
    walls.every(({ cell, axis, sign }) => coordinatesOf(shape, cell)[axis] === (sign > 0 ? cells[axis] - 1 : 0));
  return { mesh: index, sides, empty };
}

const joinedTo = ({ sides }: Survey, side: number): number => (sides[side].seams ? sides[side].neighbour : -1);

/** All meshes in order, if they form one row along the axis. */
function chainAlong(surveys: readonly Survey[], axis: Axis): Survey[] | undefined {
  const chain = [surveys.find((candidate) => joinedTo(candidate, 2 * axis) < 0) ?? surveys[0]];
  for (let next = joinedTo(chain[0], 2 * axis + 1); next >= 0 && next !== chain[0].mesh; next = joinedTo(surveys[next], 2 * axis + 1)) {
    chain.push(surveys[next]);
  }
  return chain.length === surveys.length ? chain : undefined;
}

function describeRow(chain: readonly Survey[], axis: Axis): Row & { exact: boolean } {
  const full = ({ sides }: Survey, side: number): boolean => sides[side].seams === sides[side].faces;
  let exact = chain.every(({ empty }) => empty) && chain.slice(1).every((member) => full(member, 2 * axis));
  const ends = AXES.map((along): Ends => {
    const [lower, upper] = along === axis ? [chain.slice(0, 1), chain.slice(-1)] : [chain, chain];
    if (upper.every((member, index) => joinedTo(member, 2 * along + 1) === lower[index].mesh)) {
      exact &&= upper.every((member) => full(member, 2 * along + 1));
      return 'periodic';
    }
    const [below, above] = [lower, upper].map((members, upward) => {
      const sides = members.map((member) => member.sides[2 * along + upward]);
      const closed = sides.every(({ open, seams }) => open + seams === 0);
      exact &&= closed || sides.every(({ open, faces }) => open === faces);
      return closed ? 'closed' : 'open';
    });
    return below === above ? below : below === 'closed' ? 'closed-open' : 'open-closed';
  });
  return { axis, ends, exact, meshes: chain.map(({ mesh }) => mesh) };
}

/** The leaders of all ranks call it together, inside `prepare`. */
export function findRows(options: PoissonOptions): Rows {
  const { team, meshes } = options.workspace;
  const { faces } = options.geometry();
  const surveys = allGather(
    team,
    meshes.map((mesh) => survey(options, mesh, faces[mesh.index])),
  )
    .flat()
    .sort((a, b) => a.mesh - b.mesh);
  // Threads share a row by its planes. Along z, those lie together in memory.
  const order = chooseAxisOrder(options.workspace.domain);
  for (const axis of order.toReversed()) {
    const chain = chainAlong(surveys, axis);
    if (!chain) continue;
    const row = describeRow(chain, axis);
    return { rows: [row], exact: row.exact };
  }
  const rows = surveys.map((member) => describeRow([member], order[2]));
  return { rows, exact: rows.every(({ exact }) => exact) };
}
