// The kubelet's part in the stand-in: it runs a pod's own command, with its own environment, as a local process.
// Three things stand in for a container: `firemesh` is the built command, mount paths are folders, and host names are loopback.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FIREMESH = fileURLToPath(new URL('../../../../dist/firemesh.js', import.meta.url));

export const matches = (object, labels) => Object.entries(labels).every(([key, value]) => object.metadata.labels?.[key] === value);

export class Container {
  /** Lines with their times. */
  log = [];
  processes = [];

  constructor(cluster, pod) {
    this.cluster = cluster;
    this.pod = pod;
    [this.spec] = pod.spec.containers;
    this.root = mkdtempSync(join(cluster.root, 'pod-'));
    this.mounts = this.spec.volumeMounts.map(({ name, mountPath }) => [mountPath, this.mount(name)]);
    const secretIn = ({ secretKeyRef: { name, key } }) => cluster.get('secrets', name).stringData[key];
    this.env = Object.fromEntries((this.spec.env ?? []).map(({ name, value, valueFrom }) => [name, value ?? secretIn(valueFrom)]));
  }

  mount(name) {
    const { persistentVolumeClaim, projected } = this.pod.spec.volumes.find((volume) => volume.name === name);
    if (persistentVolumeClaim) return this.cluster.volumeOf(persistentVolumeClaim.claimName);
    const folder = join(this.root, name);
    mkdirSync(folder);
    for (const { configMap } of projected?.sources ?? []) {
      const files = Object.entries(this.cluster.get('configmaps', configMap.name).binaryData);
      for (const [file, text] of files) writeFileSync(join(folder, file), Buffer.from(text, 'base64'));
    }
    return folder;
  }

  /** HOST.SUBDOMAIN:PORT resolves only where the cluster's DNS would publish it. */
  localize(word) {
    const mount = this.mounts.find(([path]) => path === word);
    if (mount) return mount[1];
    const [, job, subdomain] = /^([-\w]+)-0\.([-\w]+):\d+$/.exec(word) ?? [];
    if (!job) return word;
    const { clusterIP, selector } = this.cluster.get('services', subdomain).spec;
    const { template } = this.cluster.get('jobs', job).spec;
    if (clusterIP !== 'None' || template.spec.subdomain !== subdomain || !matches(template, selector)) throw new Error(`no host ${word}`);
    return `127.0.0.1:${this.cluster.podPort}`;
  }

  execute([program, ...words]) {
    if (program !== 'firemesh') throw new Error(`the image has no ${program}`);
    this.cluster.commands.push(words);
    const options = { cwd: this.root, env: this.env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] };
    const child = spawn(process.execPath, [FIREMESH, ...words.map((word) => this.localize(word))], options);
    this.processes.push(child);
    return child;
  }

  start(ended) {
    const main = this.execute([...this.spec.command, ...(this.spec.args ?? [])]);
    let rest = '';
    const record = (text) => {
      const lines = (rest + text).split('\n');
      rest = lines.pop();
      this.log.push(...lines.map((line) => ({ time: new Date(), line })));
    };
    for (const stream of [main.stdout, main.stderr]) stream.setEncoding('utf8').on('data', record);
    // A container ends with its first process.
    main.on('exit', () => this.kill());
    this.ended = new Promise((resolve) => main.on('close', (code) => resolve(ended(code ?? 137))));
  }

  terminate() {
    this.processes[0]?.kill('SIGTERM');
    const grace = setTimeout(() => this.kill(), 1000 * this.pod.spec.terminationGracePeriodSeconds);
    return this.ended.finally(() => clearTimeout(grace));
  }

  kill() {
    for (const { pid } of this.processes.splice(0)) {
      try {
        process.kill(-pid, 'SIGKILL');
      } catch {
        // The whole group has gone.
      }
    }
  }
}
