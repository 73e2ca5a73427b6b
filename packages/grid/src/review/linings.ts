import { SIGNS } from '../shape.ts';
import { type CellFace, forFacesAt, forSides, type Lining, type Scene } from './scene.ts';

/** Visits once each wall of a gas cell that has one of the chosen surfaces. */
export function forLinings(scene: Scene, chosen: readonly boolean[], visit: (face: CellFace, lining: Lining) => void): void {
  const { model, domain, snapped } = scene;
  const visitIf =
    (isOwn: (lining: Lining) => boolean) =>
    (face: CellFace): void => {
      const lining = scene.liningOf(face);
      if (lining && chosen[lining.surface] && isOwn(lining)) visit(face, lining);
    };
  for (const mesh of domain.meshes) {
    for (const patch of snapped.patches[mesh.index].filter(({ vent }) => chosen[model.vents[vent].surface])) {
      const visitOwn = visitIf(({ vent }) => vent === patch.vent);
      for (const sign of SIGNS) forFacesAt(mesh, patch, patch.axis, patch.lower[patch.axis], sign, visitOwn);
    }
    for (const block of snapped.blocks[mesh.index]) {
      if (block.hole !== undefined || !model.obstructions[block.obstruction].surfaces.some((surface) => chosen[surface])) continue;
      const visitOwn = visitIf(({ vent, obstruction }) => vent < 0 && obstruction === block.obstruction);
      forSides(mesh, block, 'outside', visitOwn);
    }
    if (chosen[model.defaultSurface]) {
      const visitBare = visitIf(({ vent, obstruction }) => vent < 0 && obstruction < 0);
      forSides(mesh, { lower: [0, 0, 0], upper: mesh.shape.cells }, 'inside', visitBare);
    }
  }
}
