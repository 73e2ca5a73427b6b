import { type EntryOf, type Input, KILO } from '@firemesh/case/reading';
import { constant, valueAt } from '../curves.ts';
import { balanceReaction, CARBON_DIOXIDE, molarMass, SPECIES, WATER } from '../model/species.ts';
import type { Curve, Fire, Fuel } from '../scenario.ts';
import { type Context, find, placeIn, readTrigger, refuseTwins } from './common.ts';
import { CHEM, FIRE, TABL } from './groups.ts';

type Chemistry = EntryOf<typeof CHEM>;

/** By label. */
function readTable(input: Input, chemistry: Chemistry): Record<string, Curve | undefined> {
  const id = chemistry.values.TABLE_ID ?? chemistry.values.ID;
  const entries = input.all(TABL).filter(({ values }) => values.ID === id);
  const [heading, rows] = [entries.find((entry) => entry.has('LABELS')), entries.filter((entry) => entry.has('DATA'))];
  if (entries.some(({ sound }) => !sound)) return {};
  if (rows.length === 0) return (chemistry.has('HRR') ? undefined : chemistry.error('ID', `no &TABL with the ID '${id}' has DATA`)) ?? {};
  const labels = heading?.values.LABELS ?? [];
  if (!labels.includes('TIME')) return (heading ?? rows[0]).error('LABELS', "the table needs LABELS, with 'TIME' among them") ?? {};
  const column = (index: number): number[] => rows.map(({ values }) => values.DATA[index] ?? 0);
  const times = column(labels.indexOf('TIME'));
  rows.forEach((row, index) => {
    if (row.values.DATA.length !== labels.length) row.error('DATA', `this row needs ${labels.length} values, one for each label`);
    else if (times[index] < times[index - 1]) row.error('DATA', 'the time of this row is before that of the last');
  });
  if (labels.includes('HCL_YIELD') && !chemistry.values.CHLORINE && column(labels.indexOf('HCL_YIELD')).some(Boolean))
    heading!.warning(
      'LABELS',
      "as in CFAST, 'HCL_YIELD' has no effect, and this fuel gives no hydrogen chloride",
      'Give CHLORINE on the &CHEM.',
    );
  return Object.fromEntries(labels.map((label = 'HCL_YIELD', index) => [label, { times, values: column(index) }]));
}

function readFuel(entry: Chemistry, history: Fire['history']): Fuel {
  const { CARBON, HYDROGEN, OXYGEN, NITROGEN, CHLORINE, HEAT_OF_COMBUSTION, RADIATIVE_FRACTION, FLAMING_TRANSITION_TIME, HEAT_ONLY } =
    entry.values;
  const fuel = {
    atoms: { carbon: CARBON, hydrogen: HYDROGEN, oxygen: OXYGEN, nitrogen: NITROGEN, chlorine: CHLORINE },
    ...{ heatOfCombustion: KILO * HEAT_OF_COMBUSTION, radiativeFraction: RADIATIVE_FRACTION },
    ...{ flamingTime: FLAMING_TRANSITION_TIME, heatOnly: HEAT_ONLY },
  };
  if (HEAT_ONLY || !entry.sound) return fuel;
  if (!(molarMass(fuel) > 0))
    return entry.error(undefined, 'the fuel has no atoms', 'Give CARBON, HYDROGEN and the rest of its formula.') ?? fuel;
  const yields = new Float64Array(SPECIES);
  for (const time of history.heatRelease.times) {
    balanceReaction(
      fuel,
      valueAt(history.monoxideYield, time),
      valueAt(history.sootYield, time),
      valueAt(history.cyanideYield, time),
      yields,
    );
    if (Math.min(yields[CARBON_DIOXIDE], yields[WATER]) < -1e-3)
      entry.error(undefined, 'the yields need more carbon or hydrogen than the fuel has');
  }
  return fuel;
}

export function readFires(input: Input, context: Context): Fire[] {
  const chemistries = input.all(CHEM).map((entry) => ({ id: entry.values.ID, entry }));
  const known = { items: chemistries, declared: input.ids('CHEM'), group: 'CHEM' };
  refuseTwins(input.all(CHEM));
  return input.all(FIRE).flatMap((entry): Fire | [] => {
    const { ID, COMP_ID, FIRE_ID, IGNITION_CRITERION, SETPOINT, PLUME, HRR_FACTOR } = entry.values;
    const [room, chemistry] = [
      find(entry, 'COMP_ID', COMP_ID, context.rooms),
      chemistries[find(entry, 'FIRE_ID', FIRE_ID, known) ?? -1]?.entry,
    ];
    if (room === undefined || !chemistry) return [];
    const [table, plan] = [readTable(input, chemistry), context.rooms.items[room]];
    const curve = (label: 'HRR' | 'AREA' | `${'CO' | 'SOOT' | 'HCN' | 'TRACE'}_YIELD`): Curve =>
      table[label] ?? constant(chemistry.values[label]);
    const history = {
      heatRelease: { times: curve('HRR').times, values: curve('HRR').values.map((value) => KILO * HRR_FACTOR * value) },
      ...{ height: table.HEIGHT ?? constant(0), area: curve('AREA'), monoxideYield: curve('CO_YIELD'), sootYield: curve('SOOT_YIELD') },
      ...{ cyanideYield: curve('HCN_YIELD'), traceYield: curve('TRACE_YIELD') },
    };
    if (history.height.values.some((height) => height > plan.size[2]))
      entry.error('FIRE_ID', `the base of the fire is above the ceiling of '${plan.id}'`);
    if (IGNITION_CRITERION === 'TIME') entry.warnOfIdle(['DEVC_ID'], "without IGNITION_CRITERION='TEMPERATURE' or 'FLUX'");
    const isTimed = IGNITION_CRITERION === 'TIME' || (entry.has('SETPOINT') && SETPOINT <= 0);
    const ignition = isTimed ? Math.max(SETPOINT, 0) : (readTrigger(entry, IGNITION_CRITERION, context) ?? 0);
    return { id: ID, room, location: placeIn(entry, plan, 0), fuel: readFuel(chemistry, history), history, ignition, plume: PLUME };
  });
}
