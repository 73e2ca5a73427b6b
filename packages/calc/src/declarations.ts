// Writes the type declarations of `calc` in the public package. They stand alone, so none of the tables' own types becomes public.
import { CATALOGUE } from './catalogue.ts';
import { GROWTH_CLASSES } from './physics/fires.ts';
import type { Table } from './table/calculation.ts';
import { FIRE_POINT } from './table/check.ts';
import { type Field, type Fields, isRequired, type Output, type Outputs } from './table/fields.ts';

const comment = (lines: readonly string[]): string[] =>
  lines.length === 1 ? [`/** ${lines[0]} */`] : ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];

const braces = (lines: readonly string[]): string => ['{', ...lines.map((line) => line.replace(/^/gm, '  ')), '}'].join('\n');
const union = (words: readonly string[]): string => words.map((word) => `'${word}'`).join(' | ');

function inputType(field: Field): string {
  if (field.kind === 'choice') return union(field.choices);
  if (field.kind === 'record') return braces(inputMembers(field.fields));
  if (field.kind === 'list') return `readonly ${braces(inputMembers(field.fields))}[]`;
  return { number: 'number', text: 'string', flag: 'boolean', fire: 'Fire' }[field.kind];
}

const inputMembers = (fields: Fields): string[] =>
  Object.entries(fields).flatMap(([key, field]) => {
    const unit = field.kind === 'number' && field.unit ? ` [${field.unit}]` : '';
    const fallback = field.default === undefined ? '' : `. Default: ${JSON.stringify(field.default)}`;
    const type = isRequired(field) ? `: ${inputType(field)}` : `?: ${inputType(field)} | undefined`;
    return [...comment([field.about + unit + fallback]), `readonly ${key}${type};`];
  });

const resultType = ({ kind, columns }: Output): string =>
  kind === 'table'
    ? `readonly ${braces(resultMembers(columns!))}[]`
    : { number: 'number', 'number or null': 'number | null', text: 'string' }[kind];

const resultMembers = (outputs: Outputs): string[] =>
  Object.entries(outputs).flatMap(([key, output]) => [
    ...comment([output.about + (output.unit ? ` [${output.unit}]` : '')]),
    `readonly ${key}: ${resultType(output)};`,
  ]);

function declareFunction([name, { title, source, equations, notes, inputs, results }]: [string, Table]): string {
  const about = [`${title}. ${source}.`, '', ...equations.map((equation) => `- ${equation}`), '', ...notes];
  const parameter = Object.keys(inputs).length > 0 ? `input: ${braces(inputMembers(inputs))}` : '';
  const warnings = [...comment(['One for each range of the equations that is left']), 'readonly warnings: readonly string[];'];
  return [
    ...comment([...about, '', '@throws RangeError if the input is refused']),
    `export declare function ${name}(${parameter}): ${braces([...resultMembers(results), ...warnings])};`,
  ].join('\n');
}

export function declarations(): string {
  const fire = [
    ...comment(['A steady rate [kW], a class of t-squared growth, or points joined by straight lines and level beyond the ends']),
    `type Fire = number | ${union(Object.keys(GROWTH_CLASSES))} | readonly ${braces(inputMembers(FIRE_POINT))}[];`,
  ];
  return [fire.join('\n'), ...[...CATALOGUE].map(declareFunction), 'export {};\n'].join('\n\n');
}
