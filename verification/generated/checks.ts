// The checks that an input is put to. Each returns its faults, and none if the input is sound.
import { differences, TOLERANCES, type Twins, unequalBits } from './agreement.ts';
import { Dice } from './dice.ts';
import { gives, type Input, linesOf, settingsOf, without, withSettings } from './input.ts';
import type { Fault, Outcome, Readings, Stop } from './outcome.ts';
import type { Peer } from './peer.ts';
import { type Relation, RELATIONS } from './relations.ts';
import { type OwnReadings, run } from './run.ts';

export type Check = (input: Input) => Fault[];

/** The subject is the message without its numbers and names, which change as an input shrinks. */
function stopped(check: string, who: string, { status, message }: Stop): Fault[] {
  return [{ check, subject: `${who} ${status}: ${message.replace(/'[^']*'|-?\d[\d.e+-]*/g, '_')}`, detail: message }];
}

function soundness(outcome: Outcome<OwnReadings>): Fault[] {
  if (outcome.status !== 'ran') return stopped('run', 'Firemesh', outcome);
  const undefinedReadings = [...outcome.series].filter(([, { values }]) => !values.every(Number.isFinite));
  return [
    ...[...outcome.breaches].map(([subject, detail]) => ({ check: 'audit', subject, detail })),
    ...undefinedReadings.map(([subject]) => ({ check: 'run', subject, detail: 'a reading is no number' })),
  ];
}

function twinsOf(readings: Readings, twin: Outcome): Twins {
  return twin.status === 'ran' ? [[readings, twin]] : [];
}

/** A disturbance of the size of round-off in single precision, or with `coarsely`, of the size of a method's errors. */
function disturb(input: Input, coarsely: boolean): Input {
  const stirred = withSettings(input, 'MISC', { NOISE: true, NOISE_VELOCITY: coarsely ? 0.005 : 1e-7, RND_SEED: coarsely ? 7 : undefined });
  return coarsely ? withSettings(stirred, 'TIME', { DT: Number(settingsOf(input, 'TIME').DT) / 2 }) : stirred;
}

/** The relation that a seed's input is put to: the first in a random order that it has a variant for. */
export function relationOf(input: Input, seed: number): Relation {
  return new Dice(seed, 'relation').shuffle(RELATIONS).find(({ name, vary }) => vary(input, new Dice(seed, name)))!;
}

/** The two inputs whose readings must agree. */
export function pairOf(input: Input, { name, prepare, vary }: Relation, seed: number) {
  const original = prepare?.(input) ?? input;
  return { original, variant: vary(original, new Dice(seed, name)) };
}

/** Whether the input runs, passes its audit, and reads the same after the relation's change. */
export function checkAlone(relation: Relation, seed: number): Check {
  return (input) => {
    const asGiven = run(input);
    const faults = soundness(asGiven);
    const { original, variant } = pairOf(input, relation, seed);
    if (faults.length || !variant) return faults;
    const check = relation.name;
    const first = original === input ? asGiven : run(original);
    const second = run(variant.input, variant.restartStep);
    if (first.status !== 'ran') return stopped(check, 'the original', first);
    if (second.status !== 'ran') return stopped(check, 'the variant', second);
    if (second.breaches.size) return soundness(second).map((fault) => ({ ...fault, check }));
    if (variant.sameness === 'bits') return unequalBits(first, second).map((difference) => ({ check, ...difference }));
    const tolerance = TOLERANCES[variant.sameness];
    if (!differences(input, [first, second], tolerance).length) return [];
    const twins = twinsOf(first, run(disturb(original, variant.sameness === 'method')));
    return differences(input, [first, second], tolerance, twins).map((difference) => ({ check, ...difference }));
  };
}

/** An input that FDS refuses or cannot finish shows nothing about Firemesh. */
export const NO_PEER = 'no peer';

/** By default FDS lets gas through walls and seams at half a cell a second. Asked to keep them tight like ours, it takes far longer. */
const TIGHT_WALLS = { VELOCITY_TOLERANCE: 0.001, MAX_PRESSURE_ITERATIONS: 200, SUSPEND_PRESSURE_ITERATIONS: false };

/** The input for FDS's closer look. The few angles that spare it time can make its scattering by droplets negative, so it gets its own. */
export const tighten = (input: Input): Input =>
  withSettings(input, 'PRES', TIGHT_WALLS).map((line) => (line.group === 'RADI' && hasDroplets(input) ? without(line, 'NMIEANG') : line));

const hasDroplets = (input: Input): boolean => linesOf(input, 'PART').some((line) => gives(line, 'SPEC_ID'));

/** Whether Firemesh accepts what FDS accepts, and reads what it reads. `atAGlance` spares FDS the runs that may explain a difference. */
export function checkAgainst(peer: Peer, atAGlance = false): Check {
  return (input) => {
    const theirs = peer(input);
    const ours = run(input);
    const faults = ours.status === 'refused' ? [] : soundness(ours);
    if (faults.length) return faults;
    if (theirs.status !== 'ran') return stopped(NO_PEER, 'FDS', theirs);
    if (ours.status !== 'ran') return stopped('acceptance', 'Firemesh', ours);
    const atFirst = differences(input, [ours, theirs], TOLERANCES.method);
    if (atAGlance || !atFirst.length) return atFirst.map((difference) => ({ check: 'FDS', ...difference }));
    const tight = tighten(input);
    const tightly = peer(tight);
    // Tight walls can make FDS unstable. That excuses no difference from the run that it did finish.
    const closer = tightly.status === 'ran' ? tightly : theirs;
    if (!differences(input, [ours, closer], TOLERANCES.method).length) return [];
    const twins = twinsOf(closer, peer(disturb(closer === theirs ? input : tight, true)));
    return differences(input, [ours, closer], TOLERANCES.method, twins).map((difference) => ({ check: 'FDS', ...difference }));
  };
}
