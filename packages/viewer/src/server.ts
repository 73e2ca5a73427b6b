// Serves one run on loopback. No request names a file: it can ask only for the page, and for frames by their numbers.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { Column, Progress, Run } from '@firemesh/readers';
import { asset } from './html.ts';
import type { State, Tables } from './messages.ts';
import { thin } from './series.ts';

export interface Subject {
  readonly run: Run;
  /** Of a zone run, whose files are not those that `run` looks at. */
  readonly progress?: Progress;
  /** Sentences on the files that differ, at this moment, from those that were run. */
  notices(): readonly string[];
  /** The first changes when the run is another, and the second when its scene has grown. */
  readonly marks: { readonly run: string; readonly scene: string };
}

type Reply = readonly [status: number, type: string, body: string | Uint8Array];

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data: blob:; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};
const ASSETS: ReadonlyMap<string, readonly [string, string]> = new Map([
  ['/', ['page.html', 'text/html']],
  ['/page.js', ['page.js', 'text/javascript']],
  ['/page.css', ['page.css', 'text/css']],
]);

const json = (value: unknown): Reply => [200, 'application/json', JSON.stringify(value)];
const refusal = (status: number, reason: string): Reply => [status, 'text/plain', reason];

/** Another Host is a page that has bent its own name to this address. The port may differ, as through a tunnel. */
const isOwn = ({ headers: { host = '', origin } }: IncomingMessage): boolean =>
  /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/.test(host) && (origin === undefined || origin === `http://${host}`);

function tablesOf(run: Run): Tables {
  if (run.scene.rooms.length === 0) return { heat: thin(run.table('hrr').slice(0, 2)), devices: thin(run.table('devc')), rooms: [] };
  const rooms = run.table('compartments');
  const devices = run.table('devices').slice(1);
  const named = (column: Column): Column => ({ ...column, name: `${column.owner}: ${column.description}` });
  const fires = rooms
    .filter(({ name }) => /^HRR_\d/.test(name))
    .map((fire) => ({ name: fire.owner!, unit: 'kW', values: fire.values.map((watts) => watts / 1000) }));
  const layers = rooms.filter(({ name }) => /^(Time$|(ULT|LLT|HGT)_)/.test(name));
  return { heat: thin([...rooms.slice(0, 1), ...fires]), devices: thin([...rooms, ...devices].map(named)), rooms: thin(layers) };
}

function stateOf({ run, marks, progress = run.progress, notices }: Subject): State {
  const tables = run.scene.tables.map(({ name }) => run.folder.find(name)?.changed).join();
  return { marks: { ...marks, tables }, layers: run.summaries, progress, notices: notices() };
}

function answer(request: IncomingMessage, subject: () => Subject): Reply {
  if (!isOwn(request)) return refusal(403, 'This page is served to this machine alone.');
  if (request.method !== 'GET') return refusal(405, 'Only GET is served.');
  const path = request.url!;
  const page = ASSETS.get(request.url!.split('?')[0]);
  if (page) return [200, `${page[1]}; charset=utf-8`, asset(page[0])];
  if (path === '/state') return json(stateOf(subject()));
  if (path === '/scene') return json({ ...subject().run.scene, files: [] });
  if (path === '/tables') return json(tablesOf(subject().run));
  const [, number, frame] = /^\/layers\/(\d{1,6})(?:\/(\d{1,9}))?$/.exec(path) ?? [];
  const layer = number ? subject().run.layers[Number(number)] : undefined;
  if (!layer) return refusal(404, 'There is no such thing here.');
  if (frame === undefined) return json(layer.patches.map(({ lines, isCentred, facing }) => ({ lines, isCentred, facing })));
  const { kind } = layer.entry;
  const values = layer[kind === 'smoke' ? 'levels' : kind === 'particles' ? 'positions' : 'values'](Number(frame));
  return [200, 'application/octet-stream', new Uint8Array(values.buffer)];
}

/** `subject` gives the run as it is now. With port 0 any free one is taken. */
export async function serve(subject: () => Subject, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    let reply: Reply;
    try {
      reply = answer(request, subject);
    } catch (error) {
      reply = refusal(500, (error as Error).message);
    }
    response.writeHead(reply[0], { ...HEADERS, 'Content-Type': reply[1] }).end(reply[2]);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}
