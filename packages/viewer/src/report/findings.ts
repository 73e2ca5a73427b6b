// The part of a report that gives verdicts, with all that should be known before they are trusted.
import { summariseBreaches, doubtOf, hasEnded, isOurs, type Progress, type Run, type Scene } from '@firemesh/readers';
import { type Content, markup, type Markup } from '../html.ts';
import { describeProgress } from '../messages.ts';
import { assess, type Assessment, type Criteria, listOf } from '../tenability/index.ts';
import type { Account } from './inputs.ts';
import { type Named, table } from './sections.ts';

/** Faulty files that are named one by one. */
const MOST_FAULTS = 40;

export interface Subject extends Named {
  readonly account: Account;
}

/** Floors are looked for across z, which is no use where gravity is more than 45 degrees from pointing down it. */
function isUpright({ gravity: [x, y, z] = [0, 0, -1] }: Scene): boolean {
  return Math.hypot(x, y) <= -z;
}

/** Why a run cannot show that a limit holds throughout. */
function doubtsOf({ run, progress }: Subject): string[] {
  const state = describeProgress(progress, run.scene);
  return [
    ...(hasEnded(progress) ? [] : [`the run has not reached its end (${state[0].toLowerCase()}${state.slice(1)})`]),
    ...(isUpright(run.scene) ? [] : ['gravity does not point down z, so the floors are not known']),
    ...(progress.faults.length ? [listOf(progress.faults.map((fault) => fault.slice(0, -1)))] : []),
  ];
}

export const assessRun = (subject: Subject, criteria: Criteria): Assessment =>
  assess(subject.run, criteria, {
    progress: subject.progress,
    sight: subject.account.inputs.at(-1)?.visibility,
    doubts: doubtsOf(subject),
    flaw: doubtOf(subject.run.audit),
  });

/** Sentences on how a run, or its files, fall short of the whole. */
export function shortcomingsOf(progress: Progress, scene: Scene): string[] {
  const { faults } = progress;
  return [
    ...(hasEnded(progress) ? [] : [`${describeProgress(progress, scene)}.`]),
    ...faults.slice(0, MOST_FAULTS),
    ...(faults.length > MOST_FAULTS ? [`${faults.length - MOST_FAULTS} more files are missing or cut short.`] : []),
  ];
}

/** Sentences on the checks of its audit that a run has failed, or on its having had none. */
export function cautionsOn({ scene, audit }: Run): string[] {
  const isUnaudited = isOurs(scene) && !scene.hasRecord && !audit?.closures;
  const lack = 'The release of Firemesh that made this run neither audited it nor kept its input. Run it again to have both.';
  return [...summariseBreaches(audit), ...(isUnaudited ? [lack] : [])];
}

/** Sentences that a reader must not miss. */
export const alertsOf = ({ run, progress, account }: Subject): string[] => [
  ...cautionsOn(run),
  ...shortcomingsOf(progress, run.scene),
  ...account.notices,
];

export function describeFindings(subjects: readonly Subject[], assessments: readonly Assessment[]): Content {
  const prefixed = (index: number, text: string): string => (subjects.length > 1 ? `${subjects[index].name}: ${text}` : text);
  const alerts = subjects.flatMap((subject, index) => alertsOf(subject).map((alert) => markup`<li>${prefixed(index, alert)}</li>`));
  const titles = [...new Set(assessments.flatMap(({ limits }) => limits.map(({ title }) => title)))];
  const cellOf = ({ limits }: Assessment, title: string): Markup | undefined => {
    const verdict = limits.find((limit) => limit.title === title)?.verdict;
    return verdict && markup`<span class="${verdict.outcome}">${verdict.text}</span>`;
  };
  return [
    alerts.length > 0 && markup`<ul class="alerts" role="alert">${alerts}</ul>`,
    table(
      ['At head height, on all floors', ...subjects.map(({ name }) => name)],
      titles.map((title) => [title, ...assessments.map((assessment) => cellOf(assessment, title))]),
    ),
    assessments.map(({ notes }, index) => notes.map((note) => markup`<p class="note">${prefixed(index, note)}</p>`)),
  ];
}
