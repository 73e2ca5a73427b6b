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
import { type Field, pitchFor } from './fields.kernel.ts';
import { SeamColumns, type SeamKernels, seamKernels } from './flow/refined-seams.kernel.ts';
import type { Gas } from './gas.ts';
import { ambientPressure } from './initial-state.ts';
import { allocateList, faceElement, fillColumn, fillSides, type PlaneList, runOnList, storeStarts } from './lists.ts';

/** Ghosts repeat the values inside on each side of a mesh where a stencil reads past the gas. */
function repeatingSides({ model }: Gas, walls: readonly Wall[], refined: readonly Seam[]): Repeats {
  const sides = new Set<number>();
  const damped = model.flow.nearWallViscosity === 'wale';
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
  fillColumn(arena, list, columns.fineFace, seams, (seam) => element(seam, seam.owned));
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
  /** Species, viscosity and background pressure to the ghost cells. */
  cells: readonly Exchange[] = [];
  /** The velocity to the ghost faces. */
  velocities: readonly Exchange[] = [];
  /** The head to the ghost cells: seldom needed, since the projection keeps them current. */
  heads: readonly Exchange[] = [];
  private readonly gas: Gas;
  private readonly columns: SeamColumns;
  private readonly kernels: SeamKernels;
  private faces: readonly Exchange[] = [];
  private refined: readonly PlaneList[] = [];

  constructor(gas: Gas) {
    this.gas = gas;
    this.columns = new SeamColumns(gas);
    this.kernels = seamKernels(gas, this.columns);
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
        return { mesh, seams, refined, repeats: repeatingSides(gas, walls, refined) };
      });
      const route = (request: (entry: (typeof local)[number], requests: Requests) => void): Route => {
        const requests = new Requests();
        for (const entry of local) request(entry, requests);
        return planRoute(workspace, requests.list);
      };
      const lists: PlaneList[] = [];
      for (const { mesh, refined } of local) lists[mesh.index] = planRefinedSeams(gas, this.columns, mesh, refined);
      return {
        lists,
        cells: route(({ mesh, seams, repeats }, requests) => requestCells(domain, mesh, seams, repeats, requests)),
        faces: axes.map((axis) => route(({ mesh, seams }, requests) => requestSeamFaces(domain, mesh, axis, seams, requests))),
        velocities: axes.map((axis) =>
          route(({ mesh, seams, repeats }, requests) => requestFaces(domain, mesh, axis, seams, repeats, requests)),
        ),
      };
    });
    const shipment = (route: Route, field: Field): Shipment => ({
      route,
      element: field.element,
      source: (mesh) => field.address(gas.block(mesh)),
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

  /** Gives each seam face one velocity, that of the side that owns it. It begins with a barrier. */
  matchFaces(level: number): void {
    this.faces[level].run();
    this.refine('level', level, 0);
  }

  /** Runs one of the kernels of the seams where the cell size changes. */
  refine(kernel: 'transport' | 'push' | 'constrain' | 'level', first: number, second: number): void {
    for (const piece of this.gas.workspace.pieces) runOnList(this.kernels[kernel], piece, this.refined[piece.mesh.index], first, second);
  }

  project(level: number, potentialOf: (mesh: number) => number): void {
    for (const piece of this.gas.workspace.pieces) {
      runOnList(this.kernels.project, piece, this.refined[piece.mesh.index], level, potentialOf(piece.mesh.index));
    }
  }
}
