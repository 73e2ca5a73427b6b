import type { Case } from '@firemesh/case';
import { classifyFaces, type Faces } from './faces.ts';
import { forGhostCells, requestSameSize } from './ghosts.ts';
import { ask } from './messages.ts';
import { Raster } from './raster.ts';
import { Requests } from './requests.ts';
import { FLAG, indexOf, type Shape } from './shape.ts';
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

/** A ghost cell has the flags of the cell that it stands for; if there is none of its size, its faces are as open as the nearest. */
function fillGhostFlags({ team, domain, meshes }: Holding, faces: readonly Faces[]): void {
  const requests = new Requests();
  for (const mesh of meshes) {
    const { shape } = mesh;
    const { flags } = faces[mesh.index];
    forGhostCells(shape, (i, j, k) => {
      const ghost = indexOf(shape, i, j, k);
      if (!requestSameSize(domain, mesh, ghost, i, j, k, requests)) flags[ghost] |= nearestFlows(shape, flags, i, j, k);
    });
  }
  const { list } = requests;
  const answers = ask(
    team,
    list,
    ({ sourceMesh }) => domain.meshes[sourceMesh].rank,
    ({ sourceMesh, sources }) => sources.map((cell) => faces[sourceMesh].flags[cell]),
  );
  list.forEach(({ targetMesh, targets }, request) => {
    targets.forEach((ghost, item) => void (faces[targetMesh].flags[ghost] = answers[request][item]));
  });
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
