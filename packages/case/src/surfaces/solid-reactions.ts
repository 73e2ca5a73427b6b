// The reactions of a MATL (FDS User's Guide, "Complex Pyrolysis Models").
import { findTracked } from '../gases/named-shares.ts';
import type { MATL } from '../groups/surfaces.ts';
import { GAS_CONSTANT, type Liquid, type SolidReaction } from '../model/index.ts';
import type { EntryOf } from '../reading/index.ts';
import { KILO, kelvin } from '../units.ts';
import type { SurfaceSettings } from './surface-entry.ts';

export type MaterialEntry = EntryOf<typeof MATL>;

/** A reaction whose heat is known at one temperature (K). With `adjusts`, it follows the specific heats from there. */
export interface DraftReaction extends Omit<SolidReaction, 'heat'> {
  readonly heat: number;
  readonly referenceTemperature: number;
  readonly adjusts: boolean;
}

/** C: FDS's default, which stands for never. */
const NEVER_BOILS = 5000;
const MINUTE = 60;

type Products = Pick<DraftReaction, 'residues' | 'gases' | 'trueGases' | 'gasShare'>;

function readProducts(entry: MaterialEntry, reaction: number, materials: readonly string[], settings: SurfaceSettings): Products {
  const { values } = entry;
  const pairs = (ids: 'MATL_ID' | 'SPEC_ID', shares: 'NU_MATL' | 'NU_SPEC') =>
    values[shares].flatMap((row, place) => {
      const share = row[reaction];
      const id = values[ids][place]?.[reaction];
      if (share && id === undefined) entry.error(shares, `${shares}(${place + 1},${reaction + 1}) has no ${ids}`, 'Name the product.');
      return share && id !== undefined ? { id, share, place } : [];
    });
  const residues = pairs('MATL_ID', 'NU_MATL').filter(({ id }) => entry.lookUp('MATL_ID', id, 'MATL', materials) !== undefined);
  const [gases, trueGases] = [0, 1].map(() => settings.gases.tracked.map(() => 0));
  for (const { id, share, place } of pairs('SPEC_ID', 'NU_SPEC')) {
    const species = findTracked(entry, id, settings.gases);
    if (species === undefined) continue;
    const own = values.HEAT_OF_COMBUSTION[place]?.[reaction] ?? 0;
    const ofGas = settings.combustion?.fuelHeats[species] ?? 0;
    trueGases[species] += share;
    gases[species] += own > 0 && ofGas > 0 ? (share * own * KILO) / ofGas : share;
  }
  const gasShare = trueGases.reduce((sum, share) => sum + share);
  const total = residues.reduce((sum, { share }) => sum + share, gasShare + values.NU_PART);
  if (total > 1.001)
    entry.error(undefined, `the yields of reaction ${reaction + 1} add up to ${total.toPrecision(4)}, which is more than 1`);
  else if (total < 0.999 && entry.sound) {
    entry.warning(undefined, `the yields of reaction ${reaction + 1} add up to ${total.toPrecision(3)}, so the rest of its mass vanishes`);
  }
  return { residues: residues.map(({ id, share }) => ({ id, share })), gases, trueGases, gasShare: gasShare + values.NU_PART };
}

/** K. A heat that is known nowhere in particular is taken to hold at room temperature. */
const LOWEST_PEAK = kelvin(20);
const HIGHEST_PEAK = 3000;
const PEAK_STEP = 0.05;

/** K: where a reaction by itself is fastest as its material is heated at a rate (K/s), with d(rho)/dt = -A rho^n T^m exp(-E/(R T)). */
function peakTemperature({ values }: MaterialEntry, reaction: number, factor: number, activation: number, heatingRate: number): number {
  const order = values.N_S[reaction] ?? 1;
  const exponent = values.N_T[reaction] ?? 0;
  const first = values.DENSITY ?? 1;
  const densityAfter = (exposure: number): number =>
    order === 1 ? first * Math.exp(-exposure) : Math.max(first ** (1 - order) - (1 - order) * exposure, 0) ** (1 / (1 - order));
  let peak = { temperature: LOWEST_PEAK, rate: 0 };
  let exposure = 0;
  for (let temperature = PEAK_STEP; temperature < HIGHEST_PEAK; temperature += PEAK_STEP) {
    const constant = factor * temperature ** exponent * Math.exp(-activation / temperature);
    exposure += (constant * PEAK_STEP) / heatingRate;
    const density = densityAfter(exposure);
    if (density < 1e-6 * first) break;
    if (constant * density ** order > peak.rate) peak = { temperature, rate: constant * density ** order };
  }
  return Math.max(peak.temperature, LOWEST_PEAK);
}

type Rate = Pick<DraftReaction, 'factor' | 'activationTemperature' | 'referenceTemperature'>;

/** Beyond this E/(R T) at the peak, the factor A is too large for a number. */
const STEEPEST = 700;

/** The guide multiplies the peak rate of a PYROLYSIS_RANGE by the share that turns to gas. FDS does not, and inputs are fitted to FDS. */
function readRate(entry: MaterialEntry, reaction: number): Rate | undefined {
  const { A, E, REFERENCE_TEMPERATURE, REFERENCE_RATE, PYROLYSIS_RANGE, HEATING_RATE } = entry.values;
  const factor = A[reaction];
  const energy = E[reaction];
  const peak = kelvin(REFERENCE_TEMPERATURE[reaction]);
  const heatingRate = (HEATING_RATE[reaction] ?? 5) / MINUTE;
  if (peak === undefined) {
    if (factor === undefined || energy === undefined) {
      return entry.error(entry.given('A', 'E')[0], `reaction ${reaction + 1} needs both A and E, or else REFERENCE_TEMPERATURE`);
    }
    const activationTemperature = (energy * KILO) / GAS_CONSTANT;
    return {
      factor,
      activationTemperature,
      referenceTemperature: peakTemperature(entry, reaction, factor, activationTemperature, heatingRate),
    };
  }
  if (factor !== undefined || energy !== undefined) {
    const message = `as in FDS, A and E of reaction ${reaction + 1} have no effect beside its REFERENCE_TEMPERATURE`;
    entry.warning(entry.given('A', 'E')[0], message, 'Give either A and E, or REFERENCE_TEMPERATURE.');
  }
  const peakRate = Math.E * (REFERENCE_RATE[reaction] || (2 * heatingRate) / (PYROLYSIS_RANGE[reaction] ?? 80));
  const activationTemperature = (peakRate * peak ** 2) / heatingRate;
  if (!(activationTemperature / peak < STEEPEST)) {
    const hint = 'Lower REFERENCE_RATE or widen PYROLYSIS_RANGE, or give A and E.';
    return entry.error('REFERENCE_TEMPERATURE', `reaction ${reaction + 1} is too sudden`, hint);
  }
  return { factor: peakRate * Math.exp(activationTemperature / peak), activationTemperature, referenceTemperature: peak };
}

function readLiquid(entry: MaterialEntry, { trueGases, heat }: DraftReaction, { gases }: SurfaceSettings): Liquid | undefined {
  const vapour = trueGases.findIndex((share) => share > 0);
  if (vapour < 0 || !(heat > 0)) {
    return entry.error('BOILING_TEMPERATURE', 'a liquid needs a vapour and its heat', 'Give SPEC_ID, NU_SPEC and HEAT_OF_REACTION.');
  }
  const { BOILING_TEMPERATURE, MW = gases.tracked[vapour].molarMass } = entry.values;
  return { boilingTemperature: kelvin(BOILING_TEMPERATURE), heatOfVaporization: heat, molarMass: MW, vapour };
}

export function readReactions(
  entry: MaterialEntry,
  materials: readonly string[],
  settings: SurfaceSettings,
): { reactions: DraftReaction[]; liquid?: Liquid } {
  const { values } = entry;
  const boils = values.BOILING_TEMPERATURE < NEVER_BOILS;
  const described = Math.max(values.A.length, values.E.length, values.REFERENCE_TEMPERATURE.length);
  const count = boils ? 1 : values.N_REACTIONS || Math.min(described, 1);
  if (described > (boils ? 0 : count)) {
    const message = boils
      ? 'a liquid only evaporates, so its kinetics have no effect'
      : `N_REACTIONS is ${count}, so later ones have no effect`;
    entry.warning(entry.given('A', 'E', 'REFERENCE_TEMPERATURE')[0], message);
  }
  const evaporation = { factor: 0, activationTemperature: 0, referenceTemperature: kelvin(values.BOILING_TEMPERATURE) };
  const reactions = Array.from({ length: entry.sound ? count : 0 }).flatMap((_, reaction): DraftReaction | [] => {
    const products = readProducts(entry, reaction, materials, settings);
    const rate = boils ? evaporation : readRate(entry, reaction);
    if (!rate) return [];
    const heat = values.HEAT_OF_REACTION[reaction];
    return {
      ...products,
      ...rate,
      order: values.N_S[reaction] ?? 1,
      temperatureExponent: values.N_T[reaction] ?? 0,
      oxygenOrder: values.N_O2[reaction] ?? 0,
      oxygenDepth: values.GAS_DIFFUSION_DEPTH[reaction] ?? 0.001,
      mostRate: values.MAX_REACTION_RATE[reaction],
      heat: (heat ?? 0) * KILO,
      adjusts: values.ADJUST_H && heat !== undefined,
    };
  });
  return { reactions, liquid: boils && reactions.length ? readLiquid(entry, reactions[0], settings) : undefined };
}
