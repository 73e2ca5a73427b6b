import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRingMemory, Ring } from '../src/threads/ring.ts';

const messages = fc.array(fc.record({ peer: fc.nat(5), bytes: fc.uint8Array({ maxLength: 700, size: 'max' }) }), { maxLength: 12 });

test.each([0, 2 ** 31 - 64, -64])('messages of any size pass through a small ring whose counters start at %i', (start) => {
  fc.assert(
    fc.property(messages, fc.integer({ min: 1, max: 4 }), (sent, readsAtOnce) => {
      const memory = createRingMemory(256);
      const counters = new Int32Array(memory);
      counters[0] = counters[32] = start;
      const writer = new Ring(memory);
      const reader = new Ring(memory);
      const received = [];
      let message;
      const take = ({ peer, total, offset, bytes }) => {
        if (offset === 0) message = new Uint8Array(total);
        message.set(bytes, offset);
        if (offset + bytes.length === total) received.push({ peer, bytes: message });
      };
      for (const { peer, bytes } of sent) {
        for (let rest = { peer, total: bytes.length, offset: 0, bytes }; (rest = writer.write(rest));) {
          for (let read = 0; read < readsAtOnce; read++) reader.read(take);
        }
      }
      while (reader.read(take));
      expect(received).toEqual(sent);
    }),
    { seed: 1 },
  );
});
