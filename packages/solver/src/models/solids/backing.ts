// Finds the gas behind each wall whose back is exposed (FDS User's Guide, "Back Side Boundary Conditions").
import { columnOf, type Field } from '@firemesh/engine';
import {
  coordinatesOf,
  type Domain,
  facetsAcross,
  type Geometry,
  type GridMesh,
  type Requests,
  sideKey,
  type Sign,
  type Wall,
  widthOf,
} from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallPlan } from '../../core/walls/planning.ts';
import type { ConductionColumns, SolidColumns } from './fields.ts';

/** A cell that lies behind a share of a wall. */
interface Behind {
  readonly mesh: number;
  readonly cell: number;
  readonly share: number;
}

/** The first gas cells behind a wall. There is none where the solid is more than a cell thicker than the surface, or meets the exterior. */
function gasBehind(domain: Domain, geometry: Geometry, start: GridMesh, wall: Wall, thickness: number): Behind[] {
  const { axis, sign } = wall;

  function nextTo({ mesh: index, cell, share }: Behind): Behind[] {
    const mesh = domain.meshes[index];
    const coordinates = coordinatesOf(mesh.shape, cell);
    if (coordinates[axis] !== (sign > 0 ? mesh.shape.cells[axis] - 1 : 0))
      return [{ mesh: index, cell: cell + sign * mesh.shape.strides[axis], share }];
    const { facets } = facetsAcross(domain, mesh, coordinates, axis, sign);
    return facets.map((facet) => ({ mesh: facet.contact.mesh, cell: facet.cell, share: share * facet.fraction }));
  }

  /** `depth` is the solid that has been crossed (m), and `widest` the widest of its cells. */
  function search(place: Behind, depth: number, widest: number): Behind[] {
    if (depth > thickness + 1.001 * widest) return [];
    if (!geometry.rasterOf(place.mesh).filling[place.cell]) return [place];
    const { shape } = domain.meshes[place.mesh];
    const width = widthOf(shape, axis, coordinatesOf(shape, place.cell)[axis]);
    return nextTo(place).flatMap((next) => search(next, depth + width, Math.max(widest, width)));
  }

  const closed = wall.facets?.reduce((total, { fraction }) => total + fraction, 0);
  const first = wall.facets?.map(({ contact, cell, fraction }) => ({ mesh: contact.mesh, cell, share: fraction / closed! }));
  return (first ?? nextTo({ mesh: start.index, cell: wall.cell, share: 1 })).flatMap((place) => search(place, 0, 0));
}

const totalShare = (places: readonly Behind[]): number => places.reduce((total, { share }) => total + share, 0);

/** A mean is taken over the walls of one mesh. Where several lie behind a wall, that with the most stands for all. */
function ofLargestMesh(places: readonly Behind[]): readonly Behind[] {
  if (places.length === 1) return places;
  const byMesh = places.map(({ mesh }) => places.filter((place) => place.mesh === mesh));
  return byMesh.reduce((best, group) => (totalShare(group) > totalShare(best) ? group : best));
}

/** For each such wall of a mesh, asks for the mean of the walls on the other side, by their `sideKey`. */
export function requestBacks(gas: Gas, columns: SolidColumns, planned: WallPlan, requests: Requests): void {
  const { geometry, mesh } = planned;
  const { domain, arena } = gas.workspace;
  const shares = columns.blend && columnOf(arena, planned.list, columns.blend.backShare);
  for (const { surface, first, end } of planned.list.groups) {
    const { thermal } = gas.model.surfaces[surface];
    if (thermal.kind !== 'conduction' || thermal.backing !== 'exposed' || thermal.shape !== 'flat') continue;
    const thickness = thermal.layers.reduce((total, layer) => total + layer.thickness, 0);
    for (let position = first; position < end; position++) {
      const wall = planned.walls[position];
      const behind = wall.obstruction < 0 ? [] : gasBehind(domain, geometry, mesh, wall, thickness);
      if (behind.length === 0) continue;
      if (shares) shares[position] = totalShare(behind);
      const sources = ofLargestMesh(behind);
      const keys = sources.map(({ cell }) => sideKey(cell, wall.axis, -wall.sign as Sign));
      const weights = sources.map(({ share }) => share / totalShare(sources));
      requests.mix(mesh.index, position, sources[0].mesh, keys, weights);
    }
  }
}

/** What a wall is told of the one behind it: each column of that wall, with the column of its own that takes it. */
export function backColumns({ walls, solids, wetting }: ConductionColumns): { readonly source: Field; readonly target: Field }[] {
  const { blend } = solids;
  const pairs = [
    { source: walls.gasTemperature, target: solids.backGasTemperature },
    { source: solids.irradiation, target: solids.backRadiation },
    { source: solids.emissivity, target: solids.backEmissivity },
    { source: walls.heatTransferCoefficient, target: solids.backCoefficient },
  ];
  if (blend)
    pairs.push({ source: blend.uptake, target: blend.backUptake }, { source: walls.temperature, target: blend.backSurfaceTemperature });
  if (!wetting) return pairs;
  const ofFilms = ['filmHeatSink', 'interceptedRadiation', 'lightness'] as const;
  return [...pairs, ...ofFilms.map((name) => ({ source: wetting[name], target: wetting.behind[name] }))];
}
