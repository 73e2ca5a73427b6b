// The solve along a row of meshes, for all modes of its cross-section. tridiagonal.kernel.ts gives the equations.
import type { Axis } from '@firemesh/case';
import { type Reducer, SharedArrays } from '@firemesh/engine';
import { meanVolume, otherAxes, type Shape, type Workspace } from '@firemesh/grid';
import { type Address, NO_ADDRESS, offsetAddress } from '@firemesh/kernel';
import { roundOf, type Step, stepOf } from '../sharing.ts';
import type { Row } from './rows.ts';
import { eigenvalue } from './stages.ts';
import { backSubstitutionKernel, eliminationKernel, joinKernel } from './tridiagonal.kernel.ts';

/** Influence across a mesh below this is dropped, before it becomes a subnormal number. */
const NEGLIGIBLE = 1e-12;

/** Of the faces at the two ends of a row, over that of an inner face. */
const END_CONDUCTANCES = { closed: [0, 0], open: [2, 2], 'closed-open': [0, 2], 'open-closed': [2, 0], periodic: [1, 1] } as const;

interface Member {
  readonly planes: number;
  /** No address for a mesh of another rank. Plane follows plane, and within one the modes of the second other axis run fastest. */
  readonly spectrum: Address;
  readonly pivots: Address;
  readonly products: Address;
}

export interface RowPlan extends Row {
  readonly modes: number;
  /** Values cross the ends of meshes. */
  readonly joined: boolean;
  /** No side is open, so mode 0 has no solution of its own and is solved apart. */
  readonly sealed: boolean;
  readonly members: readonly Member[];
  /** What each mesh tells the others: y, z, and mode 0 of its source. */
  readonly reports: Address;
  readonly reportLength: number;
  readonly responses: Address;
  readonly joins: Address;
  readonly beyond: Address;
}

const conductance = (shape: Shape, axis: Axis): number => meanVolume(shape) / shape.spacing[axis] / shape.spacing[axis];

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

/** The leader calls it inside `prepare`. */
export function planRow({ arena, domain, team }: Workspace, row: Row): RowPlan {
  const { axis, ends, meshes } = row;
  const shifts = modeShifts(row, domain.meshes[meshes[0]].shape);
  const modes = shifts.length;
  const joined = meshes.length > 1 || ends[axis] === 'periodic';
  const sealed = ends.every((kind) => !kind.includes('open'));
  if (sealed) shifts[0] = 1;
  const [lowerEnd, upperEnd] = END_CONDUCTANCES[ends[axis]];
  const responses = new Float64Array(3 * modes * meshes.length);
  const members = meshes.map((mesh, position) => {
    const planes = domain.meshes[mesh].shape.cells[axis];
    const held = domain.meshes[mesh].rank === team.rank;
    const [pivots, products] = [held, held && joined].map((wanted) => (wanted ? arena.allocate('f32', planes * modes) : NO_ADDRESS));
    const [a, b, d] = [0, 1, 2].map((part) => responses.subarray((3 * position + part) * modes, (3 * position + part + 1) * modes));
    const { f32 } = arena.views;
    b.fill(1);
    for (let k = 0; k < planes; k++) {
      const diagonal = (k === 0 && position === 0 ? lowerEnd : 1) + (k === planes - 1 && position === meshes.length - 1 ? upperEnd : 1);
      for (let mode = 0; mode < modes; mode++) {
        d[mode] = 1 / (diagonal + shifts[mode] - d[mode]);
        if (pivots) f32[pivots / 4 + k * modes + mode] = d[mode];
        if (products) f32[products / 4 + k * modes + mode] = b[mode];
        a[mode] += b[mode] * b[mode] * d[mode];
        b[mode] = b[mode] < NEGLIGIBLE ? 0 : b[mode] * d[mode];
      }
    }
    return {
      planes,
      pivots,
      products,
      spectrum: held ? offsetAddress(arena.allocate('f32', (planes + 2) * modes), 'f32', modes) : NO_ADDRESS,
    };
  });
  const reportLength = 2 * modes + Math.max(...members.map(({ planes }) => planes));
  return {
    ...row,
    modes,
    joined,
    sealed,
    members,
    reportLength,
    reports: arena.allocate('f32', reportLength * meshes.length),
    responses: joined ? arena.store('f64', responses) : NO_ADDRESS,
    joins: joined ? arena.allocate('f64', responses.length) : NO_ADDRESS,
    beyond: joined ? arena.allocate('f32', 2 * modes * meshes.length) : NO_ADDRESS,
  };
}

/** Solves for mode 0 of a sealed row in place: it drops the source's mean, sums twice, and drops the mean of the result. */
function integrate(line: Float64Array, periodic: boolean): void {
  const dropMean = (): void => {
    const mean = line.reduce((total, value) => total + value) / line.length;
    for (let k = 0; k < line.length; k++) line[k] -= mean;
  };
  dropMean();
  for (let k = 1; k < line.length; k++) line[k] += line[k - 1];
  if (periodic) dropMean();
  for (let k = 0, value = 0; k < line.length; k++) {
    const flow = line[k];
    line[k] = value;
    value -= flow;
  }
  dropMean();
}

/** Steps for before the reports are sent, and for after the other modes are solved. */
function sealedMode({ arena }: Workspace, { members, modes, reports, reportLength, ends, axis }: RowPlan, scale: number): Step[][] {
  const { f32 } = arena.views;
  const line = new Float64Array(members.reduce((total, { planes }) => total + planes, 0));
  const forEachPlane = (visit: (along: number, reported: number, own: number) => void): void => {
    let along = 0;
    members.forEach(({ planes, spectrum }, position) => {
      const reported = reports / 4 + position * reportLength + 2 * modes;
      for (let k = 0; k < planes; k++) visit(along++, reported + k, spectrum && spectrum / 4 + k * modes);
    });
  };
  const report = (): void => forEachPlane((_along, reported, own) => own && (f32[reported] = f32[own]));
  return [
    [report],
    [
      () => {
        forEachPlane((along, reported) => (line[along] = scale * f32[reported]));
        integrate(line, ends[axis] === 'periodic');
        forEachPlane((along, _reported, own) => own && (f32[own] = line[along]));
      },
    ],
  ];
}

/** Turns the source's spectra into the potential's. Each thread has its own modes, so only a message needs a barrier. */
export function solveRow(workspace: Workspace, plan: RowPlan, passengers: readonly Reducer[]): Step[] {
  const { compiler, domain, team } = workspace;
  const { axis, meshes, modes, joined, members, reports, reportLength } = plan;
  const [first, end] = workspace.share(Math.ceil(modes / 16)).map((line) => Math.min(16 * line, modes));
  const range = { first, end };
  const scale = 1 / conductance(domain.meshes[meshes[0]].shape, axis);
  const eliminate = eliminationKernel(compiler, joined);
  const substitute = backSubstitutionKernel(compiler, joined);
  const join = joinKernel(compiler, plan.ends[axis] === 'periodic');
  const forOwnMembers = (step: (member: Member, position: number) => Step): Step[] =>
    members.flatMap((member, position) => (member.spectrum ? [step(member, position)] : []));
  const reportOf = (position: number): Address => offsetAddress(reports, 'f32', reportLength * position);
  const beyondOf = (position: number): Address => offsetAddress(plan.beyond, 'f32', 2 * modes * position);
  const [before, after] = plan.sealed && first === 0 && end > 0 ? sealedMode(workspace, plan, scale) : [[], []];
  return [
    ...before,
    ...forOwnMembers((member, position) => stepOf(eliminate, { range, modes, member, ends: reportOf(position), scale })),
    ...(meshes.length > 1 && team.ranks > 1
      ? [
          roundOf(
            workspace,
            [],
            [
              new SharedArrays(workspace, 'pressure.reports', (mesh) => ({
                address: reportOf(meshes.indexOf(mesh)),
                bytes: 4 * reportLength,
              })),
              ...passengers,
            ],
          ),
        ]
      : []),
    ...(joined ? [stepOf(join, { range, meshes: meshes.length, row: plan })] : []),
    ...forOwnMembers((member, position) => stepOf(substitute, { range, modes, member, beyond: beyondOf(position) })),
    ...after,
  ];
}
