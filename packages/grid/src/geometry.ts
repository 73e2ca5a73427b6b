import type { Case } from '@firemesh/case';
import { classifyFaces, type Faces } from './faces.ts';
import { forGhostCells, requestLowerSide, requestSameSize } from './ghosts.ts';
import { ask } from './messages.ts';
import { Raster } from './raster.ts';
import { Requests } from './requests.ts';
import { AXES, FLAG, indexOf, type Shape } from './shape.ts';
import type { Snapped, SwitchStates } from './snapped.ts';
import { findVolumes, type Holding, type Volumes } from './volumes.ts';

/** The solids and openings of the moment. It is large, so only a rank's leader holds it, and only while it plans from it. */
export interface Geometry {
  /** By mesh, for this rank's meshes. The flags of ghost cells are filled in. */
  readonly faces: readonly Faces[];
  readonly volumes: Volumes;
  /** For any mesh. */
  rasterOf(mesh: number): Raster;
}

const within = (position: number, lowest: number, cells: number): number => Math.min(Math.max(position, lowest), cells - 1);

/** Whether the nearest face along each axis is no wall, as FLAG bits. */
function nearestFlows(shape: Shape, flags: Uint8Array, i: number, j: number, k: number): number {
  const { cells } = shape;
  const x = within(i, 0, cells[0]);
  const y = within(j, 0, cells[1]);
  const z = within(k, 0, cells[2]);
  return (
    (flags[indexOf(shape, within(i, -1, cells[0]), y, z)] & FLAG.flows[0]) |
    (flags[indexOf(shape, x, within(j, -1, cells[1]), z)] & FLAG.flows[1]) |
    (flags[indexOf(shape, x, y, within(k, -1, cells[2]))] & FLAG.flows[2])
  );
}

/** Copies some bits of the flags, from meshes of any rank. */
function copyFlags({ team, domain }: Holding, faces: readonly Faces[], { list }: Requests, bits: number): void {
  const answers = ask(
    team,
    list,
    ({ sourceMesh }) => domain.meshes[sourceMesh].rank,
    ({ sourceMesh, sources }) => sources.map((cell) => faces[sourceMesh].flags[cell]),
  );
  list.forEach(({ targetMesh, targets }, request) => {
    const { flags } = faces[targetMesh];
    targets.forEach((ghost, item) => void (flags[ghost] = (flags[ghost] & ~bits) | (answers[request][item] & bits)));
  });
}

/**
 * A ghost cell has the flags of the cell that it stands for. If there is none of its size, its faces are as open as the nearest, but for
 * one that is the lower side of a neighbour.
 */
function fillGhostFlags(holding: Holding, faces: readonly Faces[]): void {
  const { domain, meshes } = holding;
  const cells = new Requests();
  const lowerSides = AXES.map(() => new Requests());
  for (const mesh of meshes) {
    const { shape } = mesh;
    const { flags } = faces[mesh.index];
    forGhostCells(shape, (i, j, k, deep) => {
      const ghost = indexOf(shape, i, j, k);
      if (requestSameSize(domain, mesh, ghost, i, j, k, cells)) return;
      flags[ghost] |= nearestFlows(shape, flags, i, j, k);
      if (!deep) for (const axis of shape.axes) requestLowerSide(domain, mesh, ghost, i, j, k, axis, lowerSides[axis]);
    });
  }
  for (const axis of AXES) copyFlags(holding, faces, lowerSides[axis], FLAG.flows[axis]);
  copyFlags(holding, faces, cells, 0xff);
}

/** The leaders of all ranks call it together, inside `prepare`. */
export function buildGeometry(model: Case, snapped: Snapped, workspace: Holding, states: SwitchStates): Geometry {
  const { domain } = workspace;
  const rasters: Raster[] = [];
  const rasterOf = (mesh: number): Raster => (rasters[mesh] ??= new Raster(model, snapped, domain.meshes[mesh], states));
  const faces: Faces[] = [];
  for (const mesh of workspace.meshes) faces[mesh.index] = classifyFaces(model, domain, mesh, rasterOf);
  fillGhostFlags(workspace, faces);
  return { faces, volumes: findVolumes(model, workspace, faces), rasterOf };
}
