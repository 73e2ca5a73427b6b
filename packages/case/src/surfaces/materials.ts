import { MATL } from '../groups/surfaces.ts';
import type { Material, Table } from '../model/index.ts';
import { integralOf } from '../ramps.ts';
import type { Input, Ramps } from '../reading/index.ts';
import { KILO, kelvin } from '../units.ts';
import { balanceEnthalpies, type Draft } from './enthalpies.ts';
import { type MaterialEntry, readReactions } from './solid-reactions.ts';
import type { SurfaceSettings } from './surface-entry.ts';

/** By ID; undefined for one that was refused. */
export type Materials = ReadonlyMap<string, Material | undefined>;

export function readMaterials(input: Input, settings: SurfaceSettings): Materials {
  const drafts = new Map<string, Draft | undefined>();
  const ids = input.ids('MATL');
  for (const entry of input.all(MATL)) {
    const { ID: id, DENSITY: density, REFERENCE_ENTHALPY, REFERENCE_ENTHALPY_TEMPERATURE, HEAT_OF_COMBUSTION } = entry.values;
    if (drafts.has(id)) entry.error('ID', `&MATL '${id}' is already defined`, 'Remove or rename one of them.');
    if (density === undefined && entry.sound) entry.error(undefined, `&MATL '${id}' needs DENSITY`);
    const conductivity = readProperty(entry, 'CONDUCTIVITY', 1, settings.ramps);
    const specificHeat = readProperty(entry, 'SPECIFIC_HEAT', KILO, settings.ramps);
    const { reactions, liquid } = readReactions(entry, ids, settings);
    checkKinetics(entry);
    drafts.set(id, undefined);
    if (!density || !conductivity || !specificHeat) continue;
    const heat = HEAT_OF_COMBUSTION[0]?.[0] ?? 0;
    drafts.set(id, {
      ...{ id, density, conductivity, specificHeat, reactions, liquid },
      enthalpyOffset:
        REFERENCE_ENTHALPY === undefined ? 0 : REFERENCE_ENTHALPY * KILO - integralOf(specificHeat, kelvin(REFERENCE_ENTHALPY_TEMPERATURE)),
      melt: readMelt(entry, reactions.length, input),
      emissivity: entry.values.EMISSIVITY,
      absorption: entry.values.ABSORPTION_COEFFICIENT,
      shrinks: entry.values.ALLOW_SHRINKING,
      swells: entry.values.ALLOW_SWELLING,
      heatOfCombustion: heat > 0 ? heat * KILO : undefined,
    });
  }
  return balanceEnthalpies(drafts, settings.gases);
}

/** As in FDS, a heat of reaction says that the material is to react. */
function checkKinetics(entry: MaterialEntry): void {
  const { HEAT_OF_REACTION, N_REACTIONS, ID } = entry.written;
  const hasRate = entry.given('A', 'E', 'REFERENCE_TEMPERATURE', 'BOILING_TEMPERATURE').length > 0;
  if (!entry.sound || hasRate || N_REACTIONS || !HEAT_OF_REACTION.some(Boolean)) return;
  const hint = 'Give REFERENCE_TEMPERATURE, or A and E; or BOILING_TEMPERATURE for a liquid.';
  entry.error('HEAT_OF_REACTION', `'${ID}' has a HEAT_OF_REACTION but no rate, so it could never react`, hint);
}

function readMelt(entry: MaterialEntry, reactions: number, input: Input): Material['melt'] {
  const { PART_ID: kind, NU_PART: share } = entry.values;
  if (!share) return undefined;
  if (kind === undefined) return entry.error('NU_PART', 'NU_PART has no PART_ID', 'Name the particles.');
  if (reactions !== 1) return entry.error('NU_PART', 'only a material with one reaction can turn into particles');
  return entry.lookUp('PART_ID', kind, 'PART', input.ids('PART')) === undefined ? undefined : { kind, share };
}

function readProperty(entry: MaterialEntry, name: 'CONDUCTIVITY' | 'SPECIFIC_HEAT', scale: number, ramps: Ramps): Table | undefined {
  const rampName = `${name}_RAMP` as const;
  const { [name]: constant, [rampName]: id } = entry.values;
  if (id === undefined) {
    if (constant !== undefined) return { arguments: [kelvin(0)], values: [constant * scale] };
    return entry.sound ? entry.error(undefined, `&MATL '${entry.values.ID}' needs ${name} or ${rampName}`) : undefined;
  }
  if (constant !== undefined) entry.warning(name, `${name} has no effect where ${rampName} is given`);
  const table = ramps.table(entry, rampName, id);
  if (table?.values.some((value) => value <= 0)) return entry.error(rampName, `the values of ${rampName} must be above 0`);
  return table && { arguments: table.arguments.map((celsius) => kelvin(celsius)), values: table.values.map((value) => value * scale) };
}
