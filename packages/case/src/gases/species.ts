import { describeLine, didYouMean, editDistance, nearest } from '../reading/index.ts';
import { PREDEFINED_SPECIES } from './data/index.ts';
import { mix } from './mixture.ts';
import type { Mixture } from './mixture.ts';
import { defineSubstance } from './substance.ts';
import type { Formula, GasSettings, SpeciesEntry, Substance } from './substance.ts';

const PROPERTIES = [
  'FORMULA',
  'C',
  'H',
  'O',
  'N',
  'MW',
  'SPECIFIC_HEAT',
  'RAMP_CP',
  'VISCOSITY',
  'RAMP_MU',
  'CONDUCTIVITY',
  'RAMP_K',
  'DIFFUSIVITY',
  'RAMP_D',
  'SIGMALJ',
  'EPSILONKLJ',
  'PR_GAS',
  'ENTHALPY_OF_FORMATION',
  'REFERENCE_ENTHALPY',
  'RADCAL_ID',
  'MASS_EXTINCTION_COEFFICIENT',
  'DENSITY_SOLID',
  'FIC_CONCENTRATION',
  'FLD_LETHAL_DOSE',
] as const;

export interface FuelDescription {
  readonly id: string;
  readonly formula?: Formula;
  readonly absorbsAs?: string;
}

/** A copy of one species is a primitive one if it says so, or if it has properties of its own. */
function isLumped(entry: SpeciesEntry): boolean {
  const { SPEC_ID, PRIMITIVE, COPY_LUMPED } = entry.values;
  const isAltered = SPEC_ID.length === 1 && !COPY_LUMPED && entry.given(...PROPERTIES).length > 0;
  return entry.has('SPEC_ID') && !PRIMITIVE && !isAltered;
}

/** Short names, and those of the user's own fuels, are often near some rare species by chance. */
function isMisspelt(id: string): boolean {
  const near = nearest(id, PREDEFINED_SPECIES.keys());
  return near !== undefined && editDistance(id.toUpperCase(), near.toUpperCase()) <= (id.length > 6 ? 1 : 0);
}

/** The species that a file defines or implies. Primitive ones are numbered in the order in which they are first asked for. */
export class SpeciesBook {
  readonly substances: Substance[] = [];
  readonly entries = new Map<string, SpeciesEntry>();
  readonly settings: GasSettings;
  readonly #fuels: ReadonlyMap<string, FuelDescription>;

  constructor(entries: readonly SpeciesEntry[], settings: GasSettings, fuels: readonly FuelDescription[]) {
    this.settings = settings;
    this.#fuels = new Map(fuels.map((fuel) => [fuel.id, fuel]));
    for (const entry of entries) {
      const earlier = this.entries.get(entry.values.ID);
      if (earlier)
        entry.error('ID', `&SPEC '${entry.values.ID}' is already defined on ${describeLine(earlier.origin)}`, 'Remove one of them.');
      else this.entries.set(entry.values.ID, entry);
    }
  }

  /** Whether simple chemistry burns it. */
  isFuel(id: string): boolean {
    return this.#fuels.has(id);
  }

  /** The primitive species of this ID, from its SPEC or else from the predefined data. */
  substance(id: string): Substance {
    let substance = this.substances.find(({ species }) => species.id === id);
    if (substance) return substance;
    let entry = this.entries.get(id);
    if (entry && isLumped(entry)) {
      entry = entry.error('ID', `'${id}' is needed as a primitive species, so it cannot be lumped`, 'Choose another ID.');
    }
    const like = entry?.values.SPEC_ID[0] ?? id;
    if (entry) this.#checkPrimitive(entry, like);
    substance = defineSubstance({ id, like, entry }, this.settings, this.#fuels.get(id));
    this.substances.push(substance);
    return substance;
  }

  /** A predefined species as its data have it, without adding it to the case. */
  published(id: string): Substance {
    return defineSubstance({ id, like: id }, this.settings);
  }

  /** The species of this ID as a mixture, be it lumped or primitive. `others` holds the lumped species that may be copied. */
  mixture(id: string, others: readonly Mixture[]): Mixture {
    const entry = this.entries.get(id);
    const mixture = entry && isLumped(entry) ? this.#lump(entry, others) : mix(id, [[this.substance(id), 1]]);
    // After an error, nitrogen stands in, so that the rest of the file can still be checked.
    return mixture ?? mix(id, [[this.substance('NITROGEN'), 1]]);
  }

  #checkPrimitive(entry: SpeciesEntry, like: string): void {
    const [fraction] = entry.given('MASS_FRACTION', 'VOLUME_FRACTION');
    if (fraction && !entry.has('SPEC_ID')) {
      entry.error(fraction, `${fraction} needs SPEC_ID`, 'For the share of this species in the ambient gas, use MASS_FRACTION_0.');
    }
    if (entry.values.SPEC_ID.length > 1) entry.error('PRIMITIVE', 'a PRIMITIVE copy takes one SPEC_ID');
    if (PREDEFINED_SPECIES.has(like)) return;
    if (like !== entry.values.ID) {
      entry.error('SPEC_ID', `only a predefined species can be copied, and '${like}' is none`, didYouMean(like, PREDEFINED_SPECIES.keys()));
    } else if (entry.given(...PROPERTIES).length === 0 ? !this.isFuel(like) : isMisspelt(like)) {
      const hint = didYouMean(like, PREDEFINED_SPECIES.keys()) ?? 'Give its FORMULA or MW, and its SPECIFIC_HEAT.';
      entry.warning('ID', `'${like}' is not a predefined species, so the properties that are not given are those of nitrogen`, hint);
    }
  }

  #lump(entry: SpeciesEntry, others: readonly Mixture[]): Mixture | undefined {
    const { ID, SPEC_ID, MASS_FRACTION, VOLUME_FRACTION, COPY_LUMPED } = entry.values;
    for (const name of entry.given(...PROPERTIES)) {
      entry.error(name, `${name} on a lumped species is not supported`, 'Give it on the components.');
    }
    if (COPY_LUMPED) {
      const index = entry.lookUp(
        'SPEC_ID',
        SPEC_ID[0] ?? '',
        'SPEC',
        others.map(({ id }) => id),
      );
      return index === undefined ? undefined : { ...others[index], id: ID };
    }
    entry.exclusive('MASS_FRACTION', 'VOLUME_FRACTION');
    const byVolume = entry.has('VOLUME_FRACTION');
    const shares = byVolume ? VOLUME_FRACTION : entry.has('MASS_FRACTION') || SPEC_ID.length > 1 ? MASS_FRACTION : [1];
    const masses: [Substance, number][] = [];
    for (let index = 0; index < Math.max(SPEC_ID.length, shares.length); index++) {
      const component = SPEC_ID[index];
      const share = shares[index];
      if (component === undefined && share === undefined) continue;
      if (component === undefined || share === undefined) {
        return entry.error('SPEC_ID', `component ${index + 1} needs both a SPEC_ID and a MASS_FRACTION or VOLUME_FRACTION`);
      }
      const substance = this.#component(entry, component);
      if (!substance) return undefined;
      masses.push([substance, byVolume ? share * substance.species.molarMass : share]);
    }
    if (!masses.some(([, mass]) => mass > 0)) return entry.error('SPEC_ID', 'the fractions of the components are all zero');
    return { ...mix(ID, masses), moles: byVolume ? shares.reduce((sum: number, share) => sum + (share ?? 0), 0) : 1 };
  }

  #component(entry: SpeciesEntry, id: string): Substance | undefined {
    const defined = this.entries.get(id);
    if (defined ? !isLumped(defined) : PREDEFINED_SPECIES.has(id)) return this.substance(id);
    if (defined) return entry.error('SPEC_ID', `the component '${id}' is itself lumped`, 'List primitive species only.');
    return void entry.lookUp('SPEC_ID', id, 'SPEC', [...this.entries.keys(), ...PREDEFINED_SPECIES.keys()]);
  }
}
