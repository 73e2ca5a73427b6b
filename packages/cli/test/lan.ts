// A LAN of network namespaces, each with a host name and perhaps an sshd of its own. Nothing on it can reach any other network.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const FIREMESH = [process.execPath, fileURLToPath(new URL('../../../dist/firemesh.js', import.meta.url))];

const ip = (words) => execFileSync('ip', words.split(' '), { encoding: 'utf8' });
let lans = 0;

/** `ended` settles once every process that shares the command's output has gone. */
export function start([program, ...parameters], folder, environment = {}) {
  const env = { ...process.env, OMPI_ALLOW_RUN_AS_ROOT: '1', OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1', ...environment };
  const child = spawn(program, parameters, { cwd: folder.path, env, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, output })) };
}

export function killAll(pids) {
  for (const pid of pids) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has gone with its parent.
    }
  }
}

export class Lan {
  prefix = `firemesh-${process.pid}-${lans++}`;
  path = mkdtempSync(join(tmpdir(), 'firemesh-lan-'));
  sshConfig = join(this.path, 'ssh_config');
  hosts;

  constructor(hosts) {
    this.hosts = [...Array(hosts).keys()];
    const hub = this.namespace('hub');
    ip(`netns add ${hub}`);
    ip(`-n ${hub} link add hub up type bridge`);
    for (const host of this.hosts) {
      const own = this.namespace(host);
      ip(`netns add ${own}`);
      ip(`-n ${hub} link add port${host} up master hub type veth peer name lan netns ${own}`);
      for (const words of [`address add ${this.address(host)}/24 dev lan`, 'link set lan up', 'link set lo up']) ip(`-n ${own} ${words}`);
    }
  }

  namespace = (host) => `${this.prefix}-${host}`;
  address = (host) => `10.77.0.${host + 1}`;
  pids = (host) =>
    ip(`netns pids ${this.namespace(host)}`)
      .split('\n')
      .filter(Boolean)
      .map(Number);

  on(host, command) {
    const named = ['unshare', '--uts', 'sh', '-c', `hostname node${host} && exec "$@"`, 'sh'];
    return ['ip', 'netns', 'exec', this.namespace(host), ...named, ...command];
  }

  /** The Firemesh processes of a host. */
  ranks(host) {
    return this.pids(host).filter((pid) => {
      try {
        return readFileSync(`/proc/${pid}/cmdline`, 'utf8').startsWith(`${process.execPath}\0`);
      } catch {
        return false;
      }
    });
  }

  unplug(host) {
    ip(`-n ${this.namespace('hub')} link set port${host} nomaster`);
  }

  /** The two can still reach all others. */
  separate(...hosts) {
    for (const host of hosts) ip(`-n ${this.namespace('hub')} link set port${host} type bridge_slave isolated on`);
  }

  /** Starts an sshd on each host but the first. */
  async serveSsh() {
    const file = (name) => join(this.path, name);
    for (const name of ['host', 'user']) execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', file(name)]);
    writeFileSync(file('known'), `* ${readFileSync(file('host.pub'))}`);
    writeFileSync(this.sshConfig, `IdentityFile ${file('user')}\nIdentitiesOnly yes\nUserKnownHostsFile ${file('known')}\n`);
    const settings = [`HostKey ${file('host')}`, `AuthorizedKeysFile ${file('user.pub')}`, 'StrictModes no', 'PidFile none', 'UsePAM yes'];
    writeFileSync(file('sshd_config'), [...settings, 'PasswordAuthentication no', 'KbdInteractiveAuthentication no', ''].join('\n'));
    mkdirSync('/run/sshd', { recursive: true });
    await Promise.all(
      this.hosts
        .slice(1)
        .map((host) => once(start(this.on(host, ['/usr/sbin/sshd', '-D', '-e', '-f', file('sshd_config')]), this).child.stderr, 'data')),
    );
  }

  /** Ends all that runs on a host, as a power cut would. */
  switchOff(host) {
    killAll(this.pids(host));
  }

  remove() {
    for (const host of ['hub', ...this.hosts]) {
      this.switchOff(host);
      ip(`netns delete ${this.namespace(host)}`);
    }
    rmSync(this.path, { recursive: true });
  }
}
