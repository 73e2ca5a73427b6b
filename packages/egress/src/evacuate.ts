// HAZARD I's chain from a fire to its people (NISTIR 5410, section 1): warning, movement and doses together.
import { didYouMean } from '@firemesh/case/reading';
import type { Diagnostics } from '@firemesh/namelist';
import { Building } from './building.ts';
import { doseRates } from './doses.ts';
import { type FireRun, type History, remembering } from './fire.ts';
import type { Person, Plan } from './plan.ts';
import { nodesOnWaysOut, Router } from './routes.ts';
import { noticeTimeOf, tenabilityOf } from './tenability.ts';
import { finite, judge, type RoomOutcome, type Use } from './verdict.ts';
import { Walker } from './walker.ts';

/** s */
const STEP = 0.25;
/** s between results, beyond which a door may open and shut unseen. */
const LONG_INTERVAL = 10;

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

function alarmTimeOf({ alarms, origin }: Person, { rules }: Plan, fire: FireRun, diagnostics: Diagnostics): number {
  for (const id of alarms.filter((each) => !fire.devices.includes(each)))
    diagnostics.error(origin, `the run has no detector '${id}'`, didYouMean(id, fire.devices));
  return (alarms.length ? alarms : fire.detectors).reduce((first, id) => Math.min(first, fire.alarms.get(id) ?? Infinity), rules.alarmTime);
}

function describePerson(walker: Walker, { nodes }: Plan): PersonOutcome {
  const { person, doses, path, harm, warnedAt, escapedAt, overcomeAt, killedAt, queued } = walker;
  const outcome = escapedAt < Infinity ? 'escaped' : killedAt < Infinity ? 'dead' : harm ? 'incapacitated' : 'inside';
  return {
    id: person.id,
    outcome,
    cause: harm ?? null,
    warned: finite(warnedAt),
    time: finite(outcome === 'dead' ? killedAt : Math.min(escapedAt, overcomeAt)),
    queued,
    gasDose: doses.gas,
    heatDose: doses.heat,
    nGasDose: doses.nGas,
    path: path.map(({ node, time }) => ({ node: nodes[node].id, time })),
  };
}

/** Of people who come to a door in one step, the first in this order goes first. The order of the plan's lines has no part in it. */
function inTurn(walkers: readonly Walker[], { nodes }: Plan): Walker[] {
  const keyOf = remembering(({ person, warnedAt }: Walker) =>
    JSON.stringify([person.id, nodes[person.node].id, person.speed, person.delay, warnedAt]),
  );
  return walkers.toSorted((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));
}

function follow(walkers: readonly Walker[], plan: Plan, building: Building, end: number): void {
  const router = new Router(plan);
  const vacancies = new Map();
  let inside = inTurn(walkers, plan);
  for (let time = 0; time < end && inside.length > 0; time += STEP) {
    const conditions = remembering((history: History) => {
      const air = history(time + STEP / 2);
      return { extinction: air.extinction, rates: doseRates(air) };
    });
    const scene = { plan, building, router, vacancies, conditions };
    for (const walker of inside) walker.advance(scene, Math.min(time + STEP, end));
    inside = inside.filter(({ escapedAt, killedAt }) => Math.min(escapedAt, killedAt) === Infinity);
  }
}

function usesOf(walkers: readonly Walker[], plan: Plan): (room: string | undefined) => Use {
  const useOf = remembering((_room: string | undefined): Use => ({ left: 0, isAwaited: false, overdoses: [] }));
  const useAt = (node: number): Use => useOf(plan.nodes[node].room);
  for (const { path, overdose } of walkers) {
    path.forEach(({ node }, visit) => (useAt(node).left = Math.max(useAt(node).left, path[visit + 1]?.time ?? Infinity)));
    if (overdose) useAt(overdose.node).overdoses.push({ limit: overdose.harm, earliest: overdose.time, likely: overdose.time });
  }
  const waiting = walkers.filter(({ escapedAt, harm }) => escapedAt === Infinity && !harm).map(({ node }) => node);
  for (const node of nodesOnWaysOut(plan, new Set(waiting))) useAt(node).isAwaited = true;
  return useOf;
}

function warnOfLongIntervals({ times }: FireRun, diagnostics: Diagnostics): void {
  const longest = Array.from(times).reduce((most, time, row) => Math.max(most, time - (times[row - 1] ?? time)), 0);
  if (longest <= LONG_INTERVAL) return;
  const message = `the fire's results are up to ${Number(longest.toPrecision(3))} s apart, and what happens between them is not seen`;
  diagnostics.warning({ line: 1, column: 1 }, message, 'Give a field run a shorter DT_DEVC, or run the zone model again.');
}

/** Gives nothing, and errors in `diagnostics`, if the plan names what the run does not have. */
export function evacuate(plan: Plan, fire: FireRun, diagnostics: Diagnostics): Evacuation | undefined {
  const building = new Building(plan, fire, diagnostics);
  const noticeTime = remembering((history: History) => noticeTimeOf(history, fire, plan.rules));
  const walkers = plan.people.map((person) => {
    const start = building.nodes[person.node];
    const warnedAt = Math.min(alarmTimeOf(person, plan, fire, diagnostics), person.asleep ? Infinity : noticeTime(start.history));
    return new Walker(person, start, warnedAt, plan.nodes[person.node].isExit);
  });
  if (diagnostics.errorCount > 0) return undefined;
  warnOfLongIntervals(fire, diagnostics);
  follow(walkers, plan, building, fire.end);
  const useOf = usesOf(walkers, plan);
  const tenability = remembering((history: History) => tenabilityOf(history, fire, plan.rules));
  return {
    end: fire.end,
    rooms: [...building.rooms].map(([id, spots]) => judge(id, spots, useOf(id), tenability, fire.flaw)),
    people: walkers.map((walker) => describePerson(walker, plan)),
  };
}
