// The longer stories of a submission. Like submit.test.ts, they need no cluster.
import { existsSync, lstatSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { packInput } from '../src/submit/input-parts.ts';
import { Folder } from './command.ts';
import { refusal } from './kubernetes/cluster.ts';
import { CASE, createUser, expectPlainResults, until } from './kubernetes/user.ts';

const HALL = ['case.fds', '--name', 'hall', '--processes', '2'];
const kindsLeft = ({ objects }) => Object.keys(objects).filter((resource) => objects[resource].length);

test('a job is left, cancelled, fetched, resumed, attached to and deleted', async () => {
  const lasting = (seconds) => CASE.replace('T_END=3', `T_END=${seconds}`).replace('NFRAMES=10', `NFRAMES=${seconds}`);
  const { api, cluster, folder, submit, checkpointed, logOf } = await createUser(lasting(3000));
  await submit(0, ...HALL, '--detach');
  await checkpointed('hall');
  expect((await submit(1, '--delete', 'hall')).stderr).toContain('still running');
  await submit(0, '--cancel', 'hall');
  expect(kindsLeft(cluster)).toEqual(['persistentvolumeclaims']);
  expect((await submit(0, '--list')).stdout).toMatch(/^hall +cancelled .* sealed$/m);

  expect((await submit(0, '--fetch', 'hall')).stderr).toContain('may stop short');
  const input = lasting(Math.ceil(folder.table('sealed_devc.csv').Time.at(-1)) + 2);
  folder.write('case.fds', input);
  await submit(0, 'case.fds', '--resume', 'hall', '--detach');
  api.outages = 2;
  const { stderr } = await submit(0, '--attach', 'hall');
  expect(stderr.match(/the server is restarting; trying again/g)).toHaveLength(1);
  expect(logOf(cluster.podsOf(0).at(-1))).toMatch(/going on from/);
  await expectPlainResults(folder, input);

  await submit(0, '--delete', 'hall');
  await until(() => !kindsLeft(cluster).length);
  expect((await submit(1, '--fetch', 'hall')).stderr).toContain('no submission hall');
});

test('a run outlives the abrupt loss of rank 0', async () => {
  const { cluster, folder, start, checkpointed, logOf } = await createUser();
  const { ended } = start(...HALL);
  await checkpointed('hall');
  await cluster.evict(cluster.podsOf(0)[0], true);
  const { status, stderr } = await ended;
  expect(status, stderr).toBe(0);
  expect(logOf(cluster.podsOf(0).at(-1))).toMatch(/going on from/);
  await expectPlainResults(folder, CASE);
});

test('no rank succeeds before rank 0 has, and one that is retried after the run needs no coordinator', async () => {
  const { cluster, start, logOf } = await createUser();
  const { ended } = start(...HALL, '--steps', '2');
  const [leader] = await until(() => cluster.podsOf(0).length && logOf(cluster.podsOf(0)[0]) && cluster.podsOf(0));
  const [wrapper] = cluster.containers.get(leader.metadata.name).processes;
  wrapper.kill('SIGSTOP');
  await until(() => logOf(leader).includes('finished'));
  await sleep(1000);
  await cluster.evict(cluster.podsOf(1)[0]);
  wrapper.kill('SIGCONT');
  expect((await ended).status).toBe(0);
  expect(cluster.podsOf(1).map((pod) => pod.status.phase)).toEqual(['Failed', 'Succeeded']);
  expect(cluster.podsOf(0)).toHaveLength(1);
});

test('an input that the image refuses fails the job with no retry', async () => {
  const { cluster, folder, start, logOf } = await createUser();
  const [part] = await packInput({ name: 'case.fds', bytes: Buffer.from(CASE.replace('T_END', 'T_EMD')) });
  cluster.admit = ({ binaryData }) => Object.keys(binaryData ?? {}).forEach((file) => (binaryData[file] = part[file].toString('base64')));
  const { ended } = start(...HALL);
  // Rank 0's pod is held back, so that rank 1 learns of the refusal long before it ends.
  const [leader] = await until(() => cluster.podsOf(0).length && logOf(cluster.podsOf(0)[0]) && cluster.podsOf(0));
  const [wrapper] = cluster.containers.get(leader.metadata.name).processes;
  wrapper?.kill('SIGSTOP');
  await until(() => logOf(cluster.podsOf(1)[0]).includes('refused') || leader.status.phase === 'Failed');
  await sleep(1000);
  wrapper?.kill('SIGCONT');
  const { status, stderr } = await ended;
  expect(status).toBe(2);
  expect(stderr).toMatch(/case\.fds:6:[^]*the input was refused/);
  expect(cluster.objects.pods).toContain(leader);
  expect(cluster.podsOf(0)).toHaveLength(1);
  expect(cluster.podsOf(1).map((pod) => pod.status.phase)).not.toContain('Succeeded');
  expect(readdirSync(folder.path)).toEqual(['case.fds']);
});

test('a job that is out of retries hands over what it has, but only whole, and not through a link', async () => {
  const { api, cluster, folder, start, submit, checkpointed } = await createUser();
  const elsewhere = new Folder('precious');
  symlinkSync(join(elsewhere.path, 'case.fds'), join(folder.path, 'sealed_devc.csv'));
  const { ended } = start('case.fds', '--name', 'hall', '--retries', '0');
  await checkpointed('hall');
  api.cuts = [10, 10, 10];
  cluster.containers.get(cluster.podsOf(0)[0].metadata.name).kill();
  expect(await ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/status 137[^]*failed: [^]*cannot bring the results/) });
  expect(readdirSync(folder.path)).toEqual(['case.fds', 'sealed_devc.csv']);

  await submit(0, '--fetch', 'hall');
  expect(lstatSync(join(folder.path, 'sealed_devc.csv')).isFile()).toBe(true);
  expect(elsewhere.text('case.fds')).toBe('precious');
  await until(() => cluster.objects.pods.length === 1);
});

test('results do not replace those of a run that lives in the folder', async () => {
  const { folder, submit } = await createUser(CASE.replace('T_END=3', 'T_END=3000').replace('NFRAMES=10', 'NFRAMES=3000'));
  await submit(0, 'case.fds', '--name', 'hall', '--steps', '1', '--output', 'elsewhere');
  expect(readdirSync(join(folder.path, 'elsewhere'))).toContain('sealed_devc.csv');
  const { child, ended } = folder.start(['case.fds', '--threads', '1']);
  await until(() => existsSync(join(folder.path, 'sealed_devc.csv')));
  expect((await submit(1, '--fetch', 'hall')).stderr).toContain('already running');
  child.kill('SIGKILL');
  await ended;
});

test('a job that cannot start says why, keeps its name, and outlives Ctrl-C', async () => {
  const { cluster, folder, start, submit } = await createUser();
  cluster.obstacle = { reason: 'ErrImagePull', message: 'not \x1b[2Jfound' };
  cluster.objects.events.push({ metadata: {}, involvedObject: { name: 'hall' }, reason: 'ProvisioningFailed', message: 'no such mode' });
  const { child, ended } = start(...HALL, '--output', 'results');
  let told = '';
  child.stderr.on('data', (text) => (told += text));
  await until(() => told.includes('--one-node'));
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/not \?\[2Jfound\n.*--image[^]*--attach/) });
  expect(existsSync(join(folder.path, 'results'))).toBe(true);

  const before = structuredClone(cluster.objects);
  expect((await submit(1, ...HALL)).stderr).toContain('the name hall is taken');
  expect((await submit(1, 'case.fds', '--resume', 'hall')).stderr).toContain('still running');
  expect(cluster.objects).toEqual(before);
});

test.each([
  [
    'a quota',
    'exceeded quota',
    ({ kind }) => {
      if (kind === 'Job') throw refusal(403, 'exceeded quota');
    },
  ],
  ['an old cluster', 'Kubernetes 1.29', ({ spec }) => delete spec?.backoffLimitPerIndex],
  [
    'a rule that quotes the secret',
    'refused {"key":"(the key)"}',
    ({ stringData }) => {
      if (stringData) throw refusal(400, `refused ${JSON.stringify(stringData)}`);
    },
  ],
])('a submission that meets %s leaves nothing', async (_, message, admit) => {
  const { cluster, submit } = await createUser();
  Object.assign(cluster, { admit, obstacle: { reason: 'ContainerCreating' } });
  expect((await submit(1, ...HALL)).stderr).toContain(message);
  expect(kindsLeft(cluster)).toEqual([]);
});

test.each([
  [[], 'give either'],
  [['case.fds', '--fetch', 'hall'], 'give either'],
  [['--delete', 'hall', '--dry-run'], '--dry-run applies only'],
  [['--delete', 'hall,a=b'], 'lower-case letters'],
  [['case.fds', '--memory', '4'], 'with its unit'],
])('submit %j is turned down', async (words, message) => {
  const { api, submit } = await createUser();
  expect((await submit(1, ...words)).stderr).toContain(message);
  expect(api.requests).toBe(0);
});
