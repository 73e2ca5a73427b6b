// Plans all that passes between meshes. The leaders of all ranks do it together, inside `prepare`.
import {
  allocateList,
  type CommunicationPlan,
  fillColumn,
  pitchFor,
  planCommunication,
  type PlaneList,
  storeStarts,
} from '@firemesh/engine';
import {
  AXES,
  type Axis,
  centreOf,
  coordinatesOf,
  type Faces,
  FLAG,
  type Geometry,
  type GridMesh,
  type Repeats,
  requestCells,
  requestFaces,
  Requests,
  requestSeamFaces,
  type Seam,
  type Shape,
  type Sign,
  SIGNS,
  slips,
} from '@firemesh/grid';
import { ambientPressure } from '../gas/ambient.ts';
import type { Gas } from '../gas/gas.ts';
import { faceElement, fillSides } from '../walls/sides.ts';
import { FacetColumns } from './facets.kernel.ts';
import { type FacetPlans, fillFacets, planFacetExchanges } from './facets.ts';
import type { SeamColumns } from './refined-seams.kernel.ts';

/** Whether a wall on the side of a mesh ends at a seam, beyond which that side is open. */
function endsAtOpening(shape: Shape, flags: Uint8Array, { cell, axis: along, sign: step }: Seam, axis: Axis, sign: Sign): boolean {
  const face = sign > 0 ? cell : cell - shape.strides[axis];
  if (flags[face] & FLAG.flows[axis] || !(flags[face + step * shape.strides[along]] & FLAG.flows[axis])) return false;
  return coordinatesOf(shape, cell)[axis] === (sign > 0 ? shape.cells[axis] - 1 : 0);
}

/** Ghosts repeat the values inside on each side of a mesh where a stencil, or a slice, reads past the gas. */
function repeatingSides({ model }: Gas, { shape }: GridMesh, { flags, walls, seams }: Faces): Repeats {
  const sides = new Set<number>();
  const damped = model.flow.closure !== 'dynamic';
  const isReadPast = model.surfaces.map((surface) => !damped || surface.kind !== 'solid' || slips(surface));
  for (const { axis, sign, surface } of walls) if (isReadPast[surface]) sides.add(sign * (axis + 1));
  for (const seam of seams) {
    if (seam.slot >= 0) sides.add(seam.sign * (seam.axis + 1));
    for (const axis of shape.axes) {
      for (const sign of SIGNS) if (axis !== seam.axis && endsAtOpening(shape, flags, seam, axis, sign)) sides.add(sign * (axis + 1));
    }
  }
  return (axis, sign) => sides.has(sign * (axis + 1));
}

function planRefinedSeams(gas: Gas, columns: SeamColumns, mesh: GridMesh, seams: readonly Seam[]): PlaneList {
  const { arena, domain } = gas.workspace;
  const { shape } = mesh;
  const list = allocateList(arena, columns.bytes, seams.length);
  fillSides(arena, mesh, list, columns, seams);
  fillColumn(arena, list, columns.slot, seams, ({ slot }) => slot);
  const element = (seam: Seam, own: boolean): number => (own ? faceElement(shape, seam) : seam.axis * pitchFor(shape.length) + seam.slot);
  fillColumn(arena, list, columns.fineFace, seams, (seam) => (domain.nested ? element(seam, seam.owned) : seam.slot));
  fillColumn(arena, list, columns.meanFace, seams, (seam) => element(seam, !seam.owned));
  fillColumn(arena, list, columns.inverseDistance, seams, ({ distance }) => 1 / distance);
  fillColumn(arena, list, columns.fraction, seams, ({ fraction }) => fraction);
  const pressures = gas.values(gas.ambientPressure, mesh);
  for (const { slot, otherMesh, otherCell } of seams) {
    const other = domain.meshes[otherMesh];
    pressures[slot] = ambientPressure(gas.model, centreOf(other, coordinatesOf(other.shape, otherCell))[2]);
  }
  return {
    ...list,
    starts: storeStarts(
      arena,
      shape,
      seams.map(({ cell }) => cell),
    ),
  };
}

export interface SeamPlan {
  /** By mesh: the faces where the cell size changes. */
  readonly refined: readonly PlaneList[];
  /** To the first layer of ghost cells, to the second and, by axis, to the ghost faces. */
  readonly cells: CommunicationPlan;
  readonly deepCells: CommunicationPlan;
  readonly ghostFaces: readonly (CommunicationPlan | undefined)[];
  /** By axis: from the side that owns a seam face to the other. */
  readonly seamFaces: readonly (CommunicationPlan | undefined)[];
  /** Where grids do not nest. */
  readonly facets?: FacetPlans;
}

export function planSeams(gas: Gas, columns: SeamColumns, geometry: Geometry): SeamPlan {
  const { workspace } = gas;
  const { domain, meshes } = workspace;
  const local = meshes.map((mesh) => {
    const { seams } = geometry.faces[mesh.index];
    const refined = seams.filter(({ slot }) => slot >= 0);
    const matched = domain.nested ? seams : seams.filter(({ slot }) => slot < 0);
    return { mesh, seams, matched, refined, repeats: repeatingSides(gas, mesh, geometry.faces[mesh.index]) };
  });
  type Asker = (entry: (typeof local)[number], requests: Requests) => void;
  const planOf = (ask: Asker): CommunicationPlan => {
    const requests = new Requests();
    for (const entry of local) ask(entry, requests);
    return planCommunication(workspace, requests.list);
  };
  const plansByAxis = (askerFor: (axis: Axis) => Asker): (CommunicationPlan | undefined)[] =>
    AXES.map((axis) => (meshes[0].shape.axes.includes(axis) ? planOf(askerFor(axis)) : undefined));
  const lists: PlaneList[] = [];
  const slotted: Seam[][] = [];
  for (const { mesh, refined } of local) {
    const { index } = mesh;
    lists[index] = planRefinedSeams(gas, columns, mesh, refined);
    slotted[index] = refined;
    if (columns instanceof FacetColumns) fillFacets(workspace, columns, mesh, geometry.faces[index], lists[index], refined);
  }
  const deep = new Requests();
  return {
    refined: lists,
    facets: domain.nested ? undefined : planFacetExchanges(workspace, slotted),
    cells: planOf(({ mesh, seams, repeats }, requests) => requestCells(domain, mesh, seams, repeats, requests, deep)),
    deepCells: planCommunication(workspace, deep.list),
    seamFaces: plansByAxis(
      (axis) =>
        ({ mesh, matched }, requests) =>
          requestSeamFaces(domain, mesh, axis, matched, requests),
    ),
    ghostFaces: plansByAxis(
      (axis) =>
        ({ mesh, matched, repeats }, requests) =>
          requestFaces(domain, mesh, axis, matched, repeats, requests),
    ),
  };
}
