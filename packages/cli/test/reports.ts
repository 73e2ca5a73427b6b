// What the tests of reports and of the viewer's state share.
import { cpSync } from 'node:fs';
import { expect } from 'vitest';
import { startViewer } from './browser.ts';
import { Folder } from './command.ts';

export function copyOf(folder) {
  const copy = new Folder();
  cpSync(folder.path, copy.path, { recursive: true });
  return copy;
}

export async function succeed(folder, words, options) {
  const outcome = await folder.start(words.split(' '), options).ended;
  expect(outcome.status, outcome.stderr).toBe(0);
  return outcome;
}

/** The words of a report without its scripts, with a line for each row, item and caption, and what the command has warned of. */
export async function report(folder, words) {
  const { stderr } = await succeed(folder, `report ${words} --output report.html`);
  const html = folder.text('report.html');
  const text = html
    .slice(html.indexOf('<body>'), html.indexOf('<footer>'))
    .replace(/<\/(tr|p|li|figure|h2|h3)>/g, '\n')
    .replaceAll('</td><td', '</td> | <td')
    .replace(/<[^>]+>/g, '')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return { text, stderr, figures: JSON.parse(/id="figures">(.*?)<\/script>/.exec(html)[1]) };
}

/** Gives a function that asks the viewer for one of its routes. */
export async function viewer(folder, name) {
  const address = await startViewer(folder, name);
  return async (route) => (await fetch(address + route)).json();
}
