// Reactions in the gas, each with a source of its fuel.
import type { Values } from '../input.ts';
import { FLOOR } from '../places.ts';
import type { Feature, Site } from '../site.ts';

const FUELS = ['METHANE', 'PROPANE', 'ETHANOL', 'N-HEPTANE', 'PROPYLENE', 'METHANOL', 'TOLUENE', 'ACETONE'];

/** kJ/kg: about that of a hydrocarbon. */
const TYPICAL_HEAT = 45_000;

function feed(site: Site, SPEC_ID: string): void {
  const patch = site.places.patch(FLOOR);
  site.cover(patch, { SPEC_ID, MASS_FLUX: Number((site.heat(patch) / TYPICAL_HEAT).toPrecision(3)), TAU_MF: 0.1 });
  site.measureOver('given', patch, 'MASS FLUX', { SPEC_ID });
}

function burn(site: Site, reaction: Values, products: readonly string[]): void {
  site.add('REAC', reaction);
  const patch = site.places.patch(FLOOR);
  site.cover(patch, { HRRPUA: site.heat(patch), TAU_Q: 0.1 });
  site.measureOver('given', patch, 'BURNING RATE');
  for (const product of products) site.weigh(product);
}

export const CHEMISTRY: readonly Feature[] = [
  {
    name: 'known fuel',
    slot: 'chemistry',
    drives: true,
    build(site) {
      const { dice } = site;
      const yields = { SOOT_YIELD: dice.between(0.01, 0.1), CO_YIELD: dice.between(0.005, 0.06) };
      const heat = dice.pick([{}, { HEAT_OF_COMBUSTION: dice.between(18_000, 40_000), ...dice.some({ IDEAL: true }) }, { EPUMO2: 12_000 }]);
      const radiation = {
        ...dice.some({ RADIATIVE_FRACTION: dice.between(0, 0.5) }),
        RAMP_CHI_R: dice.chance(0.2) ? site.history() : undefined,
      };
      burn(site, { FUEL: dice.pick(FUELS), ...yields, ...heat, ...radiation }, ['SOOT', 'CARBON MONOXIDE', 'OXYGEN']);
    },
  },
  {
    name: 'own fuel',
    slot: 'chemistry',
    drives: true,
    build(site) {
      const { dice } = site;
      const formula = dice.pick([{ C: 6.3, H: 7.1, O: 2.1, N: 1 }, { FORMULA: 'C3.4H6.2O2.5N0.4' }]);
      const yields = { SOOT_YIELD: dice.between(0.01, 0.1), HCN_YIELD: dice.between(0.002, 0.02), ...dice.some({ CO_YIELD: 0.03 }) };
      const rest = dice.some({ HEAT_OF_COMBUSTION: dice.between(15_000, 25_000), FUEL_RADCAL_ID: 'MMA' }, 0.6);
      burn(site, { FUEL: 'FOAM', ...formula, ...yields, ...rest }, ['HYDROGEN CYANIDE', 'CARBON DIOXIDE', 'WATER VAPOR']);
    },
  },
  {
    name: 'two steps',
    slot: 'chemistry',
    drives: true,
    build(site) {
      const shares = site.dice.some(
        { FUEL_C_TO_CO_FRACTION: site.dice.between(0.4, 0.9), FUEL_H_TO_H2_FRACTION: 0.2, HOC_COMPLETE: 45_000 },
        0.5,
      );
      burn(site, { FUEL: 'PROPANE', N_SIMPLE_CHEMISTRY_REACTIONS: 2, SOOT_YIELD: 0.02, CO_YIELD: 0.01, ...shares }, ['CARBON DIOXIDE']);
    },
  },
  {
    name: 'two fuels',
    slot: 'chemistry',
    drives: true,
    build(site) {
      for (const FUEL of site.dice.shuffle(FUELS).slice(0, 2)) {
        const REAC_ID = site.define('REAC', { FUEL, SOOT_YIELD: site.dice.between(0.01, 0.05) });
        feed(site, FUEL);
        site.measureAll('bulk', 'HRRPUV REAC', 'VOLUME INTEGRAL', { REAC_ID });
      }
    },
  },
  {
    name: 'stated reaction',
    slot: 'chemistry',
    drives: true,
    build(site) {
      const { dice } = site;
      const species = ['METHANE', 'OXYGEN', 'CARBON DIOXIDE', 'WATER VAPOR'];
      site.share('SPEC', { ID: 'NITROGEN', BACKGROUND: true });
      for (const ID of species) site.share('SPEC', { ID, MASS_FRACTION_0: ID === 'OXYGEN' ? 0.23 : undefined });
      const equation = dice.pick([
        { SPEC_ID_NU: species, NU: [-1, -2, 1, 2] },
        { EQUATION: 'METHANE+2*OXYGEN=CARBON DIOXIDE+2*WATER VAPOR' },
      ]);
      const rate = { A: dice.between(1e5, 1e6), E: 0, SPEC_ID_N_S: species.slice(0, 2), N_S: [1, 1], ...dice.some({ N_T: 0.1 }) };
      site.add('REAC', { FUEL: 'METHANE', ...equation, ...dice.some({ HEAT_OF_COMBUSTION: 48_000 }), ...(dice.chance(0.5) && rate) });
      feed(site, 'METHANE');
      site.weigh('CARBON DIOXIDE');
    },
  },
  {
    name: 'extinction',
    slot: 'chemistry',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const limits = dice.some({ LOWER_OXYGEN_LIMIT: dice.between(0.1, 0.16), CRITICAL_FLAME_TEMPERATURE: dice.between(1200, 1500) });
      const pilot = dice.chance(0.4) && {
        AUTO_IGNITION_TEMPERATURE: 400,
        'AIT_EXCLUSION_ZONE(1:6,1)': places.box(places.cells(4, 6)),
        'AIT_EXCLUSION_ZONE_DEVC_ID(1)': dice.chance(0.4) ? site.timer(0.2, 0.4) : undefined,
      };
      burn(site, { FUEL: 'PROPANE', ...limits, ...pilot }, ['OXYGEN']);
      site.add('MISC', dice.some({ Y_O2_INFTY: dice.pick([0.08, 0.2, 0.3]) }, 0.6));
      const mixing = { FIXED_MIX_TIME: 0.1, INITIAL_UNMIXED_FRACTION: dice.pick([0, 0.5]), TAU_CHEM: 0.05, TAU_FLAME: 0.2 };
      const model = { EXTINCTION_MODEL: dice.pick(['EXTINCTION 1', 'EXTINCTION 2']), FREE_BURN_TEMPERATURE: 500, SUPPRESSION: false };
      site.add('COMB', dice.some({ ...mixing, ...model }, 0.25));
    },
  },
];
