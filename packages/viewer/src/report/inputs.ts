// The parts of a report that tell what was run.
import { decode } from '@firemesh/namelist';
import type { Run } from '@firemesh/readers';
import { bytesOf, type KeptFile, type KeptInput } from '@firemesh/results/record';
import { type Content, markup, type Markup } from '../html.ts';
import { spell } from '../messages.ts';

/** Characters of the input, and of all the files that it names, that are printed. */
const LONGEST_TEXT = 60_000;
const MOST_WARNINGS = 500;

/** What is known of a run's input. */
export interface Account {
  /** In the order of their use; none if the input is not found. */
  readonly inputs: readonly KeptInput[];
  /** Whether they are from the run's own record. If not, the one input is the file as it is now, which may be newer than the run. */
  readonly isKept: boolean;
  readonly isNewer?: boolean;
  /** Sentences on files that differ from those that were run. */
  readonly notices: readonly string[];
}

export function nameInput({ scene }: Run, { inputs, isKept, isNewer }: Account): string {
  const last = inputs.at(-1);
  if (!last) return `${scene.input}, not found`;
  const { name } = last.files[0];
  if (!isKept)
    return `${name}, as it is now, for the run kept no copy${isNewer ? '; it has been edited or copied since the run began' : ''}`;
  return last.from === undefined ? name : `${name}, from a restart at ${spell(last.from)} s`;
}

const hashOf = ({ name, sha256 }: KeptFile): Markup => markup`<div>${name}: <code>${sha256}</code></div>`;

export const listNamedFiles = ({ inputs }: Account): Markup[] => inputs.at(-1)?.files.slice(1).map(hashOf) ?? [];

/** Those that were used before a restart, as far as they differ from the last. */
export function listEarlierFiles({ inputs }: Account): Content[] {
  const isOther = ({ sha256 }: KeptFile): boolean => !inputs.at(-1)!.files.some((file) => file.sha256 === sha256);
  const earlier = inputs
    .slice(0, -1)
    .map(({ files }, index) => markup`Until ${spell(inputs[index + 1].from!)} s${files.filter(isOther).map(hashOf)}`);
  return inputs[0]?.from === undefined ? earlier : [markup`<div>That until ${spell(inputs[0].from)} s was not kept.</div>`, ...earlier];
}

/** Without a record, the log of a run of Firemesh still has the warnings on its input. */
export function listWarnings({ folder, scene }: Run, { inputs, isKept }: Account): Markup {
  const usesLog = !isKept && scene.program.startsWith('Firemesh') && folder.find(`${scene.chid}.out`) !== undefined;
  const remarks = (usesLog ? [] : inputs).flatMap(({ files, remarks }) =>
    remarks
      .filter(({ severity }) => severity !== 'note')
      .map(({ file, line, message }) => `${file === files[0].name ? 'Line' : `${file}, line`} ${line}: ${message}`),
  );
  const all = new Set(remarks);
  for (const line of folder.lines(`${scene.chid}.out`)) {
    if (/^ *(WARNING|ERROR)\b/.test(line) || (usesLog && /^\S.*:\d+:\d+: warning: /.test(line))) all.add(line.trim());
  }
  if (all.size === 0) return markup`<p>${isKept || folder.find(`${scene.chid}.out`) ? 'There are none.' : 'They are not known.'}</p>`;
  const rest = all.size > MOST_WARNINGS && markup`<p>${all.size - MOST_WARNINGS} more are left out.</p>`;
  return markup`<ul>${[...all].slice(0, MOST_WARNINGS).map((line) => markup`<li>${line}</li>`)}</ul>${rest}`;
}

/** The input, and then the files that it names. */
export function printTexts({ files }: KeptInput): Markup[] {
  let room = LONGEST_TEXT;
  return files.map((file, index) => {
    const bytes = bytesOf(file);
    const text = bytes && decode(bytes);
    const shown = text?.slice(0, index ? room : LONGEST_TEXT) ?? '';
    if (index) room -= shown.length;
    const cut = shown !== text && markup`<p>${shown ? `The first ${shown.length} characters:` : 'It is too long to print.'}</p>`;
    return markup`${files.length > 1 && markup`<h3>${file.name}</h3>`}${cut}${shown && markup`<pre>${shown}</pre>`}`;
  });
}
