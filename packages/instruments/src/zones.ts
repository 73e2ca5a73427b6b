// What the outputs show of the pressure zones.
import type { Instruments } from '@firemesh/case';
import { allGather, findZones, paintZones } from '@firemesh/grid';
import type { Simulation } from '@firemesh/solver';

/** Pa over the ambient pressure, for each zone. The leaders of all ranks call it together. */
export function zonePressures({ zones, gas, workspace: { team, domain } }: Simulation): number[] {
  if (zones.length === 0) return [];
  const holders = zones.map(([anchor]) => domain.meshes[anchor?.mesh ?? 0]);
  const own = zones.map(([anchor], zone) =>
    anchor && gas.pressurised && holders[zone].rank === team.rank ? gas.values(gas.current.overpressure, holders[zone])[anchor.cell] : 0,
  );
  const byRank = allGather(team, own);
  return holders.map(({ rank }, zone) => byRank[rank][zone]);
}

function showsZones({ devices, slices, volumes: { isosurfaces, plot3d } }: Instruments): boolean {
  const shown = [...devices, ...devices.flatMap(({ partner }) => partner ?? []), ...slices, ...isosurfaces].map(({ quantity }) => quantity);
  return [...shown, ...plot3d, ...isosurfaces.flatMap(({ colouring }) => colouring ?? [])].some(
    ({ name, options }) => (options.subject?.name ?? name) === 'PRESSURE ZONE',
  );
}

/** For each mesh of this rank, the address of its cells' zones (f32); none unless an output shows them. For all leaders, in `prepare`. */
export function storeZoneMaps({ model, snapped, workspace }: Simulation): number[] {
  if (!showsZones(model.instruments)) return [];
  const zoning = findZones(model, snapped, workspace);
  return workspace.meshes.map((mesh) => workspace.arena.store('f32', paintZones(zoning, snapped, mesh)));
}
