import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BatchV1Api, CoreV1Api, Exec, KubeConfig, RequestContext } from '@kubernetes/client-node';
import { ApiFailure, SubmitFailure } from './failure.ts';

/** Milliseconds. */
const REQUEST_TIME = 60_000;
const PAUSES = { shortest: 200, longest: 3000, shareOfWait: 0.05 };
/** Milliseconds for which an API server that has answered before may fail, as it does during an upgrade. */
const PATIENCE = 300_000;

export interface ConnectionOptions {
  readonly kubeconfig?: string;
  readonly context?: string;
  readonly namespace?: string;
}

export interface Connection {
  readonly core: CoreV1Api;
  readonly batch: BatchV1Api;
  readonly exec: Exec;
  readonly namespace: string;
  readonly server: string;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
}

/** Looks where kubectl does, but guesses no address if it finds nothing. */
function loadConfiguration(config: KubeConfig, { kubeconfig, context }: ConnectionOptions): void {
  const listed = process.env.KUBECONFIG?.split(delimiter).filter(Boolean) ?? [];
  const candidates = listed.length ? listed : [join(homedir(), '.kube', 'config')];
  const paths = kubeconfig === undefined ? candidates.filter((path) => existsSync(path)) : [kubeconfig];
  if (!paths.length) {
    if (listed.length || !process.env.KUBERNETES_SERVICE_HOST) {
      throw new SubmitFailure(`no cluster is configured in ${candidates.join(' or ')}. Give --kubeconfig, or --dry-run for the manifests`);
    }
    config.loadFromCluster();
  }
  for (const path of paths) {
    const { clusters, users, contexts, currentContext } = config;
    try {
      config.loadFromFile(path);
    } catch (error) {
      // The lines after the first quote the file, which holds credentials.
      throw new SubmitFailure(`cannot read the kubeconfig ${path}: ${(error as Error).message.split('\n')[0]}`);
    }
    // Of entries with one name, the first counts.
    config.loadFromOptions({
      clusters: [...clusters, ...config.clusters],
      users: [...users, ...config.users],
      contexts: [...contexts, ...config.contexts],
      currentContext: currentContext || config.currentContext,
    });
  }
  if (context !== undefined) config.setCurrentContext(context);
}

/** Sends nothing yet. The client takes a second to load, so no other command loads it. */
export async function connect(options: ConnectionOptions, signal: AbortSignal): Promise<Connection> {
  const client = await import('@kubernetes/client-node');
  const config = new client.KubeConfig();
  loadConfiguration(config, options);
  const server = config.getCurrentCluster()?.server;
  if (!server) throw new SubmitFailure(`the kubeconfig has no cluster for the context '${config.currentContext ?? ''}'. Give --context`);
  const limitTime = async (request: RequestContext): Promise<RequestContext> => {
    request.setSignal(AbortSignal.timeout(REQUEST_TIME));
    return request;
  };
  const settings = client.createConfiguration({
    baseServer: new client.ServerConfiguration(server, {}),
    authMethods: { default: config },
    promiseMiddleware: [{ pre: limitTime, post: async (response) => response }],
  });
  const namespace = options.namespace ?? config.getContextObject(config.currentContext)?.namespace ?? 'default';
  const apis = { core: new client.CoreV1Api(settings), batch: new client.BatchV1Api(settings), exec: new client.Exec(config) };
  return { ...apis, namespace, server, signal };
}

function reasonIn(body: unknown): string | undefined {
  try {
    return (typeof body === 'string' ? JSON.parse(body) : body)?.message;
  } catch {
    return undefined;
  }
}

/** Awaits a request, and puts its failure in words: "cannot `purpose`: reason". */
export async function ask<Answer>(purpose: string, request: Promise<Answer>): Promise<Answer> {
  try {
    return await request;
  } catch (error) {
    const { code, body, message, name } = error as Error & { code?: unknown; body?: unknown };
    if (typeof code === 'number') throw new ApiFailure(`cannot ${purpose}: ${reasonIn(body) ?? `HTTP status ${code}`}`, code);
    throw new ApiFailure(`cannot ${purpose}: ${name === 'AbortError' ? 'the cluster does not answer' : message}`);
  }
}

/** For `catch`: turns the given refusals into `undefined`. */
export const allowing =
  (...statuses: number[]) =>
  (error: unknown): undefined => {
    if (error instanceof ApiFailure && statuses.includes(error.status!)) return undefined;
    throw error;
  };

/** Calls `look` until it has an answer, less often as time goes by. Unlike a watch, this has no stream to lose. */
export async function poll<Answer>({ signal }: Connection, look: () => Promise<Answer | undefined>): Promise<Answer> {
  const start = Date.now();
  let failingSince: number | undefined;
  for (;;) {
    signal.throwIfAborted();
    try {
      const answer = await look();
      if (answer !== undefined) return answer;
      failingSince = undefined;
    } catch (error) {
      if (!(error instanceof ApiFailure && error.isPassing) || Date.now() - (failingSince ?? Infinity) > PATIENCE) throw error;
      if (failingSince === undefined) console.error(`firemesh: ${error.message}; trying again`);
      failingSince ??= Date.now();
    }
    await sleep(Math.min(PAUSES.shortest + PAUSES.shareOfWait * (Date.now() - start), PAUSES.longest), undefined, { signal });
  }
}
