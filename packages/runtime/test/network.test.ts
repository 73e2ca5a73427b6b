import { expect, test } from 'vitest';
import { Push } from 'zeromq';
import { createKey, Network } from '../src/processes/network.ts';
import { loadCodec } from '../src/processes/protocol.ts';

test('a socket listens on loopback, and hears only those who have the key', async () => {
  const errors = [];
  const heard = [];
  const network = await Network.open(createKey(), (error) => errors.push(error));
  const address = await network.listen((bytes) => void heard.push(String(bytes)));
  expect(address).toMatch(/^tcp:\/\/127\.0\.0\.1:\d+$/);
  for (const credentials of [{}, { plainUsername: 'firemesh', plainPassword: createKey() }]) {
    const stray = new Push({ linger: 0, ...credentials });
    const turnedAway = new Promise((resolve) => stray.events.on('disconnect', resolve));
    stray.connect(address);
    await stray.send('stray');
    await turnedAway;
    stray.close();
  }
  network.connect(address)(Buffer.from('member'));
  await expect.poll(() => heard, { timeout: 20_000 }).toEqual(['member']);
  network.close();
  expect(errors).toEqual([]);
});

test('a control message arrives as a thread would get it', async () => {
  const { encode, decode } = await loadCodec();
  const shared = { name: 'Küche' };
  const message = { numbers: [1, 0.1, Infinity, -Infinity], absent: undefined, frame: Float32Array.of(1.5, -2), twice: [shared, shared] };
  const received = decode(Buffer.concat([Buffer.of(0), encode(message)]).subarray(1));
  expect(received).toStrictEqual(message);
  expect(received.twice[0]).toBe(received.twice[1]);
});
