import type { Scene } from '../geometry/solids.ts';
import type { MISC } from '../groups/settings.ts';
import { isOfParticles } from '../instruments/particles.ts';
import { optionsFromProperty, type Properties } from '../instruments/properties.ts';
import { quantityOf, recognise } from '../instruments/quantities.ts';
import type { Colour, ParticleKind, Quantity, Sizes } from '../model/index.ts';
import { readColour } from '../reading/colours.ts';
import type { Context, EntryOf } from '../reading/index.ts';
import { readBody, readDrag } from './bodies.ts';
import { type KindEntry, readDroplet } from './droplets.ts';
import { between, MICRON, oneSize, quantileOf, sizesOf } from './sizes.ts';

const COLOURS: Readonly<Record<string, Colour>> = { water: [0.18, 0.6, 0.94, 1], fuel: [1, 1, 0, 1], other: [0, 0, 0, 1] };

const OF_DROPLETS = [
  ...(['HEAT_OF_COMBUSTION', 'EVAP_MODEL', 'MASS_TRANSFER_COEFFICIENT', 'KILL_DIAMETER', 'SURFACE_DIAMETER', 'BREAKUP'] as const),
  ...(['HEAT_TRANSFER_COEFFICIENT_GAS', 'HEAT_TRANSFER_COEFFICIENT_SOLID', 'PRIMARY_BREAKUP_LENGTH', 'DENSE_VOLUME_FRACTION'] as const),
  ...(['REAL_REFRACTIVE_INDEX', 'COMPLEX_REFRACTIVE_INDEX', 'RADIATIVE_PROPERTY_TABLE'] as const),
];
const OF_SOLIDS = ['SHAPE_FACTOR', 'ORIENTATION', 'EMBER_PARTICLE'] as const;
const OF_BREAKUP = ['SURFACE_TENSION', 'BREAKUP_RATIO', 'BREAKUP_DISTRIBUTION', 'BREAKUP_GAMMA_D', 'BREAKUP_SIGMA_D'] as const;
const OF_SPREAD = ['DISTRIBUTION', 'GAMMA_D', 'SIGMA_D'] as const;
const OF_BOTH = ['INITIAL_TEMPERATURE', 'DIAMETER', 'DRAG_COEFFICIENT'] as const;

function warnOfOtherForms(entry: KindEntry, form: 'droplet' | 'solid' | 'tracer'): void {
  if (form === 'solid' && entry.values.BREAKUP)
    return entry.error('BREAKUP', 'the BREAKUP of solid particles is not supported', 'Remove it.');
  const idle = { droplet: OF_SOLIDS, solid: OF_DROPLETS, tracer: [...OF_DROPLETS, ...OF_SOLIDS, ...OF_BOTH] }[form];
  for (const name of entry.given(...idle)) if (entry.values[name]) entry.warning(name, `${name} has no effect on a ${form}`);
}

function warnOfUnusedModels(entry: KindEntry): void {
  const { BREAKUP, PRIMARY_BREAKUP_LENGTH = 0, EMBER_PARTICLE, DRAG_LAW } = entry.values;
  if (!BREAKUP) entry.warnOfIdle(OF_BREAKUP, 'without BREAKUP=T');
  if (PRIMARY_BREAKUP_LENGTH <= 0) entry.warnOfIdle(['PRIMARY_BREAKUP_DRAG_REDUCTION_FACTOR'], 'without PRIMARY_BREAKUP_LENGTH');
  if (!EMBER_PARTICLE)
    entry.warnOfIdle(['EMBER_DENSITY_THRESHOLD', 'EMBER_VELOCITY_THRESHOLD', 'TRACK_EMBERS'], 'without EMBER_PARTICLE=T');
  if (DRAG_LAW !== 'SCREEN') entry.warnOfIdle(['FREE_AREA_FRACTION'], "without DRAG_LAW='SCREEN'");
  if (DRAG_LAW !== 'POROUS MEDIA') entry.warnOfIdle(['POROUS_VOLUME_FRACTION', 'PERMEABILITY'], "without DRAG_LAW='POROUS MEDIA'");
}

function readSizes(entry: KindEntry, cutoff: number, { ramps }: Context): Sizes | undefined {
  const { values } = entry;
  const { DIAMETER = 0, CNF_RAMP_ID, SURF_ID, MONODISPERSE = SURF_ID !== undefined } = values;
  const [least, most] = [values.MINIMUM_DIAMETER, values.MAXIMUM_DIAMETER ?? Infinity].map((microns) => microns && microns * MICRON);
  const isSound = (sizes: Sizes | undefined) => sizes ?? entry.error(undefined, 'the limits on the diameter leave no particles');
  if (CNF_RAMP_ID !== undefined && entry.values.MONODISPERSE !== true) {
    const given = ramps.table(entry, 'CNF_RAMP_ID', CNF_RAMP_ID);
    entry.warnOfIdle(OF_SPREAD, 'where CNF_RAMP_ID gives the sizes');
    if (!given) return undefined;
    if (given.arguments[0] < 0 || given.values.some((share, point) => share < (given.values[point - 1] ?? 0)))
      return entry.error('CNF_RAMP_ID', 'a cumulative number fraction cannot fall, nor a diameter be negative');
    const table = { ...given, arguments: given.arguments.map((microns) => microns * MICRON) };
    const ends = [least ?? Math.max(quantileOf(table, cutoff), 0.01 * MICRON), Math.min(most!, quantileOf(table, table.values.at(-1)!))];
    return isSound(between(table, ends));
  }
  if (DIAMETER > 0 && SURF_ID !== undefined && MONODISPERSE)
    return entry.warning('DIAMETER', 'the &SURF gives the size, so DIAMETER has no effect');
  if (!(DIAMETER > 0)) return SURF_ID === undefined ? entry.error(undefined, 'droplets need DIAMETER or CNF_RAMP_ID') : undefined;
  if (MONODISPERSE) {
    entry.warnOfIdle([...OF_SPREAD, 'CNF_RAMP_ID', 'MINIMUM_DIAMETER', 'MAXIMUM_DIAMETER'], 'with MONODISPERSE=T');
    return oneSize(DIAMETER * MICRON);
  }
  const spread = { name: values.DISTRIBUTION.toUpperCase(), gamma: values.GAMMA_D, sigma: values.SIGMA_D };
  if (!/^(ROSIN-RAMMLER|LOGNORMAL|ROSIN-RAMMLER-LOGNORMAL)$/.test(spread.name))
    entry.warning('DISTRIBUTION', `there is no distribution '${values.DISTRIBUTION}', so the default is taken, as in FDS`);
  return isSound(sizesOf(spread, DIAMETER * MICRON, [least ?? 0.005 * DIAMETER * MICRON, most!], cutoff));
}

function readQuantities(entry: KindEntry, properties: Properties, context: Context): Quantity[] {
  const asked = { error: entry.error.bind(entry, 'QUANTITIES'), warning: entry.warning.bind(entry, 'QUANTITIES') };
  const naming = {
    error: (_: unknown, message: string, hint?: string) => asked.error(message, hint),
    warning: (_: unknown, message: string, hint?: string) => asked.warning(message, hint),
    note: () => undefined,
  };
  return entry.values.QUANTITIES.flatMap((written, place) => {
    const named = written === undefined ? undefined : recognise(naming, written, context);
    if (!named) return [];
    if (!isOfParticles(named.name)) return asked.warning(`particles cannot be coloured by '${named.name}', so it is not written`) ?? [];
    const options = optionsFromProperty(named.name, properties.find(entry, undefined)!, context);
    return quantityOf(naming, named, entry.values.QUANTITIES_SPEC_ID[place], options, context) ?? [];
  });
}

export function readKind(entry: KindEntry, scene: Scene, properties: Properties, misc: EntryOf<typeof MISC>): ParticleKind {
  const { values } = entry;
  const { CNF_CUTOFF, ALLOW_SURFACE_PARTICLES } = misc.values;
  const hasMass = !values.MASSLESS && entry.given('SPEC_ID', 'SURF_ID').length > 0;
  entry.exclusive('SPEC_ID', 'SURF_ID');
  if (!hasMass && !values.MASSLESS && entry.sound)
    entry.error(undefined, `&PART '${values.ID}' needs SPEC_ID for a liquid, SURF_ID for a solid, or MASSLESS=T`);
  if (entry.sound) warnOfOtherForms(entry, !hasMass ? 'tracer' : entry.has('SPEC_ID') ? 'droplet' : 'solid');
  if (entry.sound) warnOfUnusedModels(entry);
  const sizes = hasMass && entry.sound ? readSizes(entry, CNF_CUTOFF, scene) : undefined;
  const body = hasMass && entry.has('SURF_ID') ? readBody(entry, scene) : undefined;
  const droplet = hasMass && entry.has('SPEC_ID') ? readDroplet(entry, sizes, CNF_CUTOFF, scene) : undefined;
  if (sizes && body?.dimensions === 1) entry.error('SURF_ID', 'only cylinders and spheres can vary in size');
  const adheres = values.ADHERE_TO_SOLID > 0 || (droplet !== undefined && values.ADHERE_TO_SOLID === 0);
  const look = properties.find(entry, values.PROP_ID);
  const liquid = droplet && (values.SPEC_ID === 'WATER VAPOR' ? 'water' : scene.combustion?.fuelHeats[droplet.liquid.species] && 'fuel');
  return {
    ...{ id: values.ID, origin: entry.origin, droplet, body, sizes },
    motion: values.STATIC || values.TARGET_ONLY || body?.packing ? 'static' : droplet || body?.mass ? 'free' : 'carried',
    drag: readDrag(entry, body),
    disperses: values.TURBULENT_DISPERSION,
    onWalls: !ALLOW_SURFACE_PARTICLES || (adheres && !hasMass) ? 'vanishes' : adheres ? 'runs' : 'rests',
    runSpeeds: [values.HORIZONTAL_VELOCITY, values.VERTICAL_VELOCITY],
    lifetime: values.AGE ?? Number.MAX_VALUE,
    switch: scene.readSwitch(entry),
    sampling: values.SAMPLING_FACTOR ?? (hasMass ? 10 : 1),
    quantities: readQuantities(entry, properties, scene),
    colour: readColour(entry) ?? (body ? scene.surfaces[body.surface].colour : COLOURS[liquid || 'other']),
    look:
      look?.ID === undefined
        ? undefined
        : {
            id: look.ID,
            objects: look.SMOKEVIEW_ID.flatMap((each) => each ?? []),
            parameters: look.SMOKEVIEW_PARAMETERS.flatMap((each) => each ?? []),
          },
    listsSizes: values.CHECK_DISTRIBUTION && sizes !== undefined,
  };
}

/** The index of the kind that a record names. */
export const kindNamed = (
  entry: { lookUp(name: 'PART_ID', id: string, group: string, ids: readonly string[]): number | undefined },
  id: string,
  kinds: readonly ParticleKind[],
): number | undefined =>
  entry.lookUp(
    'PART_ID',
    id,
    'PART',
    kinds.map((kind) => kind.id),
  );

export const hasMass = ({ droplet, body }: ParticleKind): boolean => Boolean(droplet ?? body?.mass);
