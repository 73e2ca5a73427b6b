import { describe, expect, it, vi } from 'vitest';
import { GROUPS } from '../src/groups/index.ts';
import { BASES } from './idle-bases.ts';
import { dropInTurn, setInTurn } from './in-turn.ts';

// Most of a load goes into the tables of gas properties, and thousands of these loads have the same gases.
vi.mock('../src/gases/tracking.ts', async (original) => {
  const { trackMixtures } = await original();
  const known = new Map();
  const sampled = (_, value) => (typeof value === 'function' ? [value(275), value(900)] : value);
  return {
    trackMixtures(mixtures, ambient, substances, constantGamma) {
      const shares = mixtures.map(({ id, parts }) => [id, parts.map((part) => [part.substance.species.id, part.massFraction])]);
      const key = JSON.stringify([shares, ambient, substances, constantGamma], sampled);
      if (!known.has(key)) known.set(key, trackMixtures(mixtures, ambient, substances, constantGamma));
      return [...known.get(key)];
    },
  };
});

/** The names that may leave the Case as it is without a message. */
const EXCUSED = [
  // A label for the reader and for messages, even where nothing looks it up.
  'INIT ID',
  // These decide whether a stated reaction is accepted, and the bases are in balance.
  'REAC CHECK_ATOM_BALANCE',
  'REAC REAC_ATOM_ERROR',
  'REAC REAC_MASS_ERROR',
];

describe('each parameter changes the Case or gives a message', () => {
  it.each(GROUPS.map((group) => [group.name, group]))('on &%s', (name, group) => {
    for (const base of BASES[name]) {
      const { base: messages, silent } = setInTurn(group, base);
      const record = `&${name} ${base[0]} /`;
      expect(
        messages.filter((message) => !message.startsWith('note')),
        record,
      ).toEqual([]);
      expect
        .soft(
          [...silent, ...dropInTurn(group, base)].filter((each) => !EXCUSED.includes(`${name} ${each}`)),
          record,
        )
        .toEqual([]);
    }
  });
});
