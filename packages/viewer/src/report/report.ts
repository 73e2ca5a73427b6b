// One HTML file that needs no other, and no network.
import { createHash } from 'node:crypto';
import type { Run } from '@firemesh/readers';
import { asset, type Content, Markup, markup } from '../html.ts';
import { spell } from '../messages.ts';
import type { Criteria } from './pictures.ts';
import { type Named, Sections, table } from './sections.ts';

/** Characters of the input that are printed. */
const LONGEST_INPUT = 60_000;
const MOST_MESHES = 40;

/** What is known of a run's input. */
export interface Account {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly text: string;
  /** Whether the file has been written since the run began. */
  readonly isNewer: boolean;
  readonly warnings: readonly string[];
  readonly facts: readonly (readonly [label: string, value: string])[];
  /** In kW, if the input fixes it in advance. */
  readonly prescribed?: { readonly times: readonly number[]; readonly values: readonly number[] };
}

const sha256 = (contents: Uint8Array | string, form: 'hex' | 'base64'): string => createHash('sha256').update(contents).digest(form);

function describeRuns(runs: readonly Named[], inputs: readonly (Account | undefined)[]): Markup {
  const rows: [string, (run: Run, input?: Account) => Content][] = [
    ['Program', ({ scene }) => scene.program],
    [
      'State',
      ({ progress: { state, time }, scene }) => `${state}${time === undefined ? '' : `, at ${spell(time)} of ${spell(scene.times[1])} s`}`,
    ],
    [
      'Input',
      ({ scene }, input) =>
        input ? `${input.name}${input.isNewer ? ', which has been written since the run began' : ''}` : `${scene.input}, not found`,
    ],
    ['SHA-256 of the input', (_, input) => input && markup`<code>${sha256(input.bytes, 'hex')}</code>`],
  ];
  return table(
    ['', ...runs.map(({ name }) => name)],
    rows.map(([label, read]) => [label, ...runs.map(({ run }, index) => read(run, inputs[index]))]),
  );
}

function describeGrid({ scene: { meshes } }: Run): Markup {
  const rows = meshes.slice(0, MOST_MESHES).map(({ id, lines }) => {
    const sizes = lines.map((along) => along.slice(1).map((line, cell) => line - along[cell]));
    const span = (widths: number[]): string =>
      [...new Set([Math.min(...widths), Math.max(...widths)].map((width) => spell(width, 3)))].join('–');
    return [
      id,
      sizes.map(({ length }) => length).join(' × '),
      sizes.map(span).join(' × '),
      lines.map((along) => `${along[0]} to ${along.at(-1)}`).join(', '),
    ];
  });
  const rest = meshes.length > MOST_MESHES && markup`<p>${meshes.length - MOST_MESHES} more meshes are left out.</p>`;
  return markup`${table(['Mesh', 'Cells', 'Cell size (m)', 'Extent (m)'], rows)}${rest}`;
}

function describeWarnings({ folder, scene }: Run, input?: Account): Markup {
  const logged = folder.text(`${scene.chid}.out`).match(/^ *(WARNING|ERROR)\b.*/gm) ?? [];
  const all = [...new Set([...(input?.warnings ?? []), ...logged.map((line) => line.trim())])];
  return all.length ? markup`<ul>${all.map((line) => markup`<li>${line}</li>`)}</ul>` : markup`<p>There are none.</p>`;
}

/** The first run is the subject; a second is laid over it. */
export function writeReport(runs: readonly Named[], inputs: readonly (Account | undefined)[], criteria: Criteria, program: string): string {
  const [[{ run }], [input], sections] = [runs, inputs, new Sections(runs)];
  const cut = (input?.text.length ?? 0) > LONGEST_INPUT && markup`<p>The first ${LONGEST_INPUT} characters:</p>`;
  const parts: Record<string, Content> = {
    'The run': [
      describeRuns(runs, inputs),
      runs[1] && markup`<p>In the charts, ${runs[1].name} is dashed.</p>`,
      input && table([], input.facts),
    ],
    Warnings: describeWarnings(run, input),
    Grid: describeGrid(run),
    'Heat release': sections.heatRelease(input?.prescribed),
    'Time until it is untenable': sections.tenability(criteria),
    Devices: sections.devices(),
    Slices: sections.slices(),
    Budgets: sections.budgets(),
    Input: input && markup`${cut}<pre>${input.text.slice(0, LONGEST_INPUT)}</pre>`,
  };
  const [script, title] = [asset('report.js'), run.scene.title || run.scene.chid];
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${sha256(script, 'base64')}'`;
  const figures = new Markup(JSON.stringify(sections.figures).replaceAll('<', '\\u003c'));
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width"><title>${title}</title><style>${new Markup(asset('report.css'))}</style></head>
<body><header><p>Report of a fire simulation</p><h1>${title}</h1></header>
${Object.entries(parts).map(([heading, content]) => content && markup`<section><h2>${heading}</h2>${content}</section>\n`)}
<footer>Made by ${program} on ${new Date().toISOString().slice(0, 10)}.</footer>
<script type="application/json" id="figures">${figures}</script><script>${new Markup(script)}</script></body></html>
`.text;
}
