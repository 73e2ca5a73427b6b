// HAZARD I's chain from a fire to its people (NISTIR 5410, section 1): warning, movement and doses together.
import { didYouMean } from '@firemesh/case/reading';
import type { Diagnostics } from '@firemesh/namelist';
import { doseRates, expose, harmOf, noDoses } from './doses.ts';
import { type Air, CLEAR_AIR, type FireRun } from './fire.ts';
import type { Person, Plan } from './plan.ts';
import { Router } from './routes.ts';
import { Walker } from './walker.ts';

/** s */
const STEP = 0.25;

/** Times are in s, and null for what has not come about by the end of the fire's run. */
export interface RoomOutcome {
  readonly id: string;
  /** Until it is untenable, and by what. */
  readonly available: number | null;
  readonly limit: 'visibility' | 'temperature' | 'gas' | 'heat' | null;
  /** Until the last person has left it: 0 if nobody is ever there, and null if somebody still is. */
  readonly needed: number | null;
  readonly verdict: 'safe' | 'unsafe' | 'unused' | 'undecided';
}

export interface PersonOutcome {
  readonly id: string;
  readonly outcome: 'escaped' | 'incapacitated' | 'dead' | 'inside';
  readonly cause: 'gas' | 'heat' | null;
  readonly warned: number | null;
  /** Of the outcome. */
  readonly time: number | null;
  readonly queued: number;
  readonly gasDose: number;
  readonly heatDose: number;
  readonly nGasDose: number;
  readonly path: readonly { readonly node: string; readonly time: number }[];
}

export interface Evacuation {
  /** s: the end of the fire's run. */
  readonly end: number;
  readonly rooms: readonly RoomOutcome[];
  readonly people: readonly PersonOutcome[];
}

const finite = (time: number): number | null => (Number.isFinite(time) ? time : null);

function alarmTimeOf({ alarms, origin }: Person, { rules }: Plan, fire: FireRun, diagnostics: Diagnostics): number {
  for (const id of alarms.filter((each) => !fire.devices.includes(each)))
    diagnostics.error(origin, `the run has no detector '${id}'`, didYouMean(id, fire.devices));
  return (alarms.length ? alarms : fire.detectors).reduce((first, id) => Math.min(first, fire.alarms.get(id) ?? Infinity), rules.alarmTime);
}

function describePerson(
  { person, doses, path, harm, warnedAt, escapedAt, overcomeAt, killedAt, queued }: Walker,
  { nodes }: Plan,
): PersonOutcome {
  const outcome = escapedAt < Infinity ? 'escaped' : killedAt < Infinity ? 'dead' : harm ? 'incapacitated' : 'inside';
  return {
    ...{
      id: person.id,
      outcome,
      cause: harm ?? null,
      warned: finite(warnedAt),
      time: finite(outcome === 'dead' ? killedAt : Math.min(escapedAt, overcomeAt)),
    },
    ...{
      queued,
      gasDose: doses.gas,
      heatDose: doses.heat,
      nGasDose: doses.nGas,
      path: path.map(({ node, time }) => ({ node: nodes[node].id, time })),
    },
  };
}

/** Follows one who stays in a room. */
class RoomWatch {
  available = Infinity;
  limit: RoomOutcome['limit'] = null;
  readonly #doses = noDoses();

  check({ rules: { limits, visibilityFactor } }: Plan, air: Air, time: number): void {
    if (this.limit) return;
    expose(this.#doses, doseRates(air), STEP);
    const isDark = air.extinction * limits.visibility > visibilityFactor;
    this.limit = isDark ? 'visibility' : air.temperature > limits.temperature ? 'temperature' : (harmOf(this.#doses, limits.dose) ?? null);
    if (this.limit) this.available = time;
  }

  describe(id: string, { nodes }: Plan, walkers: readonly Walker[]): RoomOutcome {
    const needed = walkers.reduce((latest, { path }) => {
      const visit = path.findLastIndex(({ node }) => nodes[node].room === id);
      return visit < 0 ? latest : Math.max(latest, path[visit + 1]?.time ?? Infinity);
    }, 0);
    const verdict = needed === 0 ? 'unused' : needed < this.available ? 'safe' : this.limit ? 'unsafe' : 'undecided';
    return { id, available: finite(this.available), limit: this.limit, needed: finite(needed), verdict };
  }
}

/** Gives nothing, and errors in `diagnostics`, if the plan names what the run does not have. */
export function evacuate(plan: Plan, fire: FireRun, diagnostics: Diagnostics): Evacuation | undefined {
  const rooms = new Map<string, { airAt: (time: number) => Air; watch: RoomWatch }>();
  for (const { room, origin } of plan.nodes) {
    if (room === undefined || rooms.has(room)) continue;
    const found = fire.airIn(room, plan.rules.headHeight);
    if (typeof found === 'function') rooms.set(room, { airAt: found, watch: new RoomWatch() });
    else diagnostics.error(origin, found.message, found.hint);
  }
  const walkers = plan.people.map(
    (person) => new Walker(person, alarmTimeOf(person, plan, fire, diagnostics), plan.nodes[person.node].isExit),
  );
  if (diagnostics.errorCount > 0) return undefined;
  const [router, vacancies] = [new Router(plan), new Map()];
  let inside = walkers;
  for (let time = 0; time < fire.end; time += STEP) {
    const airs = new Map([...rooms].map(([id, { airAt }]) => [id as string | undefined, airAt(time + STEP / 2)]));
    for (const [id, { watch }] of rooms) watch.check(plan, airs.get(id)!, time);
    inside = inside.filter(({ escapedAt, killedAt }) => Math.min(escapedAt, killedAt) === Infinity);
    if (inside.length === 0) continue;
    const atNodes = plan.nodes.map(({ room }) => airs.get(room) ?? CLEAR_AIR);
    const scene = { plan, router, vacancies, extinctions: atNodes.map(({ extinction }) => extinction), rates: atNodes.map(doseRates) };
    for (const walker of inside) walker.advance(scene, Math.min(time + STEP, fire.end));
  }
  return {
    end: fire.end,
    rooms: [...rooms].map(([id, { watch }]) => watch.describe(id, plan, walkers)),
    people: walkers.map((walker) => describePerson(walker, plan)),
  };
}
