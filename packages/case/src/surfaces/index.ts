import type { MISC } from '../groups/settings.ts';
import { SURF } from '../groups/surfaces.ts';
import type { Colour, Surface } from '../model/index.ts';
import { DEFAULT_COLOUR, readColour } from '../reading/colours.ts';
import { describeLine } from '../reading/index.ts';
import type { EntryOf, Input } from '../reading/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { readLeakPath } from '../ventilation/leaks.ts';
import { readBurning } from './burning.ts';
import { readConvection } from './convection.ts';
import { reactingFlow, readSurfaceFlow } from './flow.ts';
import { readMaterials } from './materials.ts';
import type { Materials } from './materials.ts';
import { readNearWall, shapeFlow } from './profiles.ts';
import { fuelOfSolid, reacts, readConsumption } from './reactive.ts';
import { readScaling } from './scaling.ts';
import { surfaceRamp } from './surface-entry.ts';
import type { SurfaceEntry, SurfaceSettings } from './surface-entry.ts';
import { ambientWall, DEFAULT_EMISSIVITY, readHeat } from './thermal.ts';

const RESERVED_IDS = ['OPEN', 'MIRROR', 'PERIODIC', 'PERIODIC FLOW ONLY', 'HVAC', 'INTERPOLATED'];
const OPEN_COLOUR: Colour = [1, 0, 1, 1];

/**
 * Reads SURF and MATL. As in FDS, INERT comes first, then the user's surfaces, then the other built-in ones.
 * INERT may be redefined.
 */
export function readSurfaces(
  input: Input,
  misc: EntryOf<typeof MISC>,
  settings: SurfaceSettings,
): { surfaces: Surface[]; defaultSurface: number } {
  const materials = readMaterials(input, settings);
  const inert: Surface = {
    id: 'INERT',
    kind: 'solid',
    thermal: ambientWall(settings),
    flow: { kind: 'closed' },
    emissivity: DEFAULT_EMISSIVITY,
    convection: { model: 'correlations', shape: 'flat', length: 1, blowing: false },
    areaMultiplier: 1,
    roughness: 0,
    slip: settings.mode === 'DNS' ? 'none' : 'wallModel',
    colour: DEFAULT_COLOUR,
  };
  const surfaces = [inert];
  let defaultSurface = 0;
  for (const entry of input.all(SURF)) {
    const { ID, DEFAULT } = entry.values;
    const earlier = surfaces.find(({ id }) => id === ID)?.origin;
    if (RESERVED_IDS.includes(ID)) entry.error('ID', `'${ID}' is a built-in surface`, 'Choose another ID.');
    else if (earlier) entry.error('ID', `&SURF '${ID}' is already defined on ${describeLine(earlier)}`, 'Remove or rename one of them.');
    if (DEFAULT && defaultSurface > 0) entry.warning('DEFAULT', `this replaces '${surfaces[defaultSurface].id}' as the default surface`);
    const index = ID === 'INERT' ? 0 : surfaces.length;
    if (DEFAULT) defaultSurface = index;
    const surface = readSurface(entry, materials, settings);
    surfaces[index] = { ...surface, leakPath: readLeakPath(entry, surface.flow, input) };
  }
  const named = misc.values.SURF_DEFAULT;
  if (named !== undefined)
    defaultSurface =
      misc.lookUp(
        'SURF_DEFAULT',
        named,
        'SURF',
        surfaces.map(({ id }) => id),
      ) ?? 0;
  surfaces.push(
    { ...inert, id: 'OPEN', kind: 'open', emissivity: 1, slip: 'free', colour: OPEN_COLOUR },
    { ...inert, id: 'MIRROR', kind: 'mirror', emissivity: 0, slip: 'free' },
    { ...inert, id: 'PERIODIC', kind: 'periodic', emissivity: 1, slip: 'free' },
  );
  const thermal = { kind: 'convectiveFlux', flux: { value: 0, ramp: CONSTANT_RAMP } } as const;
  if (input.records('HVAC').length) surfaces.push({ ...inert, id: 'HVAC', isDucted: true, thermal });
  return { surfaces, defaultSurface };
}

function readSuppression(entry: SurfaceEntry, isPrescribed: boolean): number | undefined {
  const { E_COEFFICIENT } = entry.values;
  if (E_COEFFICIENT && !isPrescribed)
    return entry.warning('E_COEFFICIENT', 'E_COEFFICIENT has no effect without HRRPUA, MLRPUA or MASS_FLUX');
  return E_COEFFICIENT || undefined;
}

function readTexture({ values }: SurfaceEntry): Surface['texture'] {
  return values.TEXTURE_MAP ? { file: values.TEXTURE_MAP, width: values.TEXTURE_WIDTH, height: values.TEXTURE_HEIGHT } : undefined;
}

function readSurface(entry: SurfaceEntry, materials: Materials, settings: SurfaceSettings): Surface {
  const { ID, FREE_SLIP, NO_SLIP, VEL_T } = entry.values;
  if (FREE_SLIP && NO_SLIP) entry.exclusive('FREE_SLIP', 'NO_SLIP');
  const sliding = VEL_T.some(Boolean);
  const heat = readHeat(entry, materials, settings);
  const flow = reacts(heat.thermal)
    ? reactingFlow(entry, settings)
    : fuelOfSolid(entry, { thermal: heat.thermal, flow: readSurfaceFlow(entry, settings) }, materials, settings);
  return {
    id: ID,
    origin: entry.origin,
    kind: 'solid',
    ...heat,
    ...shapeFlow(entry, flow, settings),
    nearWall: readNearWall(entry, settings),
    ...readConvection(entry, settings),
    ...readBurning(entry, { flow, thermal: heat.thermal }, settings.combustion),
    ...readConsumption(entry, { flow, thermal: heat.thermal }, materials, settings),
    scaling: readScaling(entry, settings),
    areaMultiplier: entry.values.AREA_MULTIPLIER,
    suppression: readSuppression(entry, flow.kind === 'speciesFlux' && !reacts(heat.thermal)),
    extractionSpeed: entry.values.PARTICLE_EXTRACTION_VELOCITY,
    slip: FREE_SLIP ? 'free' : NO_SLIP || settings.mode === 'DNS' ? 'none' : 'wallModel',
    tangentialVelocity: sliding ? { value: [VEL_T[0], VEL_T[1]], ramp: surfaceRamp(entry, 'V', settings) } : undefined,
    colour: readColour(entry) ?? DEFAULT_COLOUR,
    texture: readTexture(entry),
  };
}
