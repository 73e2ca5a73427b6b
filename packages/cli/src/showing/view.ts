// `firemesh view`
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { Folder, parseScene, Run } from '@firemesh/readers';
import { previewScene } from '@firemesh/results';
import { ZONE_RECORD } from '@firemesh/results/record';
import { cautionsOn, serve, type Subject } from '@firemesh/viewer';
import type { Command } from 'commander';
import { guarded, tell } from '../failure.ts';
import { readInput } from '../input.ts';
import { wholeNumber } from '../options.ts';
import { noticesOn } from './account.ts';
import { stampOf } from './edits.ts';
import { chidOf, openRun, resolveName, sceneFileOf } from './locate.ts';
import { isZoneRun, openZone, zoneFiles } from './zone-run.ts';

const USUAL_PORT = 7410;
/** So many of the data files are watched for a run that starts again. */
const WATCHED_FILES = 64;

function preview(path: string): Omit<Subject, 'marks'> {
  const { model, diagnostics } = readInput(path);
  tell(path, diagnostics);
  const scene = { ...parseScene(previewScene(model!)), files: [], tables: [], chid: model!.chid, hasRecord: false };
  return { run: new Run(new Folder('.'), scene), progress: { state: 'not run', loads: [], faults: [] }, notices: () => [] };
}

/** `source` is the file that the scene is read from, and `path` that which the user has named. */
function open(source: string, path: string): Omit<Subject, 'marks'> {
  if (isZoneRun(path)) return openZone(path);
  if (!source.endsWith('.smv')) return preview(path);
  const run = openRun(source);
  return { run, notices: () => [...cautionsOn(run), ...noticesOn(run, source === path ? undefined : path)] };
}

const sizesOf = ({ scene, folder }: Run): number[] => scene.files.slice(0, WATCHED_FILES).map(({ name }) => folder.find(name)?.size ?? -1);

/** Gives the run as it is now: the input alone until there are results, and then those, read anew when they have been replaced. */
function follow(path: string): () => Subject {
  const chid = extname(path).toLowerCase() === '.smv' || isZoneRun(path) ? undefined : chidOf(path);
  let latest: (Subject & { sizes: number[] }) | undefined;
  return () => {
    const source = (chid === undefined ? undefined : sceneFileOf(path, { chid })) ?? path;
    const scene = [source, ...(isZoneRun(path) ? zoneFiles(path) : [])].map(stampOf).join();
    const sizes = latest ? sizesOf(latest.run) : [];
    // A file that has shrunk belongs to a new run or a restart.
    const isSame = latest?.marks.scene === scene && sizes.every((size, file) => size >= latest!.sizes[file]) && !latest.run.hasNewFiles;
    if (isSame) return Object.assign(latest!, { sizes });
    try {
      const opened = open(source, path);
      return (latest = { ...opened, marks: { run: `${scene} ${Date.now()}`, scene }, sizes: sizesOf(opened.run) });
    } catch (error) {
      // An input that is being edited, or a file that is being replaced, leaves the last good picture up.
      if (!latest) throw error;
      return (latest = { ...latest, marks: { ...latest.marks, scene } });
    }
  };
}

async function view(name: string, { port }: { port?: number }): Promise<void> {
  const subject = follow(resolveName(name, ['.smv', '.fds', '.in', ZONE_RECORD]));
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
