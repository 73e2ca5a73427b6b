// Sets each parameter of a format's tables in turn, on each record of an input, to find those that neither act nor get a message.
import { writeRecord } from '@firemesh/namelist';

/** Values that differ from the record's own, and that are as likely as may be to be accepted. */
function valuesFor(parameter, own = parameter.default) {
  const { type, choices, shape, min = 0, above = min, max = Infinity, refersTo } = parameter;
  const changed = (old) => {
    if (type === 'logical') return [!old];
    if (choices) return choices.filter((choice) => choice !== old);
    if (type === 'text') return [refersTo === 'MATL' && old !== 'steel' ? 'steel' : 'other'];
    if (type === 'integer') return [(old ?? 0) + 1];
    return [old ? Number((0.9 * old).toPrecision(8)) : Math.min(Math.max(above, 0) + 0.37, max)];
  };
  if (!shape) return changed(own);
  const elements = own === undefined ? Array(shape.kind === 'vector' ? shape.sizes[0] : 1).fill(undefined) : [own].flat();
  const filled = elements.map((old) => old ?? changed(old)[0]);
  const longer = shape.kind === 'list' && own !== undefined ? [[...filled, changed(filled.at(-1))[0]]] : [];
  return [...elements.flatMap((old, index) => changed(old).map((value) => filled.with(index, value))), ...longer];
}

export const textOf = (records) => records.map(([group, fields]) => writeRecord(group, fields)).join('\n');

/** `records` are [group, fields]. Gives each change of one parameter on one of them, with the records that it makes. */
export const changesOf = (groups, records) =>
  records.flatMap(([group, fields], index) =>
    Object.entries(groups.find(({ name }) => name === group).parameters).flatMap(([name, parameter]) =>
      valuesFor(parameter, fields[name]).map((value) => ({
        ...{ index, group, name, value },
        changed: records.with(index, [group, { ...fields, [name]: value }]),
      })),
    ),
  );

/** `load` gives what a text comes to, and its messages. Also gives the groups that were never tried. */
export function findSilent(groups, records, load) {
  const outcomeOf = (given) => JSON.stringify(load(textOf(given)));
  const plain = outcomeOf(records);
  const silent = changesOf(groups, records)
    .filter(({ changed }) => outcomeOf(changed) === plain)
    .map(({ index, group, name, value }) => `line ${index + 1}: &${group} ${name}=${value}`);
  const untried = groups.map(({ name }) => name).filter((name) => !records.some(([group]) => group === name));
  return { messages: JSON.parse(plain).messages, silent, untried };
}
