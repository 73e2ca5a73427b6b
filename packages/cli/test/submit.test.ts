import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { validate } from './kubernetes/schema.ts';
import { CASE, createUser, expectPlainResults } from './kubernetes/user.ts';

test('a large input runs on two pods through an eviction, and gives the bytes of a plain run', async () => {
  const remarks = randomBytes(1_200_000)
    .toString('base64')
    .replace(/.{100}/g, '! $&\n');
  const input = `${CASE.replace("CHID='sealed'", "TITLE='$(HOME)'")}! ${remarks}\n`;
  const file = 'Hall $(FIREMESH_KEY); é.fds';
  const { api, cluster, folder, start, checkpointed, logOf } = await createUser();
  folder.write(file, input);
  api.cuts = [20_000];
  const { ended } = start(file, '--processes', '2', '--name', 'hall');
  await checkpointed('hall');
  await cluster.evict(cluster.podsOf(1)[0]);
  const { status, stdout, stderr } = await ended;
  expect(status, stderr).toBe(0);
  expect(stdout).toBe('hall\n');

  expect(cluster.objects.configmaps).toHaveLength(2);
  for (const rank of [0, 1])
    expect(
      cluster
        .podsOf(rank)
        .map((pod) => pod.status.phase)
        .join(' '),
    ).toMatch(/^(Failed )+Succeeded$/);
  expect(logOf(cluster.podsOf(0).at(-1))).toMatch(/going on from/);
  for (const pod of cluster.podsOf(0)) for (const line of logOf(pod).split('\n')) expect(stderr).toContain(line);
  expect(stderr).toMatch(/rank 0 .* ended with status 1[^]*the transfer broke/);
  await expectPlainResults(folder, input, file);

  const { key } = cluster.get('secrets', 'hall').stringData;
  const pods = [...cluster.containers.values()].map(({ pod }) => [pod, logOf(pod)]);
  expect(JSON.stringify([stderr, cluster.commands, cluster.objects.jobs, pods, folder.contents()])).not.toContain(key);
  expect(readdirSync(folder.path).filter((name) => name.startsWith('.'))).toEqual([]);
});

test('a dry run prints valid manifests with no usable key, and neither it nor a refused input reaches the cluster', async () => {
  const { api, folder, submit } = await createUser();
  const { stdout } = await submit(0, 'case.fds', '--dry-run', '--processes', '2', '--precision', 'single');
  const objects = parseAllDocuments(stdout).map((document) => document.toJS());
  objects.forEach(validate);
  const [, secret, , , job] = objects;
  expect(secret.stringData.key.length).toBeLessThan(32);
  expect(job.spec).toMatchObject({ completionMode: 'Indexed', completions: 2, parallelism: 2 });
  expect(job.spec.template.spec.containers[0].command.slice(-2)).toEqual(['--precision', 'single']);

  folder.write('case.fds', CASE.replace('T_END', 'T_EMD'));
  expect((await submit(2, 'case.fds')).stderr).toMatch(/^case\.fds:6:/);
  expect(api.requests).toBe(0);
});
