import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GROUPS } from '../src/groups/index.ts';
import { formatDiagnostics, loadCase } from '../src/index.ts';

const SEED_FILE = `&HEAD CHID='seed' /
&MULT ID='a', DX=1., I_UPPER=1 /
&MESH IJK=4,4,4, XB=0,1,0,1,0,1, MULT_ID='a' /
&TIME T_END=10 /
&MISC TMPA=20 /
&REAC FUEL='PROPANE', SOOT_YIELD=0.01 /
&SPEC ID='a', MW=30 /
&RAMP ID='a', T=0, F=1 /
&RAMP ID='a', T=5, F=2 /
&MATL ID='a', DENSITY=100, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /
&SURF ID='a', MATL_ID='a', THICKNESS=0.01, HRRPUA=100 /
&SURF ID='b', VEL=-1, SPEC_ID='a', MASS_FRACTION=0.5 /
&OBST ID='a', XB=0,1,0,1,0,0.25, SURF_ID='a' /
&HOLE XB=0,0.5,0,0.5,0,1, DEVC_ID='a' /
&VENT MB='ZMAX', SURF_ID='OPEN' /
&VENT XB=0,0,0,1,0,1, SURF_ID='b' /
&INIT XB=0,1,0,1,0,1, TEMPERATURE=50 /
&DEVC ID='a', XYZ=0.5,0.5,0.5, QUANTITY='TEMPERATURE', SETPOINT=50 /`;

const NUMBERS = ['0', '1', '-1', '2', '0.5', '3', '1e-90', '1e90', '-1e90', '2000000000'];
const TEXTS = ["'a'", "'b'", "''", "'AIR'", "'OPEN'", "'PERIODIC'", "'PROPANE'", "'OXYGEN'", "'SOOT'", "'C2H4'"];

function findNonFinite(value, path) {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : path;
  if (Array.isArray(value) && value.every(Number.isFinite)) return undefined;
  if (typeof value !== 'object' || value === null) return undefined;
  return Object.entries(value).reduce((found, [key, part]) => found ?? findNonFinite(part, `${path}.${key}`), undefined);
}

/** A file is either refused with an error, or gives a Case of finite numbers. */
function expectSoundOutcome(bytes) {
  const { model, diagnostics } = loadCase(bytes, 'fuzz.fds');
  expect(model === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
  expect(findNonFinite({ ...model, instruments: undefined }, 'model')).toBeUndefined();
  expect(formatDiagnostics(diagnostics)).not.toMatch(/NaN|undefined|\[object/);
}

/** For a longer search, set FUZZ_FACTOR. */
const runs = (count) => ({ seed: 6, numRuns: count * Number(process.env.FUZZ_FACTOR ?? 1) });

test('any values of the right type give a Case or an error', { timeout: 600_000 }, () => {
  const assignment = fc.constantFrom(...GROUPS).chain((group) =>
    fc.constantFrom(...Object.entries(group.parameters)).chain(([name, { type, choices, shape }]) => {
      const pool = choices?.map((each) => `'${each}'`) ?? { text: TEXTS, logical: ['T', 'F'] }[type] ?? NUMBERS;
      const length = shape?.kind === 'vector' ? shape.sizes[0] : 1;
      const values = fc.array(fc.constantFrom(...pool), { minLength: length, maxLength: shape ? Math.max(2, length) : 1 });
      return fc.tuple(values, fc.nat(1)).map(([list, which]) => ({ group: group.name, text: `${name}=${list.join()}`, which }));
    }),
  );
  const property = fc.property(fc.array(assignment, { minLength: 1, maxLength: 4 }), (assignments) => {
    const lines = SEED_FILE.split('\n');
    for (const { group, text, which } of assignments) {
      const places = [...lines.keys()].filter((index) => lines[index].startsWith(`&${group}`));
      const index = places[which % places.length] ?? lines.push(`&${group} /`) - 1;
      lines[index] = `${lines[index].slice(0, -1)} ${text} /`;
    }
    expectSoundOutcome(Buffer.from(lines.join('\n')));
  });
  fc.assert(property, runs(300));
});

test('any damage to the bytes gives a Case or an error', { timeout: 600_000 }, () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("&/'=,(*!\n0-E")));
  const edit = fc.tuple(fc.nat(SEED_FILE.length), fc.nat(12), fc.array(byte, { maxLength: 3 }));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 5 }), (edits) => {
    const bytes = [...Buffer.from(SEED_FILE)];
    for (const [start, removed, added] of edits) bytes.splice(start, removed, ...added);
    expectSoundOutcome(Uint8Array.from(bytes));
  });
  fc.assert(property, runs(150));
});

test('the seed of the fuzzing is itself sound', () => {
  expect(loadCase(Buffer.from(SEED_FILE), 'seed.fds').model).toBeDefined();
});
