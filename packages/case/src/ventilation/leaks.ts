// Leaks between vents and between zones (FDS User's Guide, "Leaks"). Each is a short duct with two nodes of its own.
import { ZONE } from '../groups/geometry.ts';
import type { DuctNode, Leak, Origin, Surface } from '../model/index.ts';
import type { Input } from '../reading/index.ts';
import type { SurfaceEntry } from '../surfaces/surface-entry.ts';
import type { Mouths } from './nodes.ts';
import type { HvacEntry, ZoneLeak } from './records.ts';

export interface LeakPlan {
  readonly origin: Origin;
  readonly area: number;
  readonly loss: number;
  readonly leak: Leak;
  readonly ends: readonly Pick<DuctNode, 'outlet' | 'position'>[];
}

export function readLeakPath(entry: SurfaceEntry, flow: Surface['flow'], input: Input): Surface['leakPath'] {
  const { LEAK_PATH, LEAK_PATH_ID } = entry.values;
  entry.exclusive('LEAK_PATH', 'LEAK_PATH_ID');
  const [name] = entry.given('LEAK_PATH', 'LEAK_PATH_ID');
  if (!name || LEAK_PATH?.every((zone) => zone < 0)) return undefined;
  const ids = ['AMBIENT', ...input.all(ZONE).map(({ values }, index) => values.ID ?? `ZONE_${index + 1}`)];
  const zones = LEAK_PATH ?? LEAK_PATH_ID?.flatMap((id) => entry.lookUp(name, id, 'ZONE', ids) ?? []);
  if (zones?.length !== 2) return undefined;
  if (flow.kind !== 'closed') return entry.error(name, 'a surface that leaks cannot also blow, burn or react');
  if (zones[0] !== zones[1] && zones.every((zone) => zone >= 0 && zone < ids.length)) return [Math.min(...zones), Math.max(...zones)];
  return entry.error(name, `${name} needs two different zones`, 'Zones count from 1 in the order of &ZONE; 0 is the outside.');
}

export function localLeak(entry: HvacEntry, mouths: Mouths): LeakPlan | undefined {
  const { VENT2_ID, AREA, LOSS, LEAK_PRESSURE_EXPONENT, LEAK_REFERENCE_PRESSURE, DISCHARGE_COEFFICIENT, LEAK_ENTHALPY } = entry.values;
  const first = mouths.take(entry, 'VENT_ID');
  const second = VENT2_ID === 'AMBIENT' ? first && { position: first.position } : first && mouths.take(entry, 'VENT2_ID');
  if (!AREA) return entry.sound ? entry.error(undefined, 'a leak needs AREA') : undefined;
  const leak = {
    exponent: LEAK_PRESSURE_EXPONENT,
    referencePressure: LEAK_REFERENCE_PRESSURE,
    discharge: DISCHARGE_COEFFICIENT,
    keepsHeat: LEAK_ENTHALPY,
  };
  return first && second && { origin: entry.origin, area: AREA, loss: LOSS[0]?.[0] || 1, leak, ends: [first, second] };
}

export function zoneLeak({ entry, zones, other }: ZoneLeak, surfaces: readonly Surface[]): LeakPlan {
  const { LEAK_AREA, LEAK_PRESSURE_EXPONENT, LEAK_REFERENCE_PRESSURE, DISCHARGE_COEFFICIENT } = entry.values;
  if (!surfaces.some(({ leakPath }) => leakPath?.join() === zones.join())) {
    entry.warning(
      'LEAK_AREA',
      `LEAK_AREA(${other}) has no effect: no surface leaks between zones ${zones.join(' and ')}`,
      `Give a &SURF LEAK_PATH=${zones.join()}.`,
    );
  }
  for (const name of entry.given('LEAK_PRESSURE_EXPONENT', 'LEAK_REFERENCE_PRESSURE', 'DISCHARGE_COEFFICIENT')) {
    if (entry.values[name][other] === undefined)
      entry.warning(name, `as in FDS, LEAK_AREA(${other}) takes the default without ${name}(${other})`);
  }
  const leak = {
    exponent: LEAK_PRESSURE_EXPONENT[other] ?? 0.5,
    referencePressure: LEAK_REFERENCE_PRESSURE[other] ?? 4,
    discharge: DISCHARGE_COEFFICIENT[other] ?? 1,
    keepsHeat: false,
  };
  const ends = zones.map((zone, end) => ({ outlet: { zone, other: zones[1 - end] }, position: [0, 0, 0] as const }));
  return { origin: entry.origin, area: LEAK_AREA[other]!, loss: 1, leak, ends };
}
