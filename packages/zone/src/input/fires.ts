import { type EntryOf, type Input, KILO } from '@firemesh/case/reading';
import { constant, valueAt } from '../curves.ts';
import { balanceReaction, CARBON_DIOXIDE, CYANIDE, molarMass, SPECIES, WATER } from '../model/species.ts';
import type { Curve, Fire, Fuel } from '../scenario.ts';
import { type Context, find, placeIn, readTrigger, refuseTwins } from './common.ts';
import { CHEM, FIRE } from './groups.ts';
import { checkStrayTables, type Columns, readTable } from './tables.ts';

type Chemistry = EntryOf<typeof CHEM>;

const YIELDS = ['CO_YIELD', 'SOOT_YIELD', 'HCN_YIELD', 'TRACE_YIELD'] as const;

/** Its heat of combustion only has to be other than zero. */
const HEAT_ALONE = {
  atoms: { carbon: 0, hydrogen: 0, oxygen: 0, nitrogen: 0, chlorine: 0 },
  heatOfCombustion: 5e7,
  flamingTime: 0,
  heatOnly: true,
};

function readHistory(entry: Chemistry, table: Columns, factor: number): Fire['history'] {
  const curve = (label: 'HRR' | 'AREA' | (typeof YIELDS)[number]): Curve => {
    if (table[label]) entry.warnOfIdle([label], 'where the &TABL has a column of it', 'Change the table, or take the column out of it.');
    return table[label] ?? constant(entry.values[label]);
  };
  const { HEAT_ONLY } = entry.values;
  if (HEAT_ONLY) entry.warnOfIdle(YIELDS, 'with HEAT_ONLY=T');
  const [monoxideYield, sootYield, cyanideYield, traceYield] = YIELDS.map((label) => (HEAT_ONLY ? constant(0) : curve(label)));
  const { times, values } = curve('HRR');
  if (!values.some(Boolean)) entry.warning(undefined, 'this fire releases no heat at any time');
  if (HEAT_ONLY && YIELDS.some((label) => table[label]?.values.some(Boolean)))
    entry.warning('HEAT_ONLY', "the table's yields have no effect with HEAT_ONLY=T");
  const heatRelease = { times, values: values.map((value) => KILO * factor * value) };
  return { heatRelease, height: table.HEIGHT ?? constant(0), area: curve('AREA'), monoxideYield, sootYield, cyanideYield, traceYield };
}

function checkYields(entry: Chemistry, fuel: Fuel, { monoxideYield, sootYield, cyanideYield }: Fire['history']): void {
  if (!(molarMass(fuel) > 0)) return entry.error(undefined, 'the fuel has no atoms', 'Give CARBON, HYDROGEN and the rest of its formula.');
  const yields = new Float64Array(SPECIES);
  for (const time of new Set([monoxideYield, sootYield, cyanideYield].flatMap(({ times }) => times))) {
    const cyanide = valueAt(cyanideYield, time);
    balanceReaction(fuel, valueAt(monoxideYield, time), valueAt(sootYield, time), cyanide, yields);
    if (Math.min(yields[CARBON_DIOXIDE], yields[WATER]) < -1e-3)
      entry.error(undefined, 'the yields need more carbon or hydrogen than the fuel has');
    if (yields[CYANIDE] < 0.99 * cyanide) {
      const message = `the fuel's nitrogen limits HCN_YIELD to ${Number(yields[CYANIDE].toPrecision(3))}`;
      entry.warning('HCN_YIELD', message, 'Give more NITROGEN.');
    }
  }
}

function readFuel(entry: Chemistry, history: Fire['history']): Fuel {
  const radiativeFraction = entry.values.RADIATIVE_FRACTION;
  if (entry.values.HEAT_ONLY) return { ...HEAT_ALONE, radiativeFraction };
  const { CARBON, HYDROGEN, OXYGEN, NITROGEN, CHLORINE, HEAT_OF_COMBUSTION, FLAMING_TRANSITION_TIME } = entry.values;
  const fuel = {
    atoms: { carbon: CARBON, hydrogen: HYDROGEN, oxygen: OXYGEN, nitrogen: NITROGEN, chlorine: CHLORINE },
    heatOfCombustion: KILO * HEAT_OF_COMBUSTION,
    radiativeFraction,
    flamingTime: FLAMING_TRANSITION_TIME,
    heatOnly: false,
  };
  if (entry.sound) checkYields(entry, fuel, history);
  return fuel;
}

function readIgnition(entry: EntryOf<typeof FIRE>, context: Context): Fire['ignition'] {
  const { IGNITION_CRITERION, SETPOINT } = entry.values;
  if (IGNITION_CRITERION === 'TIME') entry.warnOfIdle(['DEVC_ID'], "without IGNITION_CRITERION='TEMPERATURE' or 'FLUX'");
  else if (!entry.has('SETPOINT') || SETPOINT > 0) return readTrigger(entry, IGNITION_CRITERION, context) ?? 0;
  else entry.warnOfIdle(['IGNITION_CRITERION'], 'without a SETPOINT above 0, so the fire burns from the start');
  return Math.max(SETPOINT, 0);
}

export function readFires(input: Input, context: Context): Fire[] {
  const chemistries = input.all(CHEM).map((entry) => ({ id: entry.values.ID, entry }));
  const known = { items: chemistries, declared: input.ids('CHEM'), group: 'CHEM' };
  refuseTwins(input.all(CHEM));
  const used = input.all(CHEM).filter(({ values }) => input.all(FIRE).some(({ written }) => written.FIRE_ID === values.ID));
  for (const entry of input.all(CHEM)) {
    entry.warnOfIdle(['COMP_ID'], 'on a &CHEM', 'The &FIRE places the fire.');
    if (used.includes(entry)) continue;
    entry.warning('ID', `the fuel '${entry.values.ID}' has no effect: no &FIRE names it`);
    entry.setAside();
  }
  checkStrayTables(input, used);
  return input.all(FIRE).flatMap((entry): Fire | [] => {
    const { ID, COMP_ID, FIRE_ID, PLUME, HRR_FACTOR } = entry.values;
    const room = find(entry, 'COMP_ID', COMP_ID, context.rooms);
    const chemistry = chemistries[find(entry, 'FIRE_ID', FIRE_ID, known) ?? -1]?.entry;
    const ignition = readIgnition(entry, context);
    const table = chemistry && readTable(input, chemistry);
    if (room === undefined) return [];
    const plan = context.rooms.items[room];
    const location = placeIn(entry, plan, 0);
    if (!table) return [];
    const history = readHistory(chemistry, table, HRR_FACTOR);
    if (history.height.values.some((height) => height > plan.size[2]))
      entry.error('FIRE_ID', `the base of the fire is above the ceiling of '${plan.id}'`);
    return { id: ID, room, location, fuel: readFuel(chemistry, history), history, ignition, plume: PLUME };
  });
}
