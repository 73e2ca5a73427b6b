// Carries intensities, angle by angle, across seams and back from mirrors.
import type { Case } from '@firemesh/case';
import { type CommunicationPlan, type HaloArray, planCommunication } from '@firemesh/engine';
import { type Faces, Requests, type Seam, sideKey, type Sign, type Workspace } from '@firemesh/grid';
import { type Address, type Arena, offsetAddress } from '@firemesh/kernel';
import { type AngleSet, LANES } from './angles.ts';
import type { PlannedBoundary } from './boundary.ts';
import { type Boundary, listOfSide } from './storage.kernel.ts';

/** Each for the six sides of a cell, in the order of `listOfSide`: into the ports on that side. */
export interface PortPlans {
  readonly seams: readonly CommunicationPlan[];
  readonly mirrors: readonly CommunicationPlan[];
}

/** The address of a bundle's intensities at the ports. */
export const intensitiesOf = ({ intensities, ports }: Boundary, bundle: number): Address =>
  offsetAddress(intensities, 'f32', LANES * ports * bundle);

const shareOf = (facets: readonly Seam[]): number => facets.reduce((total, { fraction }) => total + fraction, 0);

/** A coarse face takes the mean of the fine ones by area, and each fine face the coarse one's value, so no energy is lost. */
function requestSeams(mesh: number, seams: readonly Seam[], { ports }: PlannedBoundary, sides: readonly Requests[]): void {
  for (let first = 0, end = 0; first < seams.length; first = end) {
    const { cell, axis, sign } = seams[first];
    while (end < seams.length && seams[end].cell === cell && seams[end].axis === axis && seams[end].sign === sign) end++;
    const facets = seams.slice(first, end);
    // A face that meets several meshes takes all its light from the one with its largest facet.
    const { otherMesh } = facets.reduce((largest, facet) => (facet.fraction > largest.fraction ? facet : largest));
    const parts = facets.filter((facet) => facet.otherMesh === otherMesh);
    const weights = parts.map(({ fraction }) => fraction * (shareOf(facets) / shareOf(parts)));
    const sources = parts.map(({ otherCell }) => LANES * sideKey(otherCell, axis, -sign as Sign));
    const port = ports.get(sideKey(cell, axis, sign))!;
    for (let lane = 0; lane < LANES; lane++) {
      sides[listOfSide(axis, sign)].mix(mesh, LANES * port + lane, otherMesh, sources, weights);
      for (let part = 0; part < sources.length; part++) sources[part]++;
    }
  }
}

/** The leaders of all ranks call it together, inside `prepare`. `faces` and `planned` are by mesh. */
export function planPortExchanges(
  model: Case,
  workspace: Workspace,
  faces: readonly Faces[],
  planned: readonly PlannedBoundary[],
): PortPlans {
  const seams = Array.from({ length: 6 }, () => new Requests());
  const mirrors = Array.from({ length: 6 }, () => new Requests());
  for (const { index: mesh } of workspace.meshes) {
    requestSeams(mesh, faces[mesh].seams, planned[mesh], seams);
    for (const { cell, axis, sign, surface } of faces[mesh].walls) {
      if (model.surfaces[surface].kind !== 'mirror') continue;
      const first = LANES * planned[mesh].ports.get(sideKey(cell, axis, sign))!;
      for (let element = first; element < first + LANES; element++) mirrors[listOfSide(axis, sign)].copy(mesh, element, mesh, element);
    }
  }
  const resolve = (mesh: number, key: number): number => LANES * (planned[mesh].ports.get(Math.floor(key / LANES)) ?? 0) + (key % LANES);
  return {
    seams: seams.map(({ list }) => planCommunication(workspace, list, resolve)),
    mirrors: mirrors.map(({ list }) => planCommunication(workspace, list)),
  };
}

/** They pass on what the sweeps of these bundles have brought to the ports. */
export function portHalos(
  workspace: Workspace,
  angles: AngleSet,
  bundles: readonly number[],
  plans: PortPlans,
  boundaries: readonly Boundary[],
): HaloArray[] {
  const of =
    (bundle: number) =>
    (mesh: number): Address =>
      intensitiesOf(boundaries[mesh], bundle);
  return bundles.flatMap((bundle) =>
    workspace.domain.meshes[0].shape.axes.flatMap((axis): HaloArray[] => {
      const ahead = angles.bundles[bundle].forward[axis] ? 1 : -1;
      return [
        { communication: plans.seams[listOfSide(axis, -ahead as Sign)], element: 'f32', source: of(bundle) },
        {
          communication: plans.mirrors[listOfSide(axis, ahead)],
          element: 'f32',
          source: of(bundle),
          target: of(angles.mirrored(bundle, axis)),
        },
      ];
    }),
  );
}

/** Gives the ports that outlive a change of geometry their old intensities. */
export function carryPorts(arena: Arena, bundles: number, old: Boundary, { boundary, ports }: PlannedBoundary): void {
  const from = arena.view('f32', old.intensities, bundles * old.ports * LANES);
  const to = arena.view('f32', boundary.intensities, bundles * boundary.ports * LANES);
  arena.view('i32', old.portKeys, old.ports).forEach((key, oldPort) => {
    const port = ports.get(key);
    if (port === undefined) return;
    for (let bundle = 0; bundle < bundles; bundle++) {
      const source = LANES * (bundle * old.ports + oldPort);
      const target = LANES * (bundle * boundary.ports + port);
      for (let lane = 0; lane < LANES; lane++) to[target + lane] = from[source + lane];
    }
  });
}
