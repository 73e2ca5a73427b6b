// Serves a stand-in cluster on loopback, by as much of the Kubernetes API as `firemesh submit` uses.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';
import { parse as parseYaml } from 'yaml';
import { Cluster, refusal } from './cluster.ts';
import { matches } from './node.ts';

const TOKEN = 'stand-in';
const ROLE = parseYaml(readFileSync(new URL('../../../../cluster/kubernetes/role.yaml', import.meta.url), 'utf8'));
const ROUTE = /^\/(?:api\/v1|apis\/batch\/v1)\/namespaces\/fires\/(\w+)(?:\/([^/]+))?(?:\/(\w+))?$/;
const CHANNELS = { stdout: 1, stderr: 2, status: 3 };

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/** The user has the example role and no more. */
function authorize(method, resource, name, part) {
  const verb = { POST: 'create', PATCH: 'patch', GET: name ? 'get' : 'list', DELETE: name ? 'delete' : 'deletecollection' }[method];
  const target = part ? `${resource}/${part}` : resource;
  const allowed = ROLE.rules.some(({ resources, verbs }) => resources.includes(target) && verbs.includes(verb));
  if (!allowed) throw refusal(403, `the user cannot ${verb} ${target}`);
}

function parse({ method, url, headers }) {
  if (headers.authorization !== `Bearer ${TOKEN}`) throw refusal(401, 'Unauthorized');
  const { pathname, searchParams: query } = new URL(url, 'http://127.0.0.1');
  const [, resource, name, part] = ROUTE.exec(pathname) ?? [];
  if (!resource) throw refusal(404, `no ${pathname}`);
  authorize(method, resource, name, part);
  return { resource, name, part, query };
}

function readLog({ log }, query) {
  const since = Date.now() - 1000 * (query.get('sinceSeconds') ?? Infinity);
  const lines = log.filter(({ time }) => time >= since).slice(-(query.get('tailLines') ?? Infinity));
  return lines.map(({ time, line }) => `${query.get('timestamps') === 'true' ? `${time.toISOString()} ` : ''}${line}\n`).join('');
}

function answer(cluster, request, body) {
  const { resource, name, part, query } = parse(request);
  if (request.method === 'POST') return cluster.create(resource, JSON.parse(body));
  const labels = Object.fromEntries(
    query
      .get('labelSelector')
      ?.split(',')
      .map((pair) => pair.split('=')) ?? [],
  );
  const items = name ? [cluster.get(resource, name)] : cluster.objects[resource].filter((object) => matches(object, labels));
  if (part === 'log') return readLog(cluster.containers.get(name), query);
  if (request.method === 'DELETE') for (const item of items) cluster.remove(resource, item, query.get('propagationPolicy'));
  if (request.method === 'PATCH') {
    if (request.headers['content-type'] !== 'application/json-patch+json') throw refusal(415, 'not a JSON patch');
    for (const { path, value } of JSON.parse(body)) items[0].metadata.annotations[path.split('/')[3].replace('~1', '/')] = value;
  }
  return name ? items[0] : { items };
}

function execute(api, socket, { name, query }) {
  const child = api.cluster.containers.get(name).execute(query.getAll('command'));
  const send = (channel, bytes) => socket.send(Buffer.concat([Buffer.of(CHANNELS[channel]), bytes]));
  let left = api.cuts.shift() ?? Infinity;
  send('stdout', Buffer.alloc(0));
  child.stdout.on('data', (bytes) => {
    if (left > 0) send('stdout', bytes.subarray(0, Math.min(left, bytes.length)));
    if ((left -= bytes.length) <= 0) socket.close();
  });
  child.stderr.on('data', (bytes) => send('stderr', bytes));
  child.on('close', (code) => {
    send('status', Buffer.from(JSON.stringify({ status: code === 0 ? 'Success' : 'Failure' })));
    socket.close();
  });
}

/** `cuts` holds the bytes after which each next exec breaks off, and `outages` counts the next reads of jobs that fail. */
export async function serveCluster() {
  const spare = createServer();
  const cluster = new Cluster(await listen(spare));
  const api = { cluster, requests: 0, cuts: [], outages: 0, kubeconfig: join(cluster.root, 'kubeconfig') };
  const server = createServer(async (request, response) => {
    api.requests++;
    try {
      if (request.method === 'GET' && request.url.includes('/jobs') && api.outages-- > 0) throw refusal(503, 'the server is restarting');
      const result = answer(cluster, request, await text(request));
      const isLog = typeof result === 'string';
      response.writeHead(request.method === 'POST' ? 201 : 200, { 'content-type': isLog ? 'text/plain' : 'application/json' });
      response.end(isLog ? result : JSON.stringify(result));
    } catch ({ code, message }) {
      response.writeHead(Number.isInteger(code) ? code : 422, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ kind: 'Status', status: 'Failure', message }));
    }
  });
  const sockets = new WebSocketServer({ server, handleProtocols: () => 'v4.channel.k8s.io' });
  sockets.on('connection', (socket, request) => execute(api, socket, parse(request)));
  writeFileSync(
    api.kubeconfig,
    JSON.stringify({
      clusters: [{ name: 'stand-in', cluster: { server: `http://127.0.0.1:${await listen(server)}`, 'insecure-skip-tls-verify': true } }],
      users: [{ name: 'user', user: { token: TOKEN } }],
      contexts: [{ name: 'test', context: { cluster: 'stand-in', user: 'user', namespace: 'fires' } }],
      'current-context': 'test',
    }),
  );
  spare.close();
  api.close = async () => {
    server.close();
    server.closeAllConnections();
    await cluster.close();
  };
  return api;
}
