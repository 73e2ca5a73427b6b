// Whether each ZONE record names a sealed volume of its own.
import { type Case, describeLine, type Finding } from '@firemesh/case';
import type { Domain } from '../domain.ts';
import type { Snapped } from '../snapped.ts';
import { holdingAll } from '../volumes.ts';
import { findZones } from '../zones.ts';

export function checkZones(model: Case, domain: Domain, snapped: Snapped): Finding[] {
  const { declared } = model.zones;
  if (declared.length === 0) return [];
  const { zones, volumes } = findZones(model, snapped, holdingAll(domain));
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
