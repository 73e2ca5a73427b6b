// What the solve along a row of meshes needs, for all modes of its cross-section. tridiagonal.kernel.ts gives the equations.
import type { Axis } from '@firemesh/case';
import { type CommunicationPlan, planCommunication } from '@firemesh/engine';
import { meanVolume, otherAxes, Requests, type Shape, type Workspace } from '@firemesh/grid';
import { type Address, NO_ADDRESS, offsetAddress } from '@firemesh/kernel';
import type { Row } from './rows.ts';
import { eigenvalue } from './stages.ts';

/** Influence across a mesh below this is dropped, before it becomes a subnormal number. */
const NEGLIGIBLE = 1e-12;
/** A mode that falls to less than this across every mesh joins only neighbours: the rest is under the round-off of single precision. */
const FAINT = 1e-8;

/** Of the faces at the two ends of a row, over that of an inner face. */
const END_CONDUCTANCES = { closed: [0, 0], open: [2, 2], 'closed-open': [0, 2], 'open-closed': [2, 0], periodic: [1, 1] } as const;

/** A mesh of this rank. */
export interface Member {
  /** In the row. */
  readonly position: number;
  readonly planes: number;
  /** Plane follows plane, and within one the modes of the second other axis run fastest. */
  readonly spectrum: Address;
  readonly pivots: Address;
  readonly products: Address;
  /** Its y and z; its L and R; and d before it, its own a and d, and a after it. Each is a run of all modes. */
  readonly ends: Address;
  readonly beyond: Address;
  readonly responses: Address;
  /** Room for z of the mesh before it and y of the one after, where other ranks have those. */
  readonly received: Address;
}

/** The modes that reach through a mesh. Every rank joins them along the whole row. */
export interface FarModes {
  readonly modes: number;
  /** Their numbers among all modes, in order. */
  readonly numbers: readonly number[];
  readonly list: Address;
  /** What each mesh tells all others: y and z, and in a sealed row mode 0 of its source. */
  readonly reports: Address;
  readonly reportLength: number;
  readonly responses: Address;
  readonly joins: Address;
  readonly beyond: Address;
}

export interface RowPlan extends Row {
  readonly modes: number;
  /** Values cross the ends of meshes. */
  readonly joined: boolean;
  /** No side is open, so mode 0 has no solution of its own and is solved apart. */
  readonly sealed: boolean;
  /** Of each mesh of the row. */
  readonly lengths: readonly number[];
  readonly members: readonly Member[];
  readonly far: FarModes;
  /** From `ends` to `received`. Absent unless the row joins ranks. */
  readonly communication?: CommunicationPlan;
}

export const conductance = (shape: Shape, axis: Axis): number => meanVolume(shape) / shape.spacing[axis] / shape.spacing[axis];

/** What the two transformed directions add to each mode's diagonal. */
function modeShifts({ axis, ends }: Row, shape: Shape): Float64Array {
  const [first, second] = otherAxes(axis).map((along) =>
    Array.from(
      { length: shape.cells[along] },
      (_, k) => (eigenvalue(ends[along], shape.cells[along], k) * conductance(shape, along)) / conductance(shape, axis),
    ),
  );
  return Float64Array.from(first.flatMap((one) => second.map((other) => one + other)));
}

/** The position of the mesh before (-1) or after (1) another, if there is one. */
export function neighbourOf({ axis, ends, meshes }: Row, position: number, side: -1 | 1): number | undefined {
  if (ends[axis] === 'periodic') return (position + side + meshes.length) % meshes.length;
  return position + side in meshes ? position + side : undefined;
}

interface Response {
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly d: Float64Array;
}

/** Eliminates one mesh of the row. `keep` gets m and w of each plane. */
function respond(
  row: Row,
  position: number,
  planes: number,
  shifts: Float64Array,
  keep?: (k: number, m: Float64Array, w: Float64Array) => void,
): Response {
  const [lowerEnd, upperEnd] = END_CONDUCTANCES[row.ends[row.axis]];
  const a = new Float64Array(shifts.length);
  const b = new Float64Array(shifts.length).fill(1);
  const d = new Float64Array(shifts.length);
  for (let k = 0; k < planes; k++) {
    const diagonal = (k === 0 && position === 0 ? lowerEnd : 1) + (k === planes - 1 && position === row.meshes.length - 1 ? upperEnd : 1);
    for (let mode = 0; mode < shifts.length; mode++) d[mode] = 1 / (diagonal + shifts[mode] - d[mode]);
    keep?.(k, d, b);
    for (let mode = 0; mode < shifts.length; mode++) {
      a[mode] += b[mode] * b[mode] * d[mode];
      b[mode] = b[mode] < NEGLIGIBLE ? 0 : b[mode] * d[mode];
    }
  }
  return { a, b, d };
}

function planFarModes({ arena }: Workspace, row: Row, lengths: readonly number[], shifts: Float64Array, sealed: boolean): FarModes {
  // A mode falls by exp(-kappa) from cell to cell, where 2 cosh(kappa) = 2 + shift.
  const largestShift = 2 * Math.cosh(-Math.log(FAINT) / Math.min(...lengths)) - 2;
  const numbers = [...shifts.keys()].filter((mode) => shifts[mode] < largestShift);
  const farShifts = Float64Array.from(numbers, (mode) => shifts[mode]);
  const modes = numbers.length;
  const responses = new Float64Array(3 * modes * lengths.length);
  lengths.forEach((planes, position) => {
    const { a, b, d } = respond(row, position, planes, farShifts);
    [a, b, d].forEach((values, part) => responses.set(values, (3 * position + part) * modes));
  });
  const reportLength = 2 * modes + (sealed ? Math.max(...lengths) : 0);
  return {
    modes,
    numbers,
    reportLength,
    list: arena.store('i32', numbers),
    reports: arena.allocate('f32', reportLength * lengths.length),
    responses: arena.store('f64', responses),
    joins: arena.allocate('f64', responses.length),
    beyond: arena.allocate('f32', 2 * modes * lengths.length),
  };
}

function planMember(
  { arena }: Workspace,
  row: Row,
  lengths: readonly number[],
  position: number,
  shifts: Float64Array,
  joined: boolean,
): Member {
  const modes = shifts.length;
  const planes = lengths[position];
  const pivots = arena.allocate('f32', planes * modes);
  const products = joined ? arena.allocate('f32', planes * modes) : NO_ADDRESS;
  const own = respond(row, position, planes, shifts, (k, m, w) => {
    arena.view('f32', pivots, planes * modes).set(m, k * modes);
    if (joined) arena.view('f32', products, planes * modes).set(w, k * modes);
  });
  const [before, after] = ([-1, 1] as const).map((side) => {
    const other = neighbourOf(row, position, side);
    return other === undefined ? undefined : respond(row, other, lengths[other], shifts);
  });
  const responses = new Float64Array(4 * modes);
  [before?.d, own.a, own.d, after?.a].forEach((values, part) => responses.set(values ?? [], part * modes));
  return {
    position,
    planes,
    pivots,
    products,
    spectrum: offsetAddress(arena.allocate('f32', (planes + 2) * modes), 'f32', modes),
    responses: arena.store('f64', responses),
    ends: arena.allocate('f32', 2 * modes),
    beyond: arena.allocate('f32', 2 * modes),
    received: arena.allocate('f32', 2 * modes),
  };
}

function planMessages(workspace: Workspace, row: Row, members: readonly Member[], modes: number): CommunicationPlan {
  const requests = new Requests();
  for (const { position } of members) {
    for (const side of [-1, 1] as const) {
      const other = neighbourOf(row, position, side);
      if (other === undefined || members.some((member) => member.position === other)) continue;
      const target = side < 0 ? 0 : modes;
      for (let mode = 0; mode < modes; mode++) requests.copy(row.meshes[position], target + mode, row.meshes[other], modes - target + mode);
    }
  }
  return planCommunication(workspace, requests.list);
}

/** The leader calls it inside `prepare`, and for a row of several meshes those of all ranks do. */
export function planRow(workspace: Workspace, row: Row): RowPlan {
  const { domain, team } = workspace;
  const { axis, ends, meshes } = row;
  const shifts = modeShifts(row, domain.meshes[meshes[0]].shape);
  const joined = meshes.length > 1 || ends[axis] === 'periodic';
  const sealed = ends.every((kind) => !kind.includes('open'));
  if (sealed) shifts[0] = 1;
  const lengths = meshes.map((mesh) => domain.meshes[mesh].shape.cells[axis]);
  const members = meshes.flatMap((mesh, position) =>
    domain.meshes[mesh].rank === team.rank ? [planMember(workspace, row, lengths, position, shifts, joined)] : [],
  );
  return {
    ...row,
    modes: shifts.length,
    joined,
    sealed,
    lengths,
    members,
    far: planFarModes(workspace, row, lengths, shifts, sealed),
    communication: meshes.length > 1 && team.ranks > 1 ? planMessages(workspace, row, members, shifts.length) : undefined,
  };
}
