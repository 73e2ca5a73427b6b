import type { SPEC } from '../groups/chemistry.ts';
import { GAS_CONSTANT, type PrimitiveSpecies } from '../model/gases.ts';
import { interpolate } from '../ramps.ts';
import type { EntryOf, Ramps } from '../reading/index.ts';
import { KILO, kelvin, ZERO_CELSIUS } from '../units.ts';
import { dryAirMolarMass } from './air.ts';
import type { AirSettings } from './air.ts';
import { IRRITANTS, PREDEFINED_SPECIES } from './data/index.ts';
import { formatFormula, massFractionsOf, molarMassOf, parseFormula } from './formula.ts';
import type { Atoms } from './formula.ts';
import { fittedSpecificHeat, FORMATION_TEMPERATURE, integrate, kineticViscosity, lookUp, tabulate } from './properties.ts';
import type { LennardJones, Property } from './properties.ts';

export type SpeciesEntry = EntryOf<typeof SPEC>;

export interface GasSettings {
  readonly air: AirSettings;
  readonly gamma: number;
  /** CONSTANT_SPECIFIC_HEAT_RATIO */
  readonly constantGamma: boolean;
  readonly sootDensity: number;
  readonly ramps: Ramps;
}

export interface Formula {
  readonly text: string;
  readonly atoms: Atoms;
}

/** A primitive species with all that mixing and chemistry need to know of it. */
export interface Substance {
  readonly species: PrimitiveSpecies;
  /** The predefined species whose data it has, or else its own ID. */
  readonly like: string;
  readonly atoms?: Atoms;
  readonly lennardJones: LennardJones;
  readonly prandtl: number;
  /** J/kg at 25 C, if published or given. */
  readonly formationEnthalpy?: number;
  readonly specificHeat: Property;
  readonly viscosity: Property;
  /** Only if the user fixed them. */
  readonly conductivity?: Property;
  readonly diffusivity?: Property;
}

/** Whatever is not known of a gas is taken from nitrogen. */
const NITROGEN = { molarMass: molarMassOf({ N: 2 }), lennardJones: [3.798, 71.4], prandtl: 0.71 } as const;

/** m2/kg, for flaming smoke at 633 nm (Mulholland and Croarkin, 2000). */
const SOOT_EXTINCTION = 8700;

interface FormulaEntry {
  readonly values: { readonly FORMULA?: string; readonly C?: number; readonly H?: number; readonly O?: number; readonly N?: number };
  error(name: 'FORMULA', message: string, hint?: string): undefined;
}

/** The FORMULA, or the counts C, H, O and N, of a SPEC or REAC. */
export function readFormula(entry: FormulaEntry): Formula | undefined {
  const { FORMULA: text, C = 0, H = 0, O = 0, N = 0 } = entry.values;
  const counted = C + H + O + N > 0;
  if (text === undefined) return counted ? { text: formatFormula({ C, H, O, N }), atoms: { C, H, O, N } } : undefined;
  if (counted) entry.error('FORMULA', 'FORMULA cannot be given together with C, H, O or N', 'Remove one of them.');
  const atoms = parseFormula(text);
  if (atoms) return { text, atoms };
  return entry.error('FORMULA', `cannot read the formula '${text}'`, "Write elements and their counts, as in 'C2H4(OH)2' or 'CH1.7O0.3'.");
}

/**
 * The species `id`, from the published data of `like` (if any) and the user's record (if any).
 * `fuel` holds what a REAC says of it, which comes first.
 */
export function defineSubstance(
  { id, like, entry }: { id: string; like: string; entry?: SpeciesEntry },
  settings: GasSettings,
  fuel?: { formula?: Formula; absorbsAs?: string },
): Substance {
  const data = PREDEFINED_SPECIES.get(like);
  const values: Partial<SpeciesEntry['values']> = entry?.values ?? {};
  const formula = fuel?.formula ?? (entry && readFormula(entry));
  const atoms = formula?.atoms ?? (data && parseFormula(data.formula));
  const molarMass = values.MW ?? (atoms ? molarMassOf(atoms) : like === 'LJ AIR' ? dryAirMolarMass(settings.air) : NITROGEN.molarMass);
  const known = data ?? NITROGEN;
  const lennardJones = [values.SIGMALJ || known.lennardJones[0], values.EPSILONKLJ || known.lennardJones[1]] as const;
  const given = (constant: PropertyName, ramp: RampName, scale = 1) => entry && givenProperty(entry, constant, ramp, scale, settings.ramps);

  const givenSpecificHeat = given('SPECIFIC_HEAT', 'RAMP_CP', KILO);
  const idealSpecificHeat = ((settings.gamma / (settings.gamma - 1)) * GAS_CONSTANT) / molarMass;
  const fitted = data && !settings.constantGamma ? fittedSpecificHeat(data, molarMass) : undefined;
  const specificHeat = givenSpecificHeat ?? fitted ?? (() => idealSpecificHeat);

  entry?.exclusive('ENTHALPY_OF_FORMATION', 'REFERENCE_ENTHALPY');
  const molarEnthalpy = values.ENTHALPY_OF_FORMATION ?? data?.formationEnthalpy;
  let formationEnthalpy = molarEnthalpy === undefined ? undefined : (molarEnthalpy * KILO * KILO) / molarMass;
  if (entry && values.ENTHALPY_OF_FORMATION === undefined && (givenSpecificHeat || values.REFERENCE_ENTHALPY !== undefined)) {
    // Without a reference value, FDS takes the enthalpy of a gas whose specific heat is given to be zero at 0 K.
    const enthalpy = integrate(tabulate(specificHeat));
    const { REFERENCE_ENTHALPY: reference, REFERENCE_TEMPERATURE: temperature } = entry.values;
    const offset = reference === undefined ? 0 : reference * KILO - lookUp(enthalpy, kelvin(temperature));
    formationEnthalpy = offset + lookUp(enthalpy, FORMATION_TEMPERATURE);
  }

  const soot = like === 'SOOT';
  const irritant = IRRITANTS.get(like);
  return {
    species: {
      id,
      formula: formula?.text ?? data?.formula ?? id,
      molarMass,
      elements: atoms && massFractionsOf(atoms),
      massExtinctionCoefficient: values.MASS_EXTINCTION_COEFFICIENT ?? (soot ? SOOT_EXTINCTION : 0),
      absorbsAs: fuel?.absorbsAs ?? values.RADCAL_ID ?? data?.absorbsAs ?? (fuel && !data ? 'METHANE' : undefined),
      solidDensity: values.DENSITY_SOLID ?? (soot ? settings.sootDensity : undefined),
      irritantConcentration: values.FIC_CONCENTRATION || irritant?.[0],
      irritantDose: values.FLD_LETHAL_DOSE || irritant?.[1],
    },
    like,
    atoms,
    lennardJones,
    prandtl: values.PR_GAS ?? known.prandtl,
    formationEnthalpy,
    specificHeat,
    viscosity: given('VISCOSITY', 'RAMP_MU') ?? kineticViscosity(molarMass, lennardJones),
    conductivity: given('CONDUCTIVITY', 'RAMP_K'),
    diffusivity: given('DIFFUSIVITY', 'RAMP_D'),
  };
}

type PropertyName = 'SPECIFIC_HEAT' | 'VISCOSITY' | 'CONDUCTIVITY' | 'DIFFUSIVITY';
type RampName = 'RAMP_CP' | 'RAMP_MU' | 'RAMP_K' | 'RAMP_D';

function givenProperty(entry: SpeciesEntry, constant: PropertyName, ramp: RampName, scale: number, ramps: Ramps): Property | undefined {
  entry.exclusive(constant, ramp);
  const { [constant]: value, [ramp]: id } = entry.values;
  if (value !== undefined) return () => value * scale;
  const table = id === undefined ? undefined : ramps.table(entry, ramp, id);
  if (table?.values.some((each) => each < 0 || (each === 0 && ramp === 'RAMP_CP'))) {
    return entry.error(ramp, `the values of ${ramp} must be positive`);
  }
  return table && ((temperature) => scale * interpolate(table, temperature - ZERO_CELSIUS));
}
