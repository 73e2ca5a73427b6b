// Surfaces that give off particles (FDS User's Guide, "Particles Introduced at a Solid Surface").
import { SURF } from '../groups/surfaces.ts';
import type { ParticleKind, Shedding } from '../model/index.ts';
import { CONSTANT_RAMP, rampFromTimeConstant } from '../ramps.ts';
import type { Context } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import type { SurfaceEntry } from '../surfaces/surface-entry.ts';
import { hasMass, kindNamed } from './kinds.ts';

const RELEASE = ['NPPC', 'PARTICLE_MASS_FLUX', 'PARTICLE_SURFACE_DENSITY', 'VEL_PART', 'RAMP_PART', 'EMBER_GENERATION_HEIGHT'] as const;

function readGiven(
  entry: SurfaceEntry,
  surface: number,
  kinds: readonly ParticleKind[],
  { ramps, surfaces }: Context,
): Shedding | undefined {
  const { values } = entry;
  const { PART_ID, PARTICLE_MASS_FLUX, PARTICLE_SURFACE_DENSITY: density = 0, EMBER_GENERATION_HEIGHT, VEL_PART } = values;
  const [idle] = entry.given(...RELEASE);
  if (PART_ID === undefined) return idle && entry.warning(idle, `${idle} has no effect without PART_ID`);
  const kind = kindNamed(entry, PART_ID, kinds);
  if (kind === undefined) return undefined;
  const [lowest, highest = lowest] = EMBER_GENERATION_HEIGHT;
  if (!(density > 0) && VEL_PART === undefined && surfaces[surface].flow.kind === 'closed' && !entry.has('MATL_ID'))
    entry.warning('PART_ID', 'nothing blows the particles from this surface, so they start from rest', 'Give VEL or VEL_PART.');
  return {
    ...{ type: 'shedding', kind, origin: entry.origin, surface, switch: kinds[kind].switch, count: values.NPPC },
    interval: density > 0 ? undefined : values.DT_INSERT,
    amount: hasMass(kinds[kind]) ? Math.max(density, 0) || PARTICLE_MASS_FLUX || undefined : undefined,
    ramp: density > 0 ? CONSTANT_RAMP : (timeRamp(entry, 'RAMP_PART', values.RAMP_PART, ramps) ?? rampFromTimeConstant(values.TAU_PART)),
    speed: density > 0 ? 0 : VEL_PART && -VEL_PART,
    heights: lowest === undefined ? undefined : [lowest, highest!],
  };
}

export function readShedding(context: Context, kinds: readonly ParticleKind[]): Shedding[] {
  return context.input.all(SURF).flatMap((entry) => {
    const surface = context.surfaces.findIndex(({ id }) => id === entry.values.ID);
    if (surface < 0) return [];
    const { thermal } = context.surfaces[surface];
    const materials = (thermal.kind === 'conduction' && thermal.reactive?.materials) || [];
    const melts = materials.flatMap(({ id: material, melt }): Shedding | [] => {
      const kind = kinds.findIndex(({ id }) => id === melt?.kind);
      if (kind < 0) return [];
      if (!hasMass(kinds[kind])) return entry.error('MATL_ID', `'${material}' turns into particles that have no mass`) ?? [];
      return {
        type: 'shedding',
        kind,
        origin: entry.origin,
        surface,
        count: entry.values.NPPC,
        ramp: CONSTANT_RAMP,
        speed: 0,
        melt: { material, share: melt!.share },
      };
    });
    const given = readGiven(entry, surface, kinds, context);
    if ((given || melts.length) && kinds.some(({ body }) => body?.surface === surface))
      entry.error(undefined, "a particle's surface cannot give off particles");
    return [...(given ? [given] : []), ...melts];
  });
}
