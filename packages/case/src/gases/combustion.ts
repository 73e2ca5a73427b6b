import type { COMB } from '../groups/chemistry.ts';
import type { Combustion, FlowSettings, Reaction, TrackedSpecies } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { boxOf, didYouMean } from '../reading/index.ts';
import type { EntryOf, Ramps } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { KILO, kelvin } from '../units.ts';
import { flameData, PREDEFINED_SPECIES } from './data/index.ts';
import { parseFormula } from './formula.ts';
import type { FuelDescription } from './species.ts';
import type { ReactionEntry, Stoichiometry } from './stoichiometry.ts';
import { readFormula } from './substance.ts';

/** The fuel is named by FUEL or, as in older files, by ID. `known` is false after an error. */
export function describeFuel(entry: ReactionEntry, defined: readonly string[]): FuelDescription & { known: boolean } {
  const { FUEL, ID, FUEL_RADCAL_ID } = entry.values;
  const id = FUEL ?? ID ?? 'FUEL';
  const formula = readFormula(entry);
  let known = entry.sound && (formula !== undefined || !entry.has('FORMULA'));
  if (id === 'AIR' || id === 'PRODUCTS') {
    entry.error('FUEL', `the fuel cannot be called '${id}'`);
    return { id: 'FUEL', known: false };
  } else if (known && !formula && !PREDEFINED_SPECIES.has(id) && !defined.includes(id)) {
    const hint = didYouMean(id, [...defined, ...PREDEFINED_SPECIES.keys()]) ?? 'Name a predefined FUEL, or give FORMULA or C, H, O and N.';
    entry.error('FUEL', (FUEL ?? ID) ? `the fuel '${id}' is neither predefined nor the ID of a &SPEC` : '&REAC needs FUEL', hint);
    known = false;
  }
  const published = parseFormula(PREDEFINED_SPECIES.get(id)?.formula ?? '');
  if (formula && published && ['C', 'H', 'O', 'N'].some((element) => (formula.atoms[element] ?? 0) !== (published[element] ?? 0))) {
    entry.warning('FUEL', `the formula ${formula.text} is not that of ${id}, whose other data still apply`, 'Give the fuel its own name.');
  }
  return { id, formula, absorbsAs: FUEL_RADCAL_ID, known };
}

/** The zones of a REAC. Their switches are found once the devices are known. */
function readPilots(entry: ReactionEntry): Reaction['pilots'] {
  const bounds = entry.values.AIT_EXCLUSION_ZONE;
  return Array.from({ length: Math.max(0, ...bounds.map((row) => row.length)) }, (_, zone) => {
    const given = Array.from({ length: 6 }, (__, side) => bounds[side]?.[zone]);
    if (given.includes(undefined)) entry.error('AIT_EXCLUSION_ZONE', `zone ${zone + 1} needs six numbers`, 'Give it as you would XB.');
    return { box: boxOf(given.map((bound) => bound ?? 0)) };
  });
}

interface Settings {
  readonly mode: FlowSettings['mode'];
  readonly ramps: Ramps;
}

function defineReaction(step: Stoichiometry, tracked: readonly TrackedSpecies[], { mode, ramps }: Settings): Reaction {
  const { entry, suffix = '', fuel, air, airPerFuel, yields, heatOfCombustion, completeHeat, priority, kinetics } = step;
  const { values } = entry;
  const name = values.FUEL ?? tracked[step.firstFuel ?? fuel].id;
  const flame = flameData(name);
  return {
    id: (values.ID ?? name) + suffix,
    origin: entry.origin,
    ...{ fuel, air, airPerFuel, yields, heatOfCombustion, kinetics },
    completeHeat: values.HOC_COMPLETE === undefined || suffix ? (completeHeat ?? heatOfCombustion) : values.HOC_COMPLETE * KILO,
    priority: priority ?? values.PRIORITY,
    radiativeFraction: values.RADIATIVE_FRACTION ?? (mode === 'DNS' ? 0 : flame.radiativeFraction),
    radiativeFractionRamp: timeRamp(entry, 'RAMP_CHI_R', values.RAMP_CHI_R, ramps) ?? CONSTANT_RAMP,
    lowerOxygenLimit: values.LOWER_OXYGEN_LIMIT ?? flame.oxygenLimit,
    criticalFlameTemperature: kelvin(values.CRITICAL_FLAME_TEMPERATURE ?? flame.criticalTemperature),
    autoIgnitionTemperature: kelvin(values.AUTO_IGNITION_TEMPERATURE),
    pilots: readPilots(entry),
  };
}

export function defineCombustion(
  steps: readonly Stoichiometry[],
  options: EntryOf<typeof COMB>,
  tracked: readonly TrackedSpecies[],
  settings: Settings,
): Combustion {
  const { SUPPRESSION, EXTINCTION_MODEL, FIXED_MIX_TIME } = options.values;
  if (options.written.TAU_CHEM > options.written.TAU_FLAME) options.error('TAU_CHEM', 'TAU_CHEM must not exceed TAU_FLAME');
  const byOxygen = EXTINCTION_MODEL ? EXTINCTION_MODEL === 'EXTINCTION 1' : settings.mode === 'VLES';
  const defined = steps.map((step) => defineReaction(step, tracked, settings));
  // Without suppression fuel burns wherever it meets air, however cold.
  const reactions = SUPPRESSION ? defined : defined.map((reaction) => ({ ...reaction, autoIgnitionTemperature: 0 }));
  const isKinetic = reactions.some(({ kinetics }) => kinetics);
  if (isKinetic && SUPPRESSION) {
    options.warnOfIdle(['SUPPRESSION', 'EXTINCTION_MODEL'], 'on finite-rate chemistry');
  }
  return {
    reactions,
    fuelHeats: tracked.map((_, species) => Math.max(0, reactions.find(({ fuel }) => fuel === species)?.completeHeat ?? 0)),
    leastTemperature: kelvin(options.values.FINITE_RATE_MIN_TEMP),
    leastFraction: options.values.ZZ_MIN_GLOBAL,
    tolerance: options.values.RICHARDSON_ERROR_TOLERANCE,
    extinction: !SUPPRESSION || isKinetic ? 'none' : byOxygen ? 'oxygen' : 'flameTemperature',
    freeBurnTemperature: kelvin(options.values.FREE_BURN_TEMPERATURE),
    shortestMixingTime: FIXED_MIX_TIME ?? options.values.TAU_CHEM,
    longestMixingTime: FIXED_MIX_TIME ?? options.values.TAU_FLAME,
    initialUnmixedFraction: options.values.INITIAL_UNMIXED_FRACTION,
  };
}
