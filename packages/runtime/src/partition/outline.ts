// What the ranks of a candidate hold, and whom they touch: all that is needed to extend a record to them.
import type { Box, Case } from '@firemesh/case';
import { AXES, type Contact, createDomain, cutCase, type GridMesh, linksOf } from '@firemesh/grid';
import type { Neighbour, RankOutline } from '../replay/sample.ts';
import { sum } from '../sum.ts';
import { countGhosts, loadOf } from './estimate.ts';
import type { Candidate, Study } from './study.ts';

const touch = (first: Box, second: Box): boolean =>
  AXES.every((axis) => first.lower[axis] <= second.upper[axis] && second.lower[axis] <= first.upper[axis]);

/** The boxes of whatever gives off gas. The fire, and with it more work, is near them. */
function sourcesOf({ surfaces, vents, obstructions }: Case): Box[] {
  const isSource = (surface: number): boolean => surfaces[surface].flow.kind === 'speciesFlux';
  const things = [...vents.filter(({ surface }) => isSource(surface)), ...obstructions.filter((each) => each.surfaces.some(isSource))];
  return things.map(({ box }) => box);
}

const kindOf = ({ shape }: GridMesh, { lower, upper }: Contact): number =>
  Math.max(shape.axes.filter((axis) => upper[axis] <= 0 || lower[axis] >= shape.cells[axis]).length, 1);

export function outlineRanks(study: Study, { layout, assignment }: Pick<Candidate, 'layout' | 'assignment'>): RankOutline[] {
  const model = cutCase(study.model, layout);
  const domain = createDomain(model);
  const links = linksOf(domain);
  const sources = sourcesOf(model);
  const meshesOf: number[][] = [];
  assignment.forEach((rank, mesh) => (meshesOf[rank] ??= []).push(mesh));

  const neighbours = meshesOf.map(() => new Map<number, Neighbour>());
  const note = (own: number, rank: number, kind: number, cells: number): void => {
    const known = neighbours[own].get(rank) ?? { rank, kind, cells: 0 };
    if (rank !== own) neighbours[own].set(rank, { rank, kind: Math.min(known.kind, kind), cells: known.cells + cells });
  };
  for (const mesh of domain.meshes) {
    const own = assignment[mesh.index];
    for (const contact of mesh.contacts) {
      note(own, assignment[contact.mesh], kindOf(mesh, contact), 0);
      note(assignment[contact.mesh], own, kindOf(mesh, contact), 0);
    }
    for (const link of links[mesh.index]) note(assignment[link.mesh], own, Infinity, link.cells);
  }

  return meshesOf.map((meshes, rank) => {
    const parts = meshes.map((mesh) => ({ ...study.inventory.of(layout[mesh]), links: links[mesh] }));
    const burning = meshes.filter((mesh) => sources.some((source) => touch(source, model.meshes[mesh].box)));
    const counts = (['cells', 'gasCells', 'walls'] as const).map((key) => Math.round(sum(parts.map((part) => part[key]))));
    return {
      load: sum(parts.map(loadOf)),
      traits: [...counts, sum(parts.map((part) => countGhosts(part.links))), neighbours[rank].size, burning.length],
      // A mesh that is only one cell thick puts the mesh beyond it in touch, with no cell in the first layer.
      neighbours: [...neighbours[rank].values()].map((neighbour) => ({ ...neighbour, cells: Math.max(neighbour.cells, 1) })),
    };
  });
}
