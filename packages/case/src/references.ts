// Checks that every ID which the input refers to exists. The readers check those that they come to; this finds the rest.
import { PREDEFINED_SPECIES } from './gases/data/index.ts';
import { GROUPS } from './groups/index.ts';
import type { Case } from './model/index.ts';
import { didYouMean, type Entry, type Input, MOST_SUGGESTIONS } from './reading/index.ts';

const idsOf = (things: readonly { readonly id?: string }[] = []): string[] => things.flatMap(({ id }) => id ?? []);

/** The IDs that a reference may name beside those that the records of its group give: built-in ones, and those of copies. */
function impliedIds(kind: string, model: Case, input: Input): string[] {
  switch (kind) {
    case 'SURF':
      return [...idsOf(model.surfaces), 'PERIODIC FLOW ONLY'];
    case 'SPEC':
      return [...idsOf(model.gases.primitive), ...idsOf(model.gases.tracked), ...PREDEFINED_SPECIES.keys()];
    case 'REAC':
      return idsOf(model.combustion?.reactions);
    case 'OBST':
      return idsOf(model.obstructions);
    case 'VENT':
      return [...idsOf(model.vents), 'AMBIENT'];
    case 'ZONE':
      return [...model.zones.declared.map((_, zone) => `ZONE_${zone + 1}`), 'AMBIENT'];
    case 'DEVC':
      return idsOf(model.instruments.devices);
    case 'DEVC or &CTRL':
      return [...idsOf(model.instruments.devices), ...input.ids('CTRL'), 'CONSTANT'];
    case 'INIT':
      return [...(model.particles?.sources ?? []).flatMap((source) => (source.type === 'cloud' && source.id) || []), ...input.ids('DEVC')];
    case 'HVAC duct':
      return idsOf(model.ventilation?.ducts);
    case 'HVAC node':
      return idsOf(model.ventilation?.nodes);
    default:
      return [];
  }
}

/** A missing record is an error where the parameter is in use. Otherwise the run is the same without it. */
function tell(entry: Entry, name: string, kind: string, id: string, hint: string | undefined): void {
  const message = `${name} '${id}' is not the ID of any &${kind}`;
  if (kind.startsWith('TRN')) entry.warning(name, `${message}, so the mesh stays uniform`, hint);
  else entry[entry.isDoubted(name) ? 'warning' : 'error'](name, message, hint ?? `Add a &${kind} with this ID.`);
}

/** For an input that has given no error, once its idle parameters have had their warnings. */
export function checkReferences(input: Input, model: Case): void {
  const known = new Map<string, ReadonlySet<string>>();
  const idsOfKind = (kind: string): ReadonlySet<string> => {
    if (!known.has(kind)) known.set(kind, new Set([...input.ids(kind.split(' ')[0]), ...impliedIds(kind, model, input)]));
    return known.get(kind)!;
  };
  let told = 0;
  for (const group of GROUPS.filter(({ name }) => input.records(name).length > 0)) {
    const references = Object.entries(group.parameters).flatMap(([name, { refersTo: kind }]) => (kind ? { name, kind } : []));
    for (const entry of input.entries(group.name)) {
      for (const { name, kind } of references.filter((each) => entry.has(each.name))) {
        for (const id of [entry.written[name]].flat(2) as (string | undefined)[]) {
          if (!id || idsOfKind(kind).has(id)) continue;
          tell(entry, name, kind, id, told++ < MOST_SUGGESTIONS ? didYouMean(id, idsOfKind(kind)) : undefined);
        }
      }
    }
  }
}
