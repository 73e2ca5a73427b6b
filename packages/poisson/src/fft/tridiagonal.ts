// The solve along a row of meshes, for all modes of its cross-section. tridiagonal.kernel.ts gives the equations.
import { type HaloArray, type Reducer, SharedArrays } from '@firemesh/engine';
import type { Workspace } from '@firemesh/grid';
import { type Address, offsetAddress } from '@firemesh/kernel';
import { roundOf, type Step, stepOf } from '../sharing.ts';
import { conductance, type Member, neighbourOf, type RowPlan } from './row-plan.ts';
import { backSubstitutionKernel, eliminationKernel, joinKernel, neighbourKernels } from './tridiagonal.kernel.ts';

const reportOf = ({ far }: RowPlan, position: number): Address => offsetAddress(far.reports, 'f32', far.reportLength * position);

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
function sealedMode({ arena }: Workspace, plan: RowPlan, scale: number): Step[][] {
  const { members, modes, lengths, far, ends, axis } = plan;
  const { f32 } = arena.views;
  const starts = [0];
  for (const planes of lengths) starts.push(starts.at(-1)! + planes);
  const line = new Float64Array(starts.at(-1)!);
  const reported = lengths.map((planes, position) =>
    arena.view('f32', offsetAddress(reportOf(plan, position), 'f32', 2 * far.modes), planes),
  );
  const report = (): void => {
    for (const { position, planes, spectrum } of members)
      for (let k = 0; k < planes; k++) reported[position][k] = f32[spectrum / 4 + k * modes];
  };
  const solve = (): void => {
    reported.forEach((values, position) => line.set(values, starts[position]));
    integrate(line, ends[axis] === 'periodic');
    for (const { position, planes, spectrum } of members) {
      for (let k = 0; k < planes; k++) f32[spectrum / 4 + k * modes] = scale * line[starts[position] + k];
    }
  };
  return [[report], [solve]];
}

/** The one round of a row that joins ranks: neighbours get all modes of each other's ends, and all ranks the far ones. */
function joiningRound(workspace: Workspace, plan: RowPlan, passengers: readonly Reducer[]): Step[] {
  const { communication, meshes, members, far } = plan;
  if (!communication) return [];
  const memberOf = (mesh: number): Member => members.find(({ position }) => meshes[position] === mesh)!;
  const halo: HaloArray = {
    communication,
    element: 'f32',
    source: (mesh) => memberOf(mesh).ends,
    target: (mesh) => memberOf(mesh).received,
  };
  const reports = new SharedArrays(workspace, 'pressure.reports', (mesh) => ({
    address: reportOf(plan, meshes.indexOf(mesh)),
    bytes: 4 * far.reportLength,
  }));
  return [roundOf(workspace, [halo], [reports, ...passengers])];
}

/** Where a member finds z of the mesh before it and y of the one after. Beyond the ends of the row, they stay 0. */
function outerEnds(plan: RowPlan, { position, received }: Member): { before: Address; after: Address } {
  const [before, after] = ([-1, 1] as const).map((side) =>
    plan.members.find((other) => other.position === neighbourOf(plan, position, side)),
  );
  return {
    before: before ? offsetAddress(before.ends, 'f32', plan.modes) : received,
    after: after?.ends ?? offsetAddress(received, 'f32', plan.modes),
  };
}

/** Turns the source's spectra into the potential's. Each thread has its own modes, so only a message needs a barrier. */
export function solveRow(workspace: Workspace, plan: RowPlan, passengers: readonly Reducer[]): Step[] {
  const { compiler, domain } = workspace;
  const { axis, meshes, modes, joined, members, far } = plan;
  const [first, end] = workspace.share(Math.ceil(modes / 16)).map((line) => Math.min(16 * line, modes));
  const range = { first, end };
  const farBelow = (limit: number): number => far.numbers.filter((mode) => mode < limit).length;
  const farRange = { first: farBelow(first), end: farBelow(end) };
  const scale = 1 / conductance(domain.meshes[meshes[0]].shape, axis);
  const [before, after] = plan.sealed && first === 0 && end > 0 ? sealedMode(workspace, plan, scale) : [[], []];
  const joining = (): Step[] => {
    const { pick, join, place } = neighbourKernels(compiler);
    const beyondOf = (position: number): Address => offsetAddress(far.beyond, 'f32', 2 * far.modes * position);
    return [
      ...members.map(({ ends, position }) => stepOf(pick, { range: farRange, modes, far, all: ends, few: reportOf(plan, position) })),
      ...joiningRound(workspace, plan, passengers),
      ...members.map((member) => stepOf(join, { range, modes, member, ...outerEnds(plan, member) })),
      stepOf(joinKernel(compiler, plan.ends[axis] === 'periodic'), { range: farRange, meshes: meshes.length, row: far }),
      ...members.map(({ beyond, position }) => stepOf(place, { range: farRange, modes, far, all: beyond, few: beyondOf(position) })),
    ];
  };
  return [
    ...before,
    ...members.map((member) => stepOf(eliminationKernel(compiler, joined), { range, modes, member, ends: member.ends, scale })),
    ...(joined ? joining() : []),
    ...members.map((member) => stepOf(backSubstitutionKernel(compiler, joined), { range, modes, member, beyond: member.beyond })),
    ...after,
  ];
}
