// Plans the seams of a domain whose grids do not nest: see facets.kernel.ts. The leaders of all ranks do it together, inside `prepare`.
import type { Axis } from '@firemesh/case';
import { type CommunicationPlan, fillColumn, planCommunication, type PlaneList } from '@firemesh/engine';
import {
  ask,
  centreDistance,
  centreOf,
  coordinatesOf,
  type Domain,
  type Faces,
  FLAG,
  type GridMesh,
  otherAxes,
  Requests,
  type Seam,
  sharedSide,
  type Workspace,
} from '@firemesh/grid';
import type { Arena } from '@firemesh/kernel';
import { faceElement } from '../walls/sides.ts';
import type { FacetColumns } from './facets.kernel.ts';

export interface FacetPlans {
  /** From a mesh's own proposals, and from the other side's, to its facets; and from the facets to the faces. */
  readonly own: CommunicationPlan;
  readonly theirs: CommunicationPlan;
  readonly summing: CommunicationPlan;
}

function groupsOf(seams: readonly Seam[], keyOf: (seam: Seam) => string): Seam[][] {
  const groups = new Map<string, Seam[]>();
  for (const seam of seams) if (!groups.get(keyOf(seam))?.push(seam)) groups.set(keyOf(seam), [seam]);
  return [...groups.values()];
}

const sideName = ({ axis, sign }: Seam): string => `${axis} ${sign}`;
const byFace = (seams: readonly Seam[]): Seam[][] => groupsOf(seams, (seam) => `${sideName(seam)} ${seam.cell}`);

/** The facets that one coarse face shares with one finer mesh, as either side sees them. */
const byCoarseFace = (seams: readonly Seam[]): Seam[][] =>
  groupsOf(seams, (seam) => `${sideName(seam)} ${seam.otherMesh} ${seam.owned} ${seam.owned ? seam.otherCell : seam.cell}`);

function sharesOf(group: readonly Seam[]): number[] {
  const total = group.reduce((sum, { area }) => sum + area, 0);
  return group.map(({ area }) => area / total);
}

/** From the mean centre of the cells of a group that this mesh owns to the centre of the coarse cell (m), along the seam. */
function offsetOf(domain: Domain, mesh: GridMesh, group: readonly Seam[], along: Axis): number {
  const [{ otherMesh, otherCell, axis }] = group;
  const other = domain.meshes[otherMesh];
  const { shift } = mesh.contacts.find((contact) => contact.mesh === otherMesh && sharedSide(contact, mesh.shape.cells) === axis)!;
  const shares = sharesOf(group);
  return group.reduce(
    (offset, { cell }, facet) => offset - shares[facet] * centreOf(mesh, coordinatesOf(mesh.shape, cell))[along],
    centreOf(other, coordinatesOf(other.shape, otherCell))[along] + shift[along],
  );
}

/** Fills the columns that nested seams lack. */
export function fillFacets(
  { arena, domain }: { arena: Arena; domain: Domain },
  columns: FacetColumns,
  mesh: GridMesh,
  { flags }: Faces,
  list: PlaneList,
  seams: readonly Seam[],
): void {
  const { shape } = mesh;
  const openShares = new Map<Seam, number>();
  for (const group of byFace(seams)) {
    const open = group.reduce((sum, { fraction }) => sum + fraction, 0);
    for (const seam of group) openShares.set(seam, open);
  }
  fillColumn(arena, list, columns.openShare, seams, (seam) => openShares.get(seam)!);
  fillColumn(arena, list, columns.owned, seams, ({ owned }) => Number(owned));
  const owned = byCoarseFace(seams.filter((seam) => seam.owned));
  for (const tangent of [0, 1]) {
    const leans = new Map<Seam, { neighbour: number; weight: number }>();
    for (const group of owned) {
      const along = otherAxes(group[0].axis)[tangent];
      const offset = offsetOf(domain, mesh, group, along);
      const stride = shape.strides[along];
      for (const seam of group) {
        const conducts = (step: number): number => flags[seam.cell + Math.min(step, 0) * stride] & FLAG.conducts[along];
        const step = (offset > 0 ? [1, -1] : [-1, 1]).find(conducts);
        if (step === undefined) continue;
        const distance = centreDistance(shape, along, coordinatesOf(shape, seam.cell)[along] + Math.min(step, 0));
        leans.set(seam, { neighbour: seam.cell + step * stride, weight: (step * offset) / distance });
      }
    }
    fillColumn(arena, list, columns.neighbours[tangent], seams, (seam) => leans.get(seam)?.neighbour ?? seam.cell);
    fillColumn(arena, list, columns.leans[tangent], seams, (seam) => leans.get(seam)?.weight ?? 0);
  }
}

/** `seams` has the seams with slots of each of this rank's meshes, by mesh. */
export function planFacetExchanges(workspace: Workspace, seams: readonly (readonly Seam[])[]): FacetPlans {
  const { team, domain, meshes } = workspace;
  const slots = new Map<string, number>();
  const facets = meshes.flatMap(({ index }) => seams[index].map((seam) => ({ index, seam })));
  for (const { index, seam } of facets) slots.set(`${index} ${seam.cell} ${sideName(seam)} ${seam.otherMesh} ${seam.otherCell}`, seam.slot);
  const answers = ask(
    team,
    facets.map(({ index, seam: { otherMesh, otherCell, axis, sign, cell } }) => [otherMesh, otherCell, axis, -sign, index, cell]),
    ([mesh]) => domain.meshes[mesh].rank,
    (key) => slots.get(key.join(' '))!,
  );
  const theirSlots = new Map(facets.map(({ seam }, facet) => [seam, answers[facet]]));
  const own = new Requests();
  const theirs = new Requests();
  const summing = new Requests();
  for (const { index, shape } of meshes) {
    for (const group of byCoarseFace(seams[index])) {
      const here = group.map(({ slot }) => slot);
      const there = group.map((seam) => theirSlots.get(seam)!);
      const shares = sharesOf(group);
      for (const { slot, otherMesh } of group) {
        own.mix(index, slot, index, here, shares);
        theirs.mix(index, slot, otherMesh, there, shares);
      }
    }
    for (const group of byFace(seams[index])) {
      const sources = group.map(({ slot }) => slot);
      const fractions = group.map(({ fraction }) => fraction);
      summing.mix(index, faceElement(shape, group[0]), index, sources, fractions);
    }
  }
  return {
    own: planCommunication(workspace, own.list),
    theirs: planCommunication(workspace, theirs.list),
    summing: planCommunication(workspace, summing.list),
  };
}
