// One HTML file that needs no other, and no network.
import { createHash } from 'node:crypto';
import type { Run } from '@firemesh/readers';
import { asset, type Content, Markup, markup } from '../html.ts';
import { describeProgress, spell } from '../messages.ts';
import type { Criteria } from '../tenability/index.ts';
import { describeAudit } from './audit.ts';
import { assessRun, describeFindings, type Subject } from './findings.ts';
import { listEarlierFiles, listNamedFiles, listWarnings, nameInput, printTexts } from './inputs.ts';
import { Sections, table } from './sections.ts';

const MOST_MESHES = 40;

/** A row that is empty for every run is left out. */
function describeRuns(subjects: readonly Subject[]): Markup {
  const readers: Record<string, (subject: Subject) => readonly Content[]> = {
    Program: ({ run }) => [run.scene.program],
    State: ({ run, progress }) => [describeProgress(progress, run.scene).replace(/^./, (letter) => letter.toLowerCase())],
    Input: ({ run, account }) => [nameInput(run, account)],
    'SHA-256 of the input': ({ account }) => account.inputs.slice(-1).map(({ files }) => markup`<code>${files[0].sha256}</code>`),
    'Files that it names': ({ account }) => listNamedFiles(account),
    'Earlier input': ({ account }) => listEarlierFiles(account),
  };
  const rows = Object.entries(readers).flatMap(([label, read]) => {
    const cells = subjects.map(read);
    return cells.some(({ length }) => length) ? [[label, ...cells]] : [];
  });
  return table(['', ...subjects.map(({ name }) => name)], rows);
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

/** The first run is the subject, and the others are laid over it. */
export function writeReport(subjects: readonly Subject[], criteria: Criteria, program: string): string {
  const [{ run, account }, ...others] = subjects;
  const input = account.inputs.at(-1);
  const sections = new Sections(subjects);
  const assessments = subjects.map((subject) => assessRun(subject, criteria));
  const dashed = `In the charts, ${others.map(({ name }) => name).join(' and ')} ${others.length > 1 ? 'are' : 'is'} dashed.`;
  const ofEach = (describe: (subject: Subject) => Content): Content =>
    subjects.map((subject) => [others.length > 0 && markup`<h3>${subject.name}</h3>`, describe(subject)]);
  const parts: Record<string, Content> = {
    Findings: describeFindings(subjects, assessments),
    'The run': [describeRuns(subjects), others.length > 0 && markup`<p>${dashed}</p>`, input?.facts && table([], input.facts)],
    Warnings: ofEach((subject) => listWarnings(subject.run, subject.account)),
    Audit: ofEach((subject) => describeAudit(subject.run)),
    Grid: describeGrid(run),
    'Heat release': sections.heatRelease(input?.prescribed),
    'Time until it is untenable': sections.tenability(assessments),
    Devices: sections.devices(),
    Slices: sections.slices(),
    Budgets: sections.budgets(),
    Input: input && printTexts(input),
  };
  const script = asset('report.js');
  const title = run.scene.title || run.scene.chid;
  const digest = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${digest}'`;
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
