import type { Scene } from '../geometry/solids.ts';
import { DUMP } from '../groups/dump.ts';
import { PART } from '../groups/particles.ts';
import type { MISC } from '../groups/settings.ts';
import type { Properties } from '../instruments/properties.ts';
import type { Cloud, Instruments, Particles, RadiationProbe, Source } from '../model/index.ts';
import type { EntryOf } from '../reading/index.ts';
import { readClouds } from './clouds.ts';
import { readKind } from './kinds.ts';
import { readNozzles } from './nozzles.ts';
import { readShedding } from './shedding.ts';

function checkRiders({ devices }: Instruments, clouds: readonly Cloud[], { diagnostics }: Scene): void {
  const counts = new Map(clouds.map(({ id, placement }) => [id, placement.form === 'fixed' ? placement.points.length : Infinity]));
  for (const { sensor, origin } of diagnostics.errorCount ? [] : devices) {
    if (sensor.kind !== 'rider' || sensor.number < (counts.get(sensor.cloud) ?? 0)) continue;
    diagnostics.error(origin, `the &INIT '${sensor.cloud}' has no particle number ${sensor.number + 1}`);
  }
}

/** Reads PART, and all that releases particles. Those that face one way add to the radiation probes of the devices. */
export function readParticles(
  scene: Scene,
  instruments: Instruments,
  properties: Properties,
  misc: EntryOf<typeof MISC>,
): { particles?: Particles; radiationProbes: RadiationProbe[] } {
  const entries = scene.input.all(PART);
  const kinds = entries.map((entry) => readKind(entry, scene, properties, misc));
  const radiationProbes = [...instruments.radiationProbes];
  const clouds = readClouds(scene, kinds).map((cloud) => {
    const orientation = kinds[cloud.kind].body?.orientation;
    const firstProbe = radiationProbes.length;
    if (!orientation || cloud.placement.form !== 'fixed') return cloud;
    for (const position of cloud.placement.points) radiationProbes.push({ position, orientation });
    return { ...cloud, firstProbe };
  });
  const sources: Source[] = [...clouds, ...readNozzles(instruments.devices, properties, kinds, scene), ...readShedding(scene, kinds)];
  entries.forEach((entry, index) => {
    if (kinds.findIndex(({ id }) => id === entry.values.ID) < index) entry.error('ID', `&PART '${entry.values.ID}' is already defined`);
    if (kinds[index].body?.orientation && sources.some(({ kind, type }) => kind === index && type !== 'cloud'))
      entry.error('ORIENTATION', 'only an &INIT can place particles that have an ORIENTATION');
  });
  checkRiders(instruments, clouds, scene);
  const { POROUS_FLOOR, ALLOW_UNDERSIDE_PARTICLES, AEROSOL_SCRUBBING, PARTICLE_CFL, PARTICLE_CFL_MAX, SOOT_OXIDATION } = misc.values;
  const { aerosols } = scene.gases;
  const soot = aerosols?.kinds[aerosols.burningDeposit ?? -1]?.species;
  if (SOOT_OXIDATION && soot !== undefined && !scene.combustion?.reactions.some(({ fuel }) => fuel === soot))
    misc.error('SOOT_OXIDATION', 'SOOT_OXIDATION needs a &REAC whose FUEL is the soot');
  const particles = {
    ...{ kinds, sources, porousFloor: POROUS_FLOOR, runsUnderneath: ALLOW_UNDERSIDE_PARTICLES },
    most: scene.input.merged(DUMP).values.MAXIMUM_PARTICLES,
    scrubs: AEROSOL_SCRUBBING && aerosols !== undefined,
    mostCourant: PARTICLE_CFL ? PARTICLE_CFL_MAX : undefined,
  };
  return { particles: kinds.length ? particles : undefined, radiationProbes };
}
