// Parameters of species and reactions for a model that is not in use.
import { COMB, REAC, SPEC } from '../groups/chemistry.ts';
import { LIQUID } from '../groups/particles.ts';
import { MISC } from '../groups/settings.ts';
import { paired, type Survey } from './survey.ts';

const OF_LIQUIDS = (Object.keys(LIQUID) as (keyof typeof LIQUID)[]).filter((name) => name !== 'MASS_FRACTION_COND_0');
const UNABSORBING = 'where the absorption of the gas is not computed';

const computesAbsorption = ({ model: { radiation }, shows }: Survey): boolean =>
  (radiation.enabled && radiation.absorption === undefined) || shows(/ABSORPTION/);

function checkSpecies(survey: Survey): void {
  const { input, model, shows } = survey;
  const { primitive, tracked, aerosols } = model.gases;
  const liquids = [...(model.particles?.kinds ?? []).map(({ droplet }) => droplet), ...(aerosols?.condensates ?? [])];
  const isLiquid = (own: number): boolean => liquids.some((each) => each && tracked[each.liquid.species].composition[own] > 0);
  for (const entry of input.all(SPEC)) {
    const { ID, SPEC_ID, AEROSOL, N_BINS, BACKGROUND } = entry.written;
    const own = primitive.findIndex(({ id }) => id === ID);
    if (SPEC_ID.length === 0) entry.warnOfIdle(['PRIMITIVE', 'COPY_LUMPED'], 'without SPEC_ID');
    if (!AEROSOL) entry.warnOfIdle(['CONDUCTIVITY_SOLID'], 'without AEROSOL=T');
    if (!AEROSOL && primitive[own]?.absorbsAs !== 'SOOT' && !shows(/AEROSOL/)) entry.warnOfIdle(['DENSITY_SOLID'], 'on a gas');
    if (N_BINS) entry.warnOfIdle(['MEAN_DIAMETER'], 'where N_BINS gives the sizes');
    else entry.warnOfIdle(['MIN_DIAMETER', 'MAX_DIAMETER'], 'without N_BINS');
    if (!isLiquid(own)) entry.warnOfIdle(OF_LIQUIDS, 'on a species that forms neither droplets nor a mist');
    if (!computesAbsorption(survey)) entry.warnOfIdle(['RADCAL_ID'], UNABSORBING);
    if (BACKGROUND && !primitive.some(({ id }) => id === 'LJ AIR')) {
      input.merged(MISC).warnOfIdle(['HUMIDITY', 'Y_O2_INFTY', 'Y_CO2_INFTY'], `where '${ID}' takes the place of air`);
    }
  }
}

function checkReactions(survey: Survey): void {
  const { input, model } = survey;
  if (!model.combustion) return;
  const { reactions, extinction } = model.combustion;
  const byOxygen = "with an EXTINCTION_MODEL other than 'EXTINCTION 1'";
  const unsuppressed = 'where flames do not go out: with SUPPRESSION=F, or finite rates';
  const options = input.merged(COMB);
  if (extinction === 'none') options.warnOfIdle(['EXTINCTION_MODEL', 'FREE_BURN_TEMPERATURE'], unsuppressed);
  if (extinction === 'flameTemperature') options.warnOfIdle(['FREE_BURN_TEMPERATURE'], byOxygen);
  if (!reactions.some(({ kinetics }) => kinetics)) {
    options.warnOfIdle(['FINITE_RATE_MIN_TEMP', 'ZZ_MIN_GLOBAL', 'RICHARDSON_ERROR_TOLERANCE'], 'without a reaction that has A and E');
  }
  for (const [entry, reaction] of paired(input.all(REAC), reactions)) {
    const { SOOT_YIELD, CO_YIELD, HCN_YIELD } = entry.written;
    if (extinction === 'none') entry.warnOfIdle(['LOWER_OXYGEN_LIMIT', 'CRITICAL_FLAME_TEMPERATURE'], unsuppressed);
    if (extinction === 'flameTemperature') entry.warnOfIdle(['LOWER_OXYGEN_LIMIT'], byOxygen);
    if (!options.written.SUPPRESSION) entry.warnOfIdle(['AUTO_IGNITION_TEMPERATURE', 'AIT_EXCLUSION_ZONE'], 'with SUPPRESSION=F');
    else if (reaction.autoIgnitionTemperature <= 0) entry.warnOfIdle(['AIT_EXCLUSION_ZONE'], 'without AUTO_IGNITION_TEMPERATURE');
    if (reaction.radiativeFraction === 0) entry.warnOfIdle(['RAMP_CHI_R'], 'where RADIATIVE_FRACTION, which it multiplies, is 0');
    if (input.records('REAC').length === 1) entry.warnOfIdle(['PRIORITY'], 'without another &REAC');
    if (!entry.has('HEAT_OF_COMBUSTION')) entry.warnOfIdle(['IDEAL'], 'without HEAT_OF_COMBUSTION');
    if (!SOOT_YIELD && !CO_YIELD && !HCN_YIELD) entry.warnOfIdle(['IDEAL'], 'without a yield of soot, CO or HCN');
    if (!computesAbsorption(survey)) entry.warnOfIdle(['FUEL_RADCAL_ID'], UNABSORBING);
  }
}

export function checkChemistry(survey: Survey): void {
  checkSpecies(survey);
  checkReactions(survey);
}
