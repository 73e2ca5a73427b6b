// The part of a report that shows the run's audit of itself.
import { summariseBreaches, isOurs, type Run, slackAt } from '@firemesh/readers';
import { type Content, markup } from '../html.ts';
import { spell } from '../messages.ts';
import { table } from './sections.ts';

function explainAbsence({ scene, audit }: Run): string {
  if (!isOurs(scene)) return 'The program that made this run does not audit itself.';
  if (!audit) return `${scene.chid}.out is missing, so the audit is not known.`;
  if (!scene.hasRecord) return 'The release of Firemesh that made this run did not audit it.';
  return `The closures are written when a run ends, and this one has none.${audit.breaches.length ? '' : ' No check has failed so far.'}`;
}

export function describeAudit(run: Run): Content {
  const { audit, scene } = run;
  const breaches = summariseBreaches(audit).map((breach) => markup`<li>${breach}</li>`);
  const alerts = breaches.length > 0 && markup`<ul class="alerts">${breaches}</ul>`;
  if (!audit?.closures) return [alerts, markup`<p>${explainAbsence(run)}</p>`];
  const { from, to, exemption } = audit.closures;
  const [headings = [], ...checks] = audit.closures.rows;
  const rows = checks.map((row) => row.map((cell) => (cell === 'BROKEN' ? markup`<span class="fails">${cell}</span>` : cell)));
  const notes = [
    `The run has checked its own arithmetic from ${spell(from)} s to ${spell(to)} s.`,
    from > scene.times[0] + slackAt(from) + 1e-5 * Math.abs(from) && 'The time before that was not audited.',
    exemption,
    'The audit does not say whether the grid is fine enough, or the fire well chosen.',
  ];
  return [alerts, table(headings, rows), markup`<p class="note">${notes.filter(Boolean).join(' ')}</p>`];
}
