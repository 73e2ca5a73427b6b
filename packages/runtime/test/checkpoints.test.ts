import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withFile } from '@firemesh/results';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Damaged, decode } from '../src/checkpoints/format.ts';
import { Gate } from '../src/checkpoints/gate.ts';
import { ownIdentity } from '../src/checkpoints/identity.ts';
import { RunLock } from '../src/checkpoints/lock.ts';
import { CheckpointStore } from '../src/checkpoints/store.ts';

function createFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'firemesh-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

describe('the store', () => {
  const time = { name: 'time', values: Float64Array.of(-0, NaN, 1 / 3) };
  const flux = Float32Array.of(1e-40, 2, 3);
  const arrays = [
    { ...time, first: 0, length: 3 },
    { name: 'flux', mesh: 0, values: flux.subarray(0, 2), first: 0, length: 3 },
    { name: 'flux', mesh: 0, values: flux.subarray(2), first: 2, length: 3 },
  ];
  const read = (folder, name) => withFile(join(folder, name), 'r', decode);

  async function write(folder, steps) {
    const store = new CheckpointStore(folder, 'a');
    for (const step of steps) await Promise.all([store.add(arrays), store.commit(Promise.resolve({ run: { step, most: Infinity } }))]);
    return store;
  }

  test('keeps the last two checkpoints with every bit, and nothing of an unfinished one', async () => {
    const folder = createFolder();
    const store = await write(folder, [1, 2, 3]);
    await store.add(arrays);
    await store.close();
    expect(readdirSync(folder)).toEqual(['a.restart', 'a.restart.previous']);
    const { places, ...rest } = await read(folder, 'a.restart');
    expect(rest).toEqual({ arrays: [time], documents: { run: { step: 3, most: Infinity } } });
    expect(places).toMatchObject([{ name: 'flux', mesh: 0, type: 'f32', bytes: 12 }]);
    expect(readFileSync(join(folder, 'a.restart')).subarray(places[0].position, places[0].position + 12)).toEqual(Buffer.from(flux.buffer));
    expect((await read(folder, 'a.restart.previous')).documents.run.step).toBe(2);
  });

  test('any flipped bit or lost end shows', async () => {
    const folder = createFolder();
    await write(folder, [1]);
    const sound = readFileSync(join(folder, 'a.restart'));
    await fc.assert(
      fc.asyncProperty(fc.nat(sound.length - 1), fc.nat(8), async (place, bit) => {
        writeFileSync(join(folder, 'b'), bit === 8 ? sound.subarray(0, place) : sound.with(place, sound[place] ^ (1 << bit)));
        await expect(read(folder, 'b')).rejects.toThrow(Damaged);
      }),
      { seed: 1 },
    );
  });
});

test('the gate shows each checkpoint exactly the reports that came before it, however the ranks mingle', () => {
  fc.assert(
    fc.property(
      fc.shuffledSubarray(
        [0, 1, 2].flatMap((rank) => Array(6).fill(rank)),
        { minLength: 18 },
      ),
      (senders) => {
        const sent = [0, 0, 0];
        const passed = [0, 0, 0];
        const seen = [];
        const gate = new Gate(
          3,
          (rank) => passed[rank]++,
          () => seen.push([...passed]),
        );
        for (const rank of senders) gate.admit(rank, { report: { kind: [2, 5].includes(++sent[rank]) ? 'saved' : 'stepped' } });
        expect([...seen, passed]).toEqual([
          [2, 2, 2],
          [5, 5, 5],
          [6, 6, 6],
        ]);
      },
    ),
    { seed: 1 },
  );
});

test('the gate lets nothing of another rank come between the pieces of an array', () => {
  const senders = [0, 1, 2].flatMap((rank) => Array(6).fill(rank));
  fc.assert(
    fc.property(fc.shuffledSubarray(senders, { minLength: 18 }), (order) => {
      const sent = [0, 0, 0];
      const passed = [];
      const gate = new Gate(3, (rank) => passed.push(rank), expect.fail);
      for (const rank of order)
        gate.admit(rank, { report: { kind: 'state', pieces: [{ first: sent[rank]++ % 3, values: [0], length: 3 }] } });
      expect(passed.join('')).toMatch(/^(000|111|222){6}$/);
    }),
    { seed: 1 },
  );
});

describe('the lock', () => {
  const elsewhere = (process) => ({ place: `abc${process}`, process, birth: 1 });

  function lockOf(folder, identity, chid = 'a', lease = { renewal: 20, term: 60_000 }) {
    const lock = new RunLock(folder, chid, lease, identity);
    onTestFinished(() => lock.release());
    return lock;
  }

  test('refuses the same CHID while a run on another machine lives, and only then', async () => {
    const folder = createFolder();
    const first = lockOf(folder, elsewhere(7));
    await first.acquire(expect.fail);
    await expect(lockOf(folder).acquire(expect.fail)).rejects.toThrow('process 7 on');
    await lockOf(folder, undefined, 'a.lock').acquire(expect.fail);
    await first.release();
    await lockOf(folder).acquire(expect.fail);
  });

  test.skipIf(process.platform !== 'linux')('clears the claims of an ended process, a reused number and a silent machine', async () => {
    const folder = createFolder();
    const { place, birth } = ownIdentity(folder);
    const claims = [`${place}-${spawnSync('true').pid}-${birth}`, `${place}-${process.pid}-${birth - 1}`, 'abc-7-1'];
    for (const claim of claims) writeFileSync(join(folder, `a.lock-${claim}`), '');
    await lockOf(folder, undefined, 'a', { renewal: 20, term: 100 }).acquire(expect.fail);
    expect(readdirSync(folder)).toEqual([`a.lock-${place}-${process.pid}-${birth}`]);
  });

  test('never goes to two runs that start together', async () => {
    const folder = createFolder();
    const outcomes = await Promise.allSettled([1, 2, 3].map((process) => lockOf(folder, elsewhere(process)).acquire(expect.fail)));
    expect(outcomes.filter(({ status }) => status === 'fulfilled').length).toBeLessThan(2);
  });

  test('tells a run that it has been taken away', async () => {
    const folder = createFolder();
    const lost = new Promise((resolve) =>
      lockOf(folder)
        .acquire(resolve)
        .then(() => rmSync(join(folder, readdirSync(folder)[0]))),
    );
    expect((await lost).message).toContain('was removed');
  });
});
