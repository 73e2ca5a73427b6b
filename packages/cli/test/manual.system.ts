// The manual, followed as it is printed.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { Folder } from './command.ts';

const blocksOf = (page, language) =>
  [...readFileSync(`docs/${page}.md`, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, text]) => text);

/** Runs a page's commands, but for the viewer, which never ends. A field run takes only its first steps. */
async function follow(page, folder) {
  const lines = blocksOf(page, 'sh').flatMap((block) => block.trim().split('\n'));
  expect(lines.length).toBeGreaterThan(0);
  for (const line of lines) {
    const [program, ...words] = line.replace(/ *#.*/, '').split(/ +/);
    expect(program).toBe('firemesh');
    if (words[0] === 'view') continue;
    const { status, stderr } = await folder.run(...words, ...(words[0] === 'run' ? ['--steps', '30'] : []));
    expect(status, `${line}\n${stderr}`).toBe(0);
  }
}

test('the tutorial leads to a report, with no warning on the way', async () => {
  const folder = new Folder();
  folder.write('office.fds', blocksOf('tutorial', 'fds')[0]);
  expect(JSON.parse((await folder.run('check', 'office.fds', '--json')).stdout).diagnostics).toEqual([]);
  await follow('tutorial', folder);
  expect(folder.text('office_report.html')).toMatch(/Visibility under 10 m at z = 1.8 m, 1.8 m above the floor at z = 0 m, from a slice/);
});

test.each(['zone', 'dwelling', 'calculations'])('the commands of %s.md work', async (page) => {
  const folder = new Folder();
  symlinkSync(resolve('configs'), join(folder.path, 'configs'));
  for (const name of ['dwelling.in', 'dwelling.egress']) folder.write(name, readFileSync(`configs/${name}`));
  await follow(page, folder);
});

test("the library's example prints its slice", async () => {
  const folder = new Folder();
  await folder.run('init');
  folder.write('starter.fds', folder.text('starter.fds').replace('T_END=40', 'T_END=1'));
  folder.write('example.mjs', blocksOf('library', 'js')[0].replace("'firemesh'", JSON.stringify(resolve('dist/index.js'))));
  expect(execFileSync(process.execPath, ['example.mjs'], { cwd: folder.path, encoding: 'utf8' })).toMatch(/TEMPERATURE \[ 37, 1, 17 \]/);
});

test('every link leads to a file, and to a heading in it', () => {
  const slugsOf = (path) =>
    readFileSync(path, 'utf8')
      .match(/^#+ .*/gm)
      .map((heading) =>
        heading
          .replace(/^#+ |[^\w -]/g, '')
          .toLowerCase()
          .replaceAll(' ', '-'),
      );
  const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
  const broken = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, heading]) => {
      const path = file ? join(dirname(page), file) : page;
      return existsSync(path) && (!heading || slugsOf(path).includes(heading)) ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
