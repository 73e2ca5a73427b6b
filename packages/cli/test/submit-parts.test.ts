import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { BrokenTransfer, packFolder, unpackInto } from '../src/submit/archive.ts';
import { packInput, unpackInput } from '../src/submit/input-parts.ts';
import { createManifests, formatManifests, readerPod } from '../src/submit/manifests.ts';
import { isJobName, nameAfter } from '../src/submit/names.ts';
import { readPodFields } from '../src/submit/site.ts';
import { validate } from './kubernetes/schema.ts';

const root = mkdtempSync(join(tmpdir(), 'firemesh-'));
afterAll(() => rmSync(root, { recursive: true }));

function folderOf(files = {}) {
  const folder = mkdtempSync(join(root, 'folder-'));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  return folder;
}

const exampleFile = (name) => fileURLToPath(new URL(`../../../cluster/kubernetes/${name}`, import.meta.url));

const SUBMISSION = {
  name: 'hall',
  chid: 'hall',
  key: 'key',
  input: [{ 'part-0': Buffer.of(1) }],
  site: { image: 'firemesh:1', pod: {} },
  ranks: 4,
  threads: 2,
  memory: { request: '1Gi' },
  storage: { size: '1Gi', shared: true },
  retries: 3,
  runOptions: [],
};

describe('manifests', () => {
  test('are valid for any CHID, which stays text and reaches no pod', async () => {
    const awkward = fc.constantFrom('no', '1_000', '$(FIREMESH_KEY)', 'a\n---\nkind: Pod', '火災', '-', `${'a'.repeat(40)}-bcdefgh`);
    const chids = fc.oneof(awkward, fc.string({ unit: 'grapheme' }), fc.string());
    await fc.assert(
      fc.asyncProperty(chids, fc.integer({ min: 1, max: 10_000 }), fc.boolean(), async (chid, ranks, shared) => {
        const name = nameAfter(chid);
        expect(isJobName(name)).toBe(true);
        const text = await formatManifests(createManifests({ ...SUBMISSION, name, chid, ranks, storage: { size: '1Gi', shared } }));
        const objects = parseAllDocuments(text, { version: '1.1' }).map((document) => document.toJS());
        expect(objects.map(({ kind }) => kind)).toEqual(['PersistentVolumeClaim', 'Secret', 'ConfigMap', 'Service', 'Job']);
        objects.forEach(validate);
        expect(objects[0].metadata.annotations['firemesh/chid']).toBe(chid);
        expect(JSON.stringify(objects[4])).not.toContain('$');
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('would not pass the schema with a wrong type or keyword', () => {
    const { job } = createManifests(SUBMISSION);
    expect(() => validate({ ...job, spec: { ...job.spec, parallelism: 'four' } })).toThrow('parallelism');
    expect(() => validate({ ...job, spec: { ...job.spec, podReplacementPolicy: 'Soon' } })).toThrow('podReplacementPolicy');
  });

  test.each([
    [4, true, 'ReadWriteMany', 0],
    [4, false, 'ReadWriteOnce', 1],
    [1, false, 'ReadWriteOnce', 0],
  ])('let %i ranks mount the volume if shared is %s', (ranks, shared, mode, demands) => {
    const { claim, job } = createManifests({ ...SUBMISSION, ranks, storage: { size: '1Gi', shared } });
    const { metadata, spec } = job.spec.template;
    expect(claim.spec.accessModes).toEqual([mode]);
    expect(spec.affinity?.podAffinity.requiredDuringSchedulingIgnoredDuringExecution ?? []).toEqual(
      Array(demands).fill({ labelSelector: { matchLabels: metadata.labels }, topologyKey: 'kubernetes.io/hostname' }),
    );
  });

  test('give the fields of the example --pod-spec to ranks and readers', async () => {
    const site = { image: 'firemesh:1', pod: await readPodFields(exampleFile('pod-spec.yaml')) };
    const { job } = createManifests({ ...SUBMISSION, site });
    const reader = readerPod('hall', site, true);
    [job, reader].forEach(validate);
    expect(job.spec.template.spec).toMatchObject(site.pod);
    expect(reader.spec).toMatchObject({ ...site.pod, terminationGracePeriodSeconds: 1 });
  });

  test.each([
    ['nodeSelecter: {}', 'cannot set nodeSelecter'],
    ['- a', 'must hold fields'],
    ['a: [', 'cannot read'],
  ])('refuse the --pod-spec %j', (text, message) => expect(readPodFields(join(folderOf({ pod: text }), 'pod'))).rejects.toThrow(message));
});

test('an input of several parts is put together again, and only from its own parts', async () => {
  const input = { name: '-a $(b).fds', bytes: randomBytes(1_500_000) };
  const parts = await packInput(input);
  expect(parts).toHaveLength(3);
  const { name, bytes } = await unpackInput(folderOf(Object.assign({}, ...parts)));
  expect([name, bytes.equals(input.bytes)]).toEqual([input.name, true]);
  const [other] = await packInput({ name, bytes: Buffer.from('other') });
  const [small] = await packInput({ name, bytes: Buffer.from('small') });
  await expect(unpackInput(folderOf({ ...small, 'part-0': other['part-0'] }))).rejects.toThrow('not as it was submitted');
});

describe('the stream of results', () => {
  const FILES = { 'a "b".csv': 'one\ntwo\n', empty: '', 'é.sf': '\0\n\x01' };
  const pack = (folder, after) => buffer(Readable.from(packFolder(folder, after)));

  async function unpack(chunks, folder = folderOf()) {
    const files = {};
    for await (const { name } of unpackInto(folder, Readable.from(chunks))) files[name] = readFileSync(join(folder, name), 'utf8');
    return files;
  }

  test('holds the plain files, however it is divided, and can start after any of them', async () => {
    const folder = folderOf({ ...FILES, '.hidden': 'x', 'a.lock-1f-2-3': '', 'a.restart.partial': '' });
    mkdirSync(join(folder, 'folder'));
    symlinkSync('empty', join(folder, 'link'));
    const bytes = await pack(folder);
    expect(await unpack([bytes])).toEqual(FILES);
    expect(await unpack([...bytes].map((byte) => Buffer.of(byte)))).toEqual(FILES);
    expect(Object.keys(await unpack([await pack(folder, 'empty')]))).toEqual(['é.sf']);
  });

  test('is found broken wherever it ends early, and if a byte of a file changes', async () => {
    const bytes = await pack(folderOf(FILES));
    const folder = folderOf();
    for (let end = 0; end < bytes.length; end++) await expect(unpack([bytes.subarray(0, end)], folder)).rejects.toThrow(BrokenTransfer);
    bytes[bytes.indexOf('two')]++;
    await expect(unpack([bytes])).rejects.toThrow('arrived damaged');
  });

  const STRAY_NAMES = ['../out', join(root, 'out'), 'a/../../out', '..\\out', 'C:out', '..', '.profile', '', 'a\0', 7];
  test.each(STRAY_NAMES)('may not name %j', async (name) => {
    const folder = folderOf();
    await expect(unpack([Buffer.from(`${JSON.stringify({ name, size: 1 })}\nx`)], folder)).rejects.toThrow('not a plain name');
    expect(readdirSync(folder)).toEqual([]);
    expect(readdirSync(root)).not.toContain('out');
  });
});
