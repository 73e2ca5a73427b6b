// Whether each ZONE record names a sealed volume of its own, and whether its leaks have walls to pass through.
import { type Case, describeLine, type Finding } from '@firemesh/case';
import { holdingAll } from '../volumes.ts';
import { findZones, paintZones, type Zoning } from '../zones.ts';
import { forLinings } from './linings.ts';
import type { Scene } from './scene.ts';

export function checkZones(scene: Scene): Finding[] {
  const { model, domain, snapped } = scene;
  if (model.zones.declared.length === 0) return [];
  const zoning = findZones(model, snapped, holdingAll(domain));
  return [...checkVolumes(model, zoning), ...checkLeaks(scene, zoning)];
}

/** The scene has every door open, so nothing is said of a path that a door, or a vent on one, may have. */
function checkLeaks(scene: Scene, zoning: Zoning): Finding[] {
  const { model, domain, snapped } = scene;
  const ends = (model.ventilation?.nodes ?? []).flatMap(({ outlet, origin }) => (outlet && 'zone' in outlet ? { ...outlet, origin } : []));
  if (ends.length === 0) return [];
  const painted = domain.meshes.map((mesh) => paintZones(zoning, snapped, mesh));
  const leaking = model.surfaces.map(({ leakPath }) => leakPath !== undefined);
  const met = model.surfaces.map(() => new Set<number>());
  forLinings(scene, leaking, ({ mesh, cell }, { surface }) => met[surface].add(painted[mesh.index][cell]));
  const doors = model.obstructions.filter((solid) => solid.switch ?? model.holes.some((hole) => hole.switch));
  const onDoors = new Set(doors.length ? [...doors.flatMap(({ surfaces }) => surfaces), ...model.vents.map(({ surface }) => surface)] : []);
  return ends.flatMap(({ zone, other, origin }): Finding | [] => {
    const path = [Math.min(zone, other), Math.max(zone, other)].join();
    const serves = ({ leakPath }: Case['surfaces'][number], surface: number): boolean =>
      leakPath?.join() === path && (met[surface].has(zone) || onDoors.has(surface));
    // That no surface has the path at all has been told.
    if (zone === 0 || model.surfaces.some(serves) || !model.surfaces.some(({ leakPath }) => leakPath?.join() === path)) return [];
    const message = `LEAK_AREA has no effect: no wall of zone ${zone} has a surface with LEAK_PATH=${path}`;
    return { severity: 'warning', origin, message, hint: 'Put that surface on a wall or a vent that faces the zone.' };
  });
}

function checkVolumes({ zones: { declared } }: Case, { zones, volumes }: Zoning): Finding[] {
  return declared.flatMap(({ origin }, zone): Finding[] => {
    const warn = (message: string, hint: string): Finding[] => [{ severity: 'warning', origin, message, hint }];
    const own = new Set(zones[zone].map(({ volume }) => volume));
    const first = zones.findIndex((anchors) => anchors.some(({ volume }) => own.has(volume)));
    if (own.size === 0) return warn('this &ZONE has no point in the gas, so its pressure reads 0', 'Put XYZ in the room, clear of solids.');
    if (own.size > 1) {
      const message = `the points of this &ZONE lie in ${own.size} separate spaces: each keeps its own pressure, and the first is shown`;
      return warn(message, 'Give each space its own &ZONE.');
    }
    if (!volumes.sealed[zones[zone][0].volume]) {
      return warn("this &ZONE has a way to a vent with SURF_ID='OPEN', so its pressure stays ambient", 'Look for a gap in its walls.');
    }
    if (first === zone) return [];
    return warn(
      `this &ZONE is the same space as that of ${describeLine(declared[first].origin)}`,
      'Look for a gap in the wall between them.',
    );
  });
}
