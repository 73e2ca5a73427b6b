import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Push } from 'zeromq';
import { Codec } from '../src/processes/codec.ts';
import { findObjection, readApplication } from '../src/processes/door.ts';
import { createKey } from '../src/processes/keys.ts';
import { Network } from '../src/processes/network.ts';
import { curve } from '../src/processes/terms.ts';
import { Hatch, LeadersHatch } from '../src/transports/hatch.ts';
import { Libzmq } from '../src/transports/libzmq.ts';
import { directCarrier } from '../src/transports/zeromq.ts';

const host = '127.0.0.1';
const key = createKey();
const errors = [];
let network;
let cleanUp;

async function open(isLocal = false, silence = 15) {
  network = await Network.open((error) => errors.push(error));
  network.enter({ key, isLocal, silence });
  const heard = [];
  return { heard, port: network.listen(host, (bytes) => void heard.push(String(bytes))) };
}

/** The leader's inbox in place of a socket of the main thread. */
async function openInbox(isLocal, silence?) {
  await open(isLocal, silence);
  const switchboard = network.openSwitchboard(host);
  const carrier = directCarrier(switchboard.inbox, undefined);
  const heard = [];
  const timer = setInterval(() => {
    const frame = carrier.poll();
    if (frame) heard.push(Buffer.from(frame).toString().split('\0')[0]);
  }, 5);
  cleanUp = () => clearInterval(timer);
  return { heard, port: switchboard.port, switchboard };
}

/** A wire to the port, which records what passes and can fall silent. */
async function tap(port) {
  const wire = { bytes: '', isCut: false, port: 0 };
  const server = createServer((near) => {
    server.close();
    const far = connect(port, host);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from
        .on('error', () => {})
        .on('close', () => to.destroy())
        .on('data', (bytes) => {
          wire.bytes += bytes.toString('latin1');
          if (!wire.isCut) to.write(bytes);
        });
    }
  });
  await once(server.listen(0, host), 'listening');
  wire.port = server.address().port;
  return wire;
}

afterEach(() => {
  cleanUp?.();
  network?.close();
  expect(errors).toEqual([]);
});

test.each([
  ['a socket', true, open],
  ['a socket', false, open],
  ["a leader's inbox", true, openInbox],
  ["a leader's inbox", false, openInbox],
])('%s hears only those who have the key, whatever others send (local: %s)', async (_, isLocal, listen) => {
  const { heard, port } = await listen(isLocal);
  const otherClient = { ...curve(createKey()).client, curveServerKey: curve(key).client.curveServerKey };
  for (const credentials of [{}, { plainUsername: 'firemesh', plainPassword: createKey() }, otherClient]) {
    const stray = new Push({ linger: 0, ...credentials });
    const turnedAway = new Promise((resolve) => stray.events.on('disconnect', resolve));
    stray.connect(`tcp://${host}:${port}`);
    await stray.send('stray');
    await turnedAway;
    stray.close();
  }
  const greeting = Buffer.alloc(64);
  greeting.write(`\xff\0\0\0\0\0\0\0\0\x7f\x03\x01${isLocal ? 'PLAIN' : 'CURVE'}`, 'latin1');
  const terabyteCommand = Buffer.from('060000010000000000', 'hex');
  for (const bytes of [randomBytes(1 << 16), Buffer.from('GET / HTTP/1.0\r\n\r\n'), Buffer.concat([greeting, terabyteCommand])]) {
    await new Promise((resolve) =>
      connect(port, host)
        .on('error', () => {})
        .on('close', resolve)
        .resume()
        .end(bytes),
    );
  }
  network.connect({ host, port }, () => errors.push('lost'))(Buffer.from('member'));
  await expect.poll(() => heard).toEqual(['member']);
});

test('traffic is encrypted, heartbeats outlast a busy process, and a silent wire is noticed', async () => {
  const { heard, port } = await open(false, 2);
  const wire = await tap(port);
  const losses = [];
  const send = network.connect({ host, port }, () => losses.push('direct'));
  send(Buffer.from('first'));
  await expect.poll(() => heard).toEqual(['first']);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3000);
  network.connect({ host, port: wire.port }, (wasConnected) => losses.push(wasConnected))(Buffer.from('temperatures'));
  await expect.poll(() => heard).toEqual(['first', 'temperatures']);
  expect(wire.bytes).toContain('CURVE');
  expect(wire.bytes).not.toContain('temperatures');
  wire.isCut = true;
  await expect.poll(() => losses).toEqual([true]);
});

test("a leader's own frames are encrypted, and its main thread notices a silent wire and a closed port", async () => {
  const { heard, port, switchboard } = await openInbox(false, 1);
  const wire = await tap(port);
  const hatch = new Hatch();
  const leader = new LeadersHatch(hatch.end);
  const losses = [];
  // The tap takes one connection only.
  switchboard.serve(hatch, new Array(2).fill({ host, port: wire.port }), (rank) => losses.push(rank));
  leader.post({ rank: 0 });
  new Libzmq(switchboard.inbox.library).send(await vi.waitUntil(() => leader.poll()), Buffer.from('temperatures'), 12);
  await expect.poll(() => heard).toEqual(['temperatures']);
  expect(wire.bytes).toContain('CURVE');
  expect(wire.bytes).not.toContain('temperatures');
  leader.post({ rank: 1 });
  await expect.poll(() => losses).toEqual([1]);
  wire.isCut = true;
  await expect.poll(() => losses).toEqual([1, 0]);
  leader.close();
});

test('the door answers only its key, and outlives an oversized question', async () => {
  await open();
  const key = createKey();
  const door = { host, port: network.answer({ host, port: 0 }, key, (question) => `${question.length}`) };
  expect(await network.ask(door, createKey(), 'who?')).toEqual({ isRejected: true });
  expect((await network.ask(door, key, 'x'.repeat(1 << 22))).reply).toBeUndefined();
  expect(await network.ask(door, key, 'who?')).toEqual({ reply: '4' });
});

describe('an applicant', () => {
  const own = { rank: 0, ranks: 3, input: 'a.fds', build: 'Firemesh 1', host: 'here' };

  test.each(['', 'null', '[]', '{"rank":"1"}', '{'])('who says %j is not understood', (text) => {
    expect(readApplication(text)).toBeUndefined();
  });

  test.each([
    [{ build: 'Firemesh 2\x1b[2J' }, /^it is Firemesh 2\?\[2J, but the coordinator is Firemesh 1$/],
    [{ input: 'b.fds' }, /another run.*b\.fds.*a\.fds/],
    [{ ranks: 4 }, /another run: one of 4 ranks/],
    [{ rank: 0 }, /ranks 1 to 2/],
    [{ rank: 1.5 }, /ranks 1 to 2/],
    [{}, /^undefined$/],
  ])('with %j meets the objection %s', (change, objection) => {
    expect(String(findObjection(readApplication(JSON.stringify({ ...own, rank: 1, ...change })), own))).toMatch(objection);
  });
});

test('control messages of any size arrive as a thread would get them, among those of other ranks', async () => {
  const shared = { name: 'Küche' };
  const large = new Float64Array(40_001).map((_, index) => -index / 7).subarray(1);
  const messages = [
    { numbers: [1, 0.1, Infinity, -Infinity], absent: undefined, frame: Float32Array.of(1.5, -2), twice: [shared, shared] },
    { part: { meshes: [{ large }, { bytes: randomBytes(1 << 16) }] }, twice: [shared, shared] },
  ];
  const frames = [[], []];
  for (const rank of [0, 1]) (await Codec.load(rank)).encode(messages[rank], (frame) => frames[rank].push(frame));
  expect(Math.max(...frames[1].map(({ length }) => length))).toBeLessThan(large.byteLength);
  const codec = await Codec.load(2);
  const received = frames[1]
    .toSpliced(1, 0, ...frames[0])
    .map((frame) => codec.decode(frame))
    .filter(Boolean);
  expect(received).toStrictEqual(messages.map((message, rank) => ({ rank, message })));
  for (const {
    message: { twice },
  } of received)
    expect(twice[0]).toBe(twice[1]);
  expect(() => codec.decode(Buffer.of(1, 2, 3))).toThrow('a message from a rank cannot be read');
});
