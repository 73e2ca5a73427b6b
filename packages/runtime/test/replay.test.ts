import { gatherBytes, gatheringRounds, SOLITARY } from '@firemesh/grid';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { networkOfSlots } from '../src/partition/network.ts';
import { openCpuClock } from '../src/replay/cpu-clock.ts';
import { DelayedLink } from '../src/replay/delayed-link.ts';
import { extendRecord } from '../src/replay/extension.ts';
import { fitLink } from '../src/replay/link-test.ts';
import { lastArrival } from '../src/replay/meeting.ts';
import { clockOf, paceAfter, replay } from '../src/replay/replay.ts';
import { chooseSample } from '../src/replay/sample.ts';

const work = (seconds) => ({ kind: 'work', seconds });
const send = (bytes, ...ranks) => ({ kind: 'send', parcels: ranks.map((rank) => ({ rank, bytes })) });
const receive = (...sources) => ({ kind: 'receive', sources });
const BARRIER = { kind: 'barrier' };
const STEP = { kind: 'step' };
const FREE = { latency: 0, bandwidth: Infinity, overhead: 0, perByte: 0 };

function over(costs, barrier = 0) {
  const link = { ...FREE, ...costs };
  return { between: () => link, barrier };
}

/** When each rank ends, for ranks of one thread. */
function ends(leaders, network) {
  const record = leaders.map((events) => [[...events, STEP]]);
  return replay(record, network).map(([tally]) => clockOf(tally));
}

describe('a replay', () => {
  const link = { latency: 100, bandwidth: 1 / 2, overhead: 3 };

  test('gives a message its overhead at both ends, its latency and its bytes', () => {
    const [sender, receiver] = replay([[[work(7), send(10, 1), STEP]], [[work(1), receive(0), STEP]]], over(link));
    expect(sender).toMatchObject([{ compute: 7, exchange: 3, waiting: 0, messages: 1, bytes: 10, swaps: 0 }]);
    expect(receiver).toMatchObject([{ compute: 1, exchange: 3, waiting: 7 + 3 + 20 + 100 - 1, swaps: 1 }]);
  });

  test('hides a message behind work, but not what it costs the processor', () => {
    const swap = (between) => [1, 0].map((peer) => [send(10, peer), work(between), receive(peer)]);
    expect(ends(swap(50), over(link))).toEqual([126, 126]);
    expect(ends(swap(500), over({ ...link, perByte: 1 }))).toEqual([526, 526]);
  });

  test('sends the bytes of several messages one after the other', () => {
    expect(ends([[send(10, 1, 2)], [receive(0)], [receive(0)]], over(link))).toEqual([6, 126, 146]);
  });

  test('keeps the order of the messages of a pair, and passes a wait along a chain', () => {
    const leaders = [
      [receive(1), work(1), receive(1)],
      [receive(2), send(0, 0), work(1000), send(0, 0)],
      [work(5), send(0, 1)],
    ];
    expect(ends(leaders, over({ latency: 100 }))).toEqual([1205, 1105, 5]);
  });

  test('holds the threads of a rank at each barrier, while their leader waits for a message', () => {
    const leader = [work(1), BARRIER, receive(1), BARRIER, work(2), BARRIER, STEP];
    const other = [work(4), BARRIER, work(20), BARRIER, work(9), BARRIER, STEP];
    const [[tally]] = replay([[leader, other], [[send(0, 0), STEP]]], over({ latency: 100 }, 0.5));
    expect(tally).toMatchObject({ waiting: 95, compute: 5 + 1 + 10 });
  });

  test('leaves the first steps out of the pace', () => {
    const { seconds, ranks } = paceAfter(1, replay([[[work(50), STEP, work(2), STEP, work(4), STEP]]], over({})));
    expect([seconds, ranks[0].compute]).toEqual([3, 3]);
  });

  test('refuses a record that lacks a message', () => {
    expect(() => ends([[receive(1)], [receive(0)]], over({}))).toThrow('not in the record');
  });

  test('gives the times back from which a link was fitted', () => {
    const small = { awaited: 2e-4, hidden: 6e-5 };
    const large = { awaited: 7e-4, hidden: 3e-4 };
    const network = over(fitLink(small, large));
    const swap = (bytes, between) => [1, 0].map((peer) => [send(bytes, peer), work(between), receive(peer)]);
    for (const [bytes, times] of Object.entries({ 0: small, [2 ** 17]: large })) {
      expect(ends(swap(Number(bytes), 0), network)[0]).toBeCloseTo(times.awaited, 12);
      expect(ends(swap(Number(bytes), 1), network)[0] - 1).toBeCloseTo(times.hidden, 12);
    }
  });

  test("divides a machine's bandwidth among its ranks, which reach each other without it", () => {
    const network = networkOfSlots(['a', 'a', 'b'], 4, FREE, { ...FREE, bandwidth: 1 });
    expect(ends([[send(10, 1, 2)], [receive(0)], [receive(0), send(10, 3)], [receive(2)]], network)).toEqual([0, 0, 20, 30]);
  });
});

describe('stealing', () => {
  const thread = (time, seconds, chunks) => ({ time, stealable: { seconds, chunks } });

  test('evens out work, but neither splits a chunk nor helps a thread that has not begun', () => {
    expect(lastArrival([thread(0, 2, 2), thread(0, 10, 10)])).toBe(6);
    expect(lastArrival([thread(0, 2, 2), thread(0, 10, 1)])).toBe(10);
    expect(lastArrival([thread(0, 2, 2), thread(3, 10, 10)])).toBe(13);
    expect(lastArrival([thread(0, 0, 0), thread(0, 10, 10)])).toBe(5);
  });

  test('ends no sooner than the mean of the work, and no later than without it', () => {
    const threads = fc.array(fc.tuple(fc.nat(20), fc.nat(100), fc.integer({ min: 1, max: 30 })), { minLength: 1, maxLength: 9 });
    const property = fc.property(threads, (all) => {
      const alone = all.map(([time, seconds]) => time + seconds);
      const end = lastArrival(all.map((each) => thread(...each)));
      expect(end).toBeLessThanOrEqual(Math.max(...alone) + 1e-9);
      expect(end).toBeGreaterThanOrEqual(alone.reduce((a, b) => a + b) / all.length - 1e-9);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('an extended record', () => {
  /** A square of ranks, with neighbours across faces and edges. One rank has more work. */
  function square(side) {
    const places = Array.from({ length: side * side }, (_, rank) => [rank % side, Math.floor(rank / side)]);
    return places.map(([x, y], own) => {
      const neighbours = places.flatMap(([i, j], rank) => {
        const kind = Math.abs(i - x) + Math.abs(j - y);
        return rank !== own && Math.max(Math.abs(i - x), Math.abs(j - y)) === 1 ? [{ rank, kind, cells: kind === 1 ? 100 : 10 }] : [];
      });
      const load = 1000 + 10 * neighbours.length + (own === side + 2 ? 300 : 0);
      return { load, traits: [load], neighbours };
    });
  }

  /** The events of the engine's own gathering, whose first hop rides with the halo. Lengths are left out of its messages. */
  function gathering(rank, ranks, bytes, halo) {
    const events = [];
    const exchange = (outgoing, sources) => {
      const hop = events.length / 2;
      const parcels = new Map(hop === 0 ? halo.map((parcel) => [parcel.rank, parcel]) : []);
      const awaited = new Set([...parcels.keys(), ...sources]);
      for (const message of outgoing) {
        const shares = bytes * message.bytes.filter((byte) => byte === 255).length;
        parcels.set(message.rank, { rank: message.rank, bytes: (parcels.get(message.rank)?.bytes ?? 0) + shares, shares });
      }
      events.push({ kind: 'send', parcels: [...parcels.values()], gathering: { hop, bytes } }, receive(...awaited));
      return outgoing.map((message) => message.bytes);
    };
    gatherBytes({ ...SOLITARY, rank, ranks, exchange }, Uint8Array.of(255));
    return events;
  }

  /**
   * What a run would leave, whichever process holds which ranks: a halo behind work, one across faces with a sum, a word to all, and
   * an exchange with nothing in it.
   */
  function recordOf(outlines, processOf) {
    const processes = Math.max(...processOf) + 1;
    return Array.from({ length: processes }, (_, process) => {
      const held = outlines.filter((_, rank) => processOf[rank] === process);
      const load = held.reduce((sum, outline) => sum + outline.load, 0);
      const parcelsOf = (bytesFor) => {
        const bytes = new Map();
        for (const [peer, length] of bytesFor) if (peer !== process) bytes.set(peer, (bytes.get(peer) ?? 0) + length);
        return [...bytes].sort(([a], [b]) => a - b).map(([rank, length]) => ({ rank, bytes: length }));
      };
      const swap = (parcels, between = 0) => [{ kind: 'send', parcels }, work(between), receive(...parcels.map(({ rank }) => rank))];
      const halo = (kinds, perCell) =>
        parcelsOf(
          held
            .flatMap(({ neighbours }) => neighbours.filter(({ kind }) => kinds.includes(kind)))
            .map(({ rank, cells }) => [processOf[rank], perCell * cells]),
        );
      const step = [
        [work(load), ...swap(halo([1, 2], 8), load / 10), work(load)],
        gathering(process, processes, 16 * held.length, halo([1], 2)),
        [...swap(parcelsOf(processOf.map((peer) => [peer, 4]))), ...swap([]), STEP],
      ].flat();
      return [[work(1e6), ...step, ...step, ...step]];
    });
  }

  test('keeps the kinds of neighbour of a probe apart, within the processes that it is given', () => {
    const outlines = square(9);
    const { processOf, twinOf } = chooseSample(outlines, 12, 2);
    expect(new Set(processOf).size).toBeLessThanOrEqual(12);
    expect(twinOf.map((twin) => outlines[twin].load)).toEqual(outlines.map(({ load }) => load));
    for (const twin of twinOf) {
      expect(processOf.filter((process) => process === processOf[twin])).toHaveLength(1);
      const held = outlines[twin].neighbours.map(({ rank, kind }) => [processOf[rank], kind]);
      for (const [process, kind] of held) expect(new Map(held).get(process)).toBe(kind);
    }
  });

  test.each([
    [9, 12],
    [9, 40],
    [5, 10],
  ])('of %i ranks squared, from %i processes, replays as the whole record does', (side, processes) => {
    const outlines = square(side);
    const sample = chooseSample(outlines, processes, 2);
    const network = over({ latency: 70, bandwidth: 8, overhead: 3, perByte: 0.01 });
    const whole = paceAfter(1, replay(recordOf(outlines, [...outlines.keys()]), network));
    const extended = paceAfter(1, replay(extendRecord(recordOf(outlines, sample.processOf), { outlines, sample, firstStep: 1 }), network));
    const counts = ({ ranks }) => ranks.map(({ compute, swaps, messages, bytes }) => [compute, swaps, messages, bytes].map(Math.round));
    expect(counts(extended)).toEqual(counts(whole));
    expect(whole.ranks[0].swaps).toBe(2 + gatheringRounds(side * side).length);
    // The messages of a round leave in another order.
    expect(extended.seconds / whole.seconds).toBeCloseTo(1, 1);
  });
});

test('the clock of a thread stands still while it sleeps', () => {
  const clock = openCpuClock();
  const began = clock();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  expect(clock() - began).toBeGreaterThan(0);
  expect(clock() - began).toBeLessThan(0.1);
});

test('a delayed link gives the same bytes, and none before its delay is over', () => {
  const queue = [];
  const wire = { send: (_, bytes) => queue.push(bytes.slice()), receive: (_, into) => (into?.set(queue[0]), queue.shift()) };
  const link = new DelayedLink(wire, 0.02);
  const began = performance.now();
  for (const length of [5, 300]) link.send(1, new Uint8Array(length).fill(length));
  expect(link.receive(0)).toEqual(new Uint8Array(5).fill(5));
  expect(performance.now() - began).toBeGreaterThanOrEqual(20);
  expect(link.receive(0, new Uint8Array(300))).toEqual(new Uint8Array(300).fill(300));
});
