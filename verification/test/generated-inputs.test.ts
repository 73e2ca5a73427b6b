import { expect, test } from 'vitest';
import { checkAlone, relationOf } from '../generated/checks.ts';
import { featuresOf, generate } from '../generated/generate.ts';
import { RELATIONS } from '../generated/relations.ts';

const SEEDS = Array.from({ length: 100 }, (_, index) => index + 1);

// The first seed that draws each relation. `npm run compare` takes any number of others, and shrinks an input that fails.
const CASES = RELATIONS.map((relation) => {
  const seed = SEEDS.find((each) => relationOf(generate(each), each) === relation);
  return { seed, relation, name: relation.name, features: featuresOf(generate(seed)).join(', ') };
});

test.each(CASES)('seed $seed passes its audit, and reads the same under $name: $features', ({ seed, relation }) => {
  expect(checkAlone(relation, seed)(generate(seed))).toEqual([]);
});
