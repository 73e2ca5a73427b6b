import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { PREDEFINED_SPECIES } from '../src/gases/data/index.ts';
import { GROUPS } from '../src/groups/index.ts';
import { describeRange } from '../src/reading/convert.ts';
import { otherNames } from '../src/reading/index.ts';

const PAGE = fileURLToPath(new URL('../../../docs/input.md', import.meta.url));
const MARK = '<!-- The rest is made from the parameter tables by: npx vitest run packages/case/test/reference --update -->';

function spell(value) {
  if (Array.isArray(value)) return value.map(spell).join(', ');
  return typeof value === 'boolean' ? (value ? 'T' : 'F') : typeof value === 'string' ? `'${value}'` : String(value ?? '');
}

function row([name, parameter]) {
  const { shape, type, unit = '', choices, required, defaultRule } = parameter;
  const bounds = shape?.sizes.map((size) => (shape.firstIndex === 1 ? size : `${shape.firstIndex}:${shape.firstIndex + size - 1}`));
  const fallback = required ? 'required' : (defaultRule ?? spell(parameter.default));
  const allowed = choices ? spell(choices) : describeRange(parameter);
  return `| \`${name}${bounds ? `(${bounds})` : ''}\` | ${type} | ${unit} | ${fallback} | ${allowed} |`;
}

function section(group) {
  const others = [
    ['harmless', 'No effect'],
    ['notWritten', 'Not written'],
    ['notBuilt', 'Refused'],
  ].flatMap(([status, title]) => {
    const names = [...otherNames(group)].filter(([, other]) => other.status === status).map(([name]) => name);
    return names.length ? [`${title}: ${names.join(', ')}.`] : [];
  });
  const table = ['| Parameter | Type | Unit | Default | Allowed |', '|---|---|---|---|---|', ...Object.entries(group.parameters).map(row)];
  return [`### &${group.name}`, table.join('\n'), ...others].join('\n\n');
}

test('docs/input.md lists what the tables hold', async () => {
  const [prose] = readFileSync(PAGE, 'utf8').split(MARK);
  const species = `${[...PREDEFINED_SPECIES.keys()].sort().join(', ')}.`;
  const parts = [prose + MARK, '## Predefined species', species, '## Parameters', ...GROUPS.map(section)];
  await expect(`${parts.join('\n\n')}\n`).toMatchFileSnapshot(PAGE);
});
