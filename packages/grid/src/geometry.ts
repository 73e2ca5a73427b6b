import type { Case } from '@firemesh/case';
import type { GridMesh } from './domain.ts';
import { classifyFaces, extendFlags, type Faces } from './faces.ts';
import { ghostCells, indexAcross, sameSizeContact } from './ghosts.ts';
import { ask } from './messages.ts';
import { Raster } from './raster.ts';
import { Requests } from './requests.ts';
import { indexOf } from './shape.ts';
import type { Snapped, SwitchStates } from './snapping.ts';
import { findVolumes, type Volumes } from './volumes.ts';
import type { Workspace } from './workspace.ts';

/** The solids and openings of the moment. It is large, so only a rank's leader holds it, and only while it plans from it. */
export interface Geometry {
  /** By mesh, for this rank's meshes. The flags of ghost cells are filled in. */
  readonly faces: readonly Faces[];
  readonly volumes: Volumes;
  /** For any mesh. */
  rasterOf(mesh: number): Raster;
}

function fillGhostFlags({ team, domain, meshes }: Workspace, faces: readonly Faces[]): void {
  const requests = new Requests();
  const collect = (mesh: GridMesh): void => {
    const ghosts = ghostCells(mesh.shape);
    extendFlags(mesh, faces[mesh.index].flags, ghosts);
    for (const ghost of ghosts) {
      const contact = sameSizeContact(mesh, ghost);
      if (contact) requests.copy(mesh.index, indexOf(mesh.shape, ...ghost), contact.mesh, indexAcross(domain, contact, ghost));
    }
  };
  meshes.forEach(collect);
  const { list } = requests;
  const answers = ask(team, list, ({ sourceMesh }) => domain.meshes[sourceMesh].rank,
    ({ sourceMesh, sources }) => sources.map((cell) => faces[sourceMesh].flags[cell]));
  list.forEach(({ targetMesh, targets }, request) => {
    targets.forEach((ghost, item) => void (faces[targetMesh].flags[ghost] = answers[request][item]));
  });
}

/** The leaders of all ranks call it together, inside `prepare`. */
export function buildGeometry(model: Case, snapped: Snapped, workspace: Workspace, states: SwitchStates): Geometry {
  const { domain } = workspace;
  const rasters: Raster[] = [];
  const rasterOf = (mesh: number): Raster => (rasters[mesh] ??= new Raster(model, snapped, domain.meshes[mesh], states));
  const faces: Faces[] = [];
  for (const mesh of workspace.meshes) faces[mesh.index] = classifyFaces(model, domain, mesh, rasterOf);
  fillGhostFlags(workspace, faces);
  return { faces, volumes: findVolumes(model, workspace, faces), rasterOf };
}
