// Species that are made of particles (FDS User's Guide, "Aerosol Deposition" and "Aerosol Agglomeration").
import { MISC } from '../groups/settings.ts';
import type { Aerosol, Aerosols, Condensate } from '../model/index.ts';
import type { LiquidFinder } from '../reading/context.ts';
import type { Input } from '../reading/index.ts';
import { mistId } from './condensates.ts';
import { PREDEFINED_SPECIES } from './data/index.ts';
import { LIQUID_HINT, refractionOf } from './liquids.ts';
import type { Mixture } from './mixture.ts';
import type { SpeciesBook } from './species.ts';
import type { SpeciesEntry } from './substance.ts';

/** kg/m3 */
const DEFAULT_DENSITY = 1800;
const SOOT_DIAMETER = 1e-6;

/** The diameter (m) of each bin. Their edges are in one ratio, and a bin's mass is the harmonic mean of its edges'. */
function binsOf({ values: { AEROSOL, N_BINS = 0, MIN_DIAMETER, MAX_DIAMETER } }: SpeciesEntry): number[] {
  if (!AEROSOL || !MIN_DIAMETER || !MAX_DIAMETER) return [];
  const ratio = (MAX_DIAMETER / MIN_DIAMETER) ** (3 / N_BINS);
  return Array.from({ length: N_BINS }, (_, bin) => MIN_DIAMETER * Math.cbrt((2 * ratio ** (bin + 1)) / (1 + ratio)));
}

const binId = (id: string, bin: number): string => `${id}_${bin + 1}`;

/** Each size bin is tracked as a species of its own. */
export const binMixtures = (book: SpeciesBook): Mixture[] =>
  [...book.entries].flatMap(([id, entry]) => binsOf(entry).map((_, bin) => ({ ...book.mixture(id, []), id: binId(id, bin) })));

function checkAerosol(entry: SpeciesEntry, mixtures: readonly Mixture[], condenses: boolean): void {
  const { ID, SPEC_ID, N_BINS, MIN_DIAMETER = 0, MAX_DIAMETER = 0, MEAN_DIAMETER, LUMPED_COMPONENT_ONLY } = entry.values;
  const like = SPEC_ID[0] ?? ID;
  if (!condenses && ((PREDEFINED_SPECIES.has(like) && like !== 'SOOT') || entry.has('HEAT_OF_VAPORIZATION'))) {
    entry.error('AEROSOL', `'${ID}' can condense only as a tracked species that has a liquid`, LIQUID_HINT);
  } else if (!N_BINS) {
    if (!MEAN_DIAMETER && like !== 'SOOT') entry.error('AEROSOL', 'an aerosol needs MEAN_DIAMETER, or size bins');
  } else if (!(MIN_DIAMETER > 0 && MAX_DIAMETER > MIN_DIAMETER) || !LUMPED_COMPONENT_ONLY) {
    entry.error('N_BINS', 'size bins need MIN_DIAMETER, a larger MAX_DIAMETER, and LUMPED_COMPONENT_ONLY=T');
  }
  const holder = mixtures.find(
    ({ parts }) => parts.length > 1 && parts.some((part) => part.massFraction && part.substance.species.id === ID),
  );
  if (!holder || condenses) return;
  const hint = 'Make it as a species of its own, with SPEC_ID_NU and NU on the &REAC.';
  entry.warning('AEROSOL', `the '${ID}' that is lumped into '${holder.id}' neither settles nor deposits`, hint);
}

const OF_AEROSOLS = ['N_BINS', 'MIN_DIAMETER', 'MAX_DIAMETER', 'MEAN_DIAMETER', 'THERMOPHORETIC_DIAMETER'] as const;

function checkGas(entry: SpeciesEntry): [] {
  if (entry.values.MASS_FRACTION_COND_0) entry.error('MASS_FRACTION_COND_0', 'a mist needs AEROSOL=T');
  if (entry.has('N_BINS')) entry.error('N_BINS', 'size bins need AEROSOL=T');
  else entry.warnOfIdle(OF_AEROSOLS, 'without AEROSOL=T');
  return [];
}

export function readAerosols(
  input: Input,
  book: SpeciesBook,
  mixtures: readonly Mixture[],
  findLiquid: LiquidFinder,
): Aerosols | undefined {
  const misc = input.merged(MISC);
  const families: Aerosol[][] = [];
  const ids = mixtures.map(({ id }) => id);
  const kinds = [...book.entries].flatMap(([given, entry]) => {
    const { AEROSOL, MEAN_DIAMETER, THERMOPHORETIC_DIAMETER, CONDUCTIVITY_SOLID: conductivity } = entry.values;
    if (!AEROSOL) return checkGas(entry);
    const id = ids.includes(mistId(given)) ? mistId(given) : given;
    checkAerosol(entry, mixtures, id !== given);
    const bins = binsOf(entry).map((diameter, bin) => ({ id: binId(id, bin), diameter }));
    const own = mixtures.flatMap(({ id: tracked, parts }, species): Aerosol | [] => {
      const { id: made, solidDensity: density = DEFAULT_DENSITY } = parts[0].substance.species;
      if (tracked !== id && (parts.length > 1 || made !== id)) return [];
      if (species === 0) return entry.error('AEROSOL', 'the background species cannot be an aerosol') ?? [];
      const diameter = bins.find((bin) => bin.id === tracked)?.diameter ?? MEAN_DIAMETER ?? SOOT_DIAMETER;
      return {
        species,
        diameter,
        density,
        conductivity,
        thermalDiameter: THERMOPHORETIC_DIAMETER > 0 ? THERMOPHORETIC_DIAMETER : diameter,
      };
    });
    if (bins.length > 1 && misc.values.AGGLOMERATION)
      families.push(own.filter(({ species }) => bins.some((bin) => bin.id === mixtures[species].id)));
    return own;
  });
  const burningDeposit = kinds.findIndex(({ species }) => mixtures[species].parts[0].substance.like === 'SOOT');
  if (misc.values.SOOT_OXIDATION && burningDeposit < 0)
    misc.error('SOOT_OXIDATION', 'SOOT_OXIDATION needs soot that deposits', "Track it as &SPEC ID='SOOT', AEROSOL=T.");
  if (kinds.length === 0) return undefined;
  const condensates = kinds.flatMap(({ species }, mist): Condensate | [] => {
    const vapour = ids.findIndex((id) => mistId(id) === ids[species]);
    const found = vapour < 0 ? undefined : findLiquid(vapour);
    return found ? { mist, liquid: found.liquid, refraction: refractionOf(found.like, book.isFuel(ids[vapour])) } : [];
  });
  const { values } = misc;
  return {
    kinds,
    families,
    condensates,
    nucleationSites: values.NUCLEATION_SITES,
    burningDeposit: values.SOOT_OXIDATION && burningDeposit >= 0 ? burningDeposit : undefined,
    settling: { gravity: values.GRAVITATIONAL_SETTLING, heat: values.THERMOPHORETIC_SETTLING },
    deposition: {
      gravity: values.DEPOSITION && values.GRAVITATIONAL_DEPOSITION,
      heat: values.DEPOSITION && values.THERMOPHORETIC_DEPOSITION,
      turbulence: values.DEPOSITION && values.TURBULENT_DEPOSITION,
    },
  };
}
