import {
  centreOf,
  coordinatesOf,
  Exchange,
  type Geometry,
  type GridMesh,
  planRoute,
  type Repeats,
  requestCells,
  requestFaces,
  Requests,
  requestSeamFaces,
  type Route,
  type Seam,
  type Shipment,
  type Wall,
} from '@firemesh/grid';
import { freshAir } from './atmosphere/fresh-air.kernel.ts';
import { type Field, pitchFor } from './fields.kernel.ts';
import { FacetColumns, type FacetKernels, facetKernels } from './flow/facets.kernel.ts';
import { fillFacets, planFacetRoutes } from './flow/facets.ts';
import { SeamColumns, type SeamKernels, seamKernels } from './flow/refined-seams.kernel.ts';
import type { Gas } from './gas.ts';
import { ambientPressure } from './initial-state.ts';
import { allocateList, faceElement, fillColumn, type PlaneList, runOnList, storeStarts } from './lists.ts';
import { fillSides } from './walls/sides.ts';

/** Ghosts repeat the values inside on each side of a mesh where a stencil reads past the gas. */
function repeatingSides({ model }: Gas, walls: readonly Wall[], refined: readonly Seam[]): Repeats {
  const sides = new Set<number>();
  const damped = model.flow.closure !== 'dynamic';
  for (const { axis, sign, surface } of walls) if (!damped || model.surfaces[surface].kind !== 'solid') sides.add(sign * (axis + 1));
  for (const { axis, sign } of refined) sides.add(sign * (axis + 1));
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
    pressures[slot] = ambientPressure(gas, centreOf(other, coordinatesOf(other.shape, otherCell))[2]);
  }
  return {
    ...list,
    count: seams.length,
    starts: storeStarts(
      arena,
      shape,
      seams.map(({ cell }) => cell),
    ),
  };
}

/** Everything that passes between meshes. Each exchange is listed by level. */
export class Seams {
  /** The velocity to the ghost faces. */
  velocities: readonly Exchange[] = [];
  /** The head to the ghost cells: seldom needed, since the projection keeps them current. */
  heads: readonly Exchange[] = [];
  /** What each pass of the dynamic Smagorinsky model has found, to the ghost cells. */
  dynamic: readonly Exchange[] = [];
  /** The force of the particles to the ghost cells, if there are any. */
  forces?: Exchange;
  private cells: readonly Exchange[] = [];
  private readonly freshen?: (level: number) => void;
  private readonly gas: Gas;
  private readonly columns: SeamColumns;
  private readonly kernels: SeamKernels & Partial<FacetKernels>;
  private faces: readonly Exchange[] = [];
  /** Where grids do not nest: what brings the proposed velocities to the facets, and those to the faces. */
  private facets: readonly (readonly Exchange[])[] = [];
  private refined: readonly PlaneList[] = [];

  constructor(gas: Gas) {
    this.gas = gas;
    this.freshen = freshAir(gas);
    this.columns = gas.workspace.domain.nested ? new SeamColumns(gas) : new FacetColumns(gas);
    this.kernels = this.columns instanceof FacetColumns ? facetKernels(gas, this.columns) : seamKernels(gas, this.columns);
  }

  setGeometry(geometry: () => Geometry): void {
    const { gas } = this;
    const { workspace } = gas;
    const { domain, meshes } = workspace;
    const { axes } = meshes[0].shape;
    const plan = workspace.prepare(() => {
      const local = meshes.map((mesh) => {
        const { walls, seams } = geometry().faces[mesh.index];
        const refined = seams.filter(({ slot }) => slot >= 0);
        const matched = domain.nested ? seams : seams.filter(({ slot }) => slot < 0);
        return { mesh, seams, matched, refined, repeats: repeatingSides(gas, walls, refined) };
      });
      const route = (request: (entry: (typeof local)[number], requests: Requests) => void): Route => {
        const requests = new Requests();
        for (const entry of local) request(entry, requests);
        return planRoute(workspace, requests.list);
      };
      const lists: PlaneList[] = [];
      const slotted: Seam[][] = [];
      for (const { mesh, refined } of local) {
        const { index } = mesh;
        [lists[index], slotted[index]] = [planRefinedSeams(gas, this.columns, mesh, refined), refined];
        if (this.columns instanceof FacetColumns) fillFacets(workspace, this.columns, mesh, geometry().faces[index], lists[index], refined);
      }
      return {
        lists,
        facets: domain.nested ? undefined : planFacetRoutes(workspace, slotted),
        cells: route(({ mesh, seams, repeats }, requests) => requestCells(domain, mesh, seams, repeats, requests)),
        faces: axes.map((axis) => route(({ mesh, matched }, requests) => requestSeamFaces(domain, mesh, axis, matched, requests))),
        velocities: axes.map((axis) =>
          route(({ mesh, matched, repeats }, requests) => requestFaces(domain, mesh, axis, matched, repeats, requests)),
        ),
      };
    });
    const shipment = (route: Route, field: Field, target = field): Shipment => ({
      route,
      element: field.element,
      source: (mesh) => field.address(gas.block(mesh)),
      target: (mesh) => target.address(gas.block(mesh)),
    });
    const levels = [gas.level(0), gas.level(1)];
    this.refined = plan.lists;
    this.cells = levels.map(
      ({ partialDensities, viscosity, eddyViscosity, overpressure }) =>
        new Exchange(
          workspace,
          [
            ...partialDensities,
            viscosity,
            ...(gas.model.flow.mode === 'VLES' ? [] : [eddyViscosity]),
            ...(gas.pressurised ? [overpressure] : []),
          ].map((field) => shipment(plan.cells, field)),
        ),
    );
    const { facets } = plan;
    this.facets = (facets ? levels : []).map(({ velocity: [kept, proposed, received] }) => [
      new Exchange(workspace, [shipment(facets!.own, proposed, kept), shipment(facets!.theirs, proposed, received)]),
      new Exchange(workspace, [shipment(facets!.summing, kept)]),
    ]);
    this.dynamic = Object.values(gas.dynamic)
      .filter((fields) => fields.length > 0)
      .map(
        (fields) =>
          new Exchange(
            workspace,
            fields.map((field) => shipment(plan.cells, field)),
          ),
      );
    const pushing = gas.model.particles && gas.transfers ? [...gas.transfers.force, gas.transfers.grip] : undefined;
    this.forces =
      pushing &&
      new Exchange(
        workspace,
        pushing.map((field) => shipment(plan.cells, field)),
      );
    this.heads = levels.map(({ head }) => new Exchange(workspace, [shipment(plan.cells, head)]));
    [this.faces, this.velocities] = [plan.faces, plan.velocities].map((routes) =>
      levels.map(
        ({ velocity }) =>
          new Exchange(
            workspace,
            axes.map((axis, number) => shipment(routes[number], velocity[axis])),
          ),
      ),
    );
  }

  /** Brings a level's species, viscosity and background pressure to the ghost cells. */
  shareCells(level: number): void {
    this.cells[level].run();
    this.freshen?.(level);
  }

  /** Gives each seam face one velocity, that of the side that owns it. It begins with a barrier. `afresh` if no stage has led here. */
  matchFaces(level: number, afresh = false): void {
    this.faces[level].run();
    if (afresh || !this.facets.length) this.refine('level', level, 0);
    if (!this.facets.length) return;
    const [levelling, summing] = this.facets[level];
    levelling.run();
    this.refine('join', level, 0);
    summing.run();
  }

  /** Runs one of the kernels of the seams where the cell size changes. */
  refine(kernel: 'transport' | 'push' | 'constrain' | 'level' | 'join', first: number, second: number): void {
    for (const piece of this.gas.workspace.pieces) runOnList(this.kernels[kernel]!, piece, this.refined[piece.mesh.index], first, second);
  }

  project(level: number, potentialOf: (mesh: number) => number): void {
    for (const piece of this.gas.workspace.pieces) {
      runOnList(this.kernels.project, piece, this.refined[piece.mesh.index], level, potentialOf(piece.mesh.index));
    }
  }
}
