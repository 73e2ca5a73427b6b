// `firemesh view`
import { existsSync, statSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join, parse } from 'node:path';
import { Folder, parseScene, parseTable, Run } from '@firemesh/readers';
import { previewScene } from '@firemesh/results';
import { serve, type Subject } from '@firemesh/viewer';
import { loadScenario } from '@firemesh/zone';
import type { Command } from 'commander';
import { guarded, readOrRefuse, tell } from '../failure.ts';
import { filesBeside } from '../files.ts';
import { readInput } from '../input.ts';
import { wholeNumber } from '../options.ts';
import { chidOf, foldersFor, openRun, resolveName, sceneFileOf } from './locate.ts';
import { zoneScene } from './zone-scene.ts';

const USUAL_PORT = 7410;

const stampOf = (path: string): string => {
  const status = statSync(path, { throwIfNoEntry: false });
  return `${path} ${status?.size} ${status?.mtimeMs}`;
};

/** Where a zone run's table of rooms, or of devices, may be. */
const zoneTables = (path: string, kind: string): string[] =>
  foldersFor(path).map((folder) => join(folder, `${parse(path).name}_${kind}.csv`));

function openZone(path: string): Run {
  const { scenario, diagnostics } = loadScenario(readOrRefuse(path), path, filesBeside(path));
  tell(path, diagnostics);
  const [{ name }, folder] = [parse(path), new Folder(dirname(zoneTables(path, 'compartments').find(existsSync) ?? '.'))];
  return new Run(folder, zoneScene(scenario!, name, parseTable(folder.text(`${name}_devices.csv`))));
}

function preview(path: string): Run {
  const { model, diagnostics } = readInput(path);
  tell(path, diagnostics);
  return new Run(new Folder('.'), { ...parseScene(previewScene(model!)), files: [], tables: [], chid: model!.chid });
}

/** Gives the run as it is now: the input alone until there are results, and then those, read anew when they have been replaced. */
function follow(path: string): () => Subject {
  const kind = extname(path).toLowerCase();
  const chid = kind === '.smv' || kind === '.in' ? undefined : chidOf(path);
  let latest: (Subject & { sizes: number[] }) | undefined;
  return () => {
    const source = (chid === undefined ? undefined : sceneFileOf(path, { chid })) ?? path;
    const [scene, sizeOf] = [
      [source, ...(kind === '.in' ? ['compartments', 'devices'].flatMap((table) => zoneTables(path, table)) : [])].map(stampOf).join(),
      (run: Run): number[] => run.scene.files.slice(0, 64).map(({ name }) => run.folder.find(name)?.size ?? -1),
    ];
    const sizes = latest ? sizeOf(latest.run) : [];
    // A file that has shrunk belongs to a new run or a restart; one that has come was not yet written.
    const isSame =
      latest?.marks.scene === scene && sizes.every((size, file) => size >= latest!.sizes[file] && size < 0 === latest!.sizes[file] < 0);
    if (isSame) return Object.assign(latest!, { sizes });
    try {
      const run = kind === '.in' ? openZone(path) : source.endsWith('.smv') ? openRun(source) : preview(path);
      return (latest = { run, marks: { run: `${scene} ${Date.now()}`, scene }, sizes: sizeOf(run) });
    } catch (error) {
      // An input that is being edited, or a file that is being replaced, leaves the last good picture up.
      if (!latest) throw error;
      return (latest = { ...latest, marks: { ...latest.marks, scene } });
    }
  };
}

async function view(name: string, { port }: { port?: number }): Promise<void> {
  const subject = follow(resolveName(name, ['.smv', '.fds', '.in']));
  subject();
  const server = await serve(subject, port ?? USUAL_PORT).catch((error) =>
    port === undefined ? serve(subject, 0) : Promise.reject(error),
  );
  console.log(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/ in a browser. Ctrl-C ends the viewer.`);
}

export function addViewCommand(program: Command): void {
  program
    .command('view')
    .description('serve a page that shows an input or its run in 3-D, while it runs or afterwards')
    .argument('<CASE>', 'an input of either model, a CHID, or the .smv file of a run of Firemesh or FDS')
    .option('--port <N>', `on 127.0.0.1 (default: ${USUAL_PORT}, or any that is free)`, wholeNumber(0, 65535))
    .action(guarded(view));
}
