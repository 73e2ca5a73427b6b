// The help of a calculation, from its table.
import { describeBounds, type Field, GROWTH_CLASSES, isRequired, type Outputs, type Table } from '@firemesh/calc';
import { Help } from 'commander';
import { kebab, optionOf } from './values.ts';

const WIDTH = 100;

function placeholder(field: Field): string {
  if (field.kind === 'number') return field.unit || 'N';
  if (field.kind === 'choice') return 'WORD';
  return 'fields' in field ? 'NAME=VALUE,...' : field.kind.toUpperCase();
}

function describeField(field: Field): string {
  const narrow = field.kind === 'number' && field.max !== undefined && field.unit !== 'C';
  const facts = [
    isRequired(field) && 'required',
    field.kind === 'list' && 'once for each',
    field.kind === 'choice' && field.choices.join(', '),
    field.kind === 'fire' && `kW, ${Object.keys(GROWTH_CLASSES).join(', ')}, or a file`,
    narrow && describeBounds(field),
    ['number', 'string'].includes(typeof field.default) && `default: ${field.default}`,
  ].filter(Boolean);
  return facts.length > 0 ? `${field.about} (${facts.join('; ')})` : field.about;
}

type Item = readonly [term: string, text: string];

function optionItems([key, field]: [string, Field]): Item[] {
  const parts = 'fields' in field ? Object.entries(field.fields) : [];
  return [
    [optionOf(key, field) + (field.kind === 'flag' ? '' : ` <${placeholder(field)}>`), describeField(field)],
    ...parts.map(([name, part]): Item => [`    ${kebab(name)}=<${placeholder(part)}>`, describeField(part)]),
  ];
}

const resultItems = (outputs: Outputs, indent = ''): Item[] =>
  Object.entries(outputs).flatMap(([key, { about, unit, columns = {} }]): Item[] => [
    [`${indent}${kebab(key)}${unit ? ` (${unit})` : ''}`, about],
    ...resultItems(columns, '    '),
  ]);

export function helpOf(name: string, table: Table, formats: readonly Item[]): string {
  const help = Object.assign(new Help(), { helpWidth: WIDTH });
  const section = (title: string, lines: readonly string[]): string[] => (lines.length > 0 ? [[`${title}:`, ...lines].join('\n')] : []);
  const prose = (texts: readonly string[]): string[] =>
    texts.map((text) => `  ${help.boxWrap(text, WIDTH - 4).replaceAll('\n', '\n    ')}`);
  const listing = (items: readonly Item[]): string[] => {
    const width = Math.max(...items.map(([term]) => term.length));
    return items.map(([term, text]) => help.formatItem(term, width, text, help));
  };
  const ranges = Object.keys(table.ranges);
  const parts = [
    `Usage: firemesh calc ${name} [options]`,
    table.title,
    ...section('Source', prose([table.source])),
    ...section('Equations', prose(table.equations)),
    ...section(
      'Range',
      prose(
        ranges.length > 0
          ? ['It warns unless it has', ...ranges.map((range) => `- ${range}`)]
          : ['The source sets no limit in numbers; see the notes.'],
      ),
    ),
    ...section('Notes', prose(table.notes)),
    ...section(
      'Options; a value may carry another unit, as in 12ft',
      listing([...Object.entries(table.inputs).flatMap(optionItems), ...formats]),
    ),
    ...section('Results', listing(resultItems(table.results))),
    ...section('Example', [`  firemesh calc ${name} ${table.example}`.trimEnd()]),
  ];
  return `${parts.join('\n\n')}\n`;
}
