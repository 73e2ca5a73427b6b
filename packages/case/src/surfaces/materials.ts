import { MATL } from '../groups/surfaces.ts';
import type { Table } from '../model/index.ts';
import type { EntryOf, Input, Ramps } from '../reading/index.ts';
import { KILO, kelvin } from '../units.ts';

export interface Material {
  /** kg/m3 */
  readonly density: number;
  /** W/(m K) and J/(kg K) against K. */
  readonly conductivity: Table;
  readonly specificHeat: Table;
  readonly emissivity: number;
}

/** By ID; undefined for one that was refused. */
export type Materials = ReadonlyMap<string, Material | undefined>;

export function readMaterials(input: Input, ramps: Ramps): Materials {
  const materials = new Map<string, Material | undefined>();
  for (const entry of input.all(MATL)) {
    const { ID, DENSITY: density, EMISSIVITY: emissivity } = entry.values;
    if (materials.has(ID)) entry.error('ID', `&MATL '${ID}' is already defined`, 'Remove or rename one of them.');
    if (density === undefined && entry.sound) entry.error(undefined, `&MATL '${ID}' needs DENSITY`);
    const conductivity = readProperty(entry, 'CONDUCTIVITY', 1, ramps);
    const specificHeat = readProperty(entry, 'SPECIFIC_HEAT', KILO, ramps);
    materials.set(ID, density && conductivity && specificHeat ? { density, conductivity, specificHeat, emissivity } : undefined);
  }
  return materials;
}

function readProperty(entry: EntryOf<typeof MATL>, name: 'CONDUCTIVITY' | 'SPECIFIC_HEAT', scale: number, ramps: Ramps): Table | undefined {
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
