// What a step may cost beside arithmetic. A change that needs more must raise a budget here, and say why.
import { getHeapStatistics } from 'node:v8';
import { describe, expect, test, vi } from 'vitest';
import { countSchedule } from '@firemesh/engine';
import { SOLITARY, Workspace } from '@firemesh/grid';
import { start } from './harness.ts';

const room = (cells, more) => `
&MESH IJK=${cells},${cells},${cells}, XB=0,1,0,1,0,1 /
&MESH IJK=${cells},${cells},${cells}, XB=1,2,0,1,0,1 /
&TIME T_END=100, DT=0.01, LOCK_TIME_STEP=T /
&REAC FUEL='PROPANE', SOOT_YIELD=0.01 /
&MATL ID='board', CONDUCTIVITY=0.2, DENSITY=700, SPECIFIC_HEAT=1 /
&SURF ID='lining', MATL_ID='board', THICKNESS=0.01, DEFAULT=T /
&SURF ID='burner', HRRPUA=50 /
&VENT XB=0.25,0.75,0.25,0.75,0,0, SURF_ID='burner' /
${more}`;

const DOOR = "&VENT MB='XMAX', SURF_ID='OPEN' /";
const SPRAY = `
&SPEC ID='WATER VAPOR' /
&PART ID='drops', SPEC_ID='WATER VAPOR', DIAMETER=500 /
&INIT PART_ID='drops', XB=0.5,1.5,0.2,0.8,0.6,0.9, N_PARTICLES=200, MASS_PER_VOLUME=0.01 /`;

/** Radiation is solved in every third step, and conduction in every second. */
const CYCLE = 6;
/** By then each of the five subsets of angles has been renewed with conduction and without, so every round has been planned. */
const WARMING = 5 * CYCLE + 1;

function warmed(text, steps = 2 * CYCLE) {
  const simulation = start(text, { team: { ...SOLITARY } });
  for (let step = 0; step < steps; step++) simulation.advance();
  return simulation;
}

const overCycle = (measure) => Array.from({ length: CYCLE }, measure);

const countsOf = (simulation) =>
  overCycle(() => {
    const log = (simulation.gas.scheduler.log = []);
    simulation.advance();
    return countSchedule(log);
  });

describe.each([
  { name: 'an open room', more: DOOR, rounds: 6, barriers: 32, serial: 0, collectives: 2 },
  { name: 'a sealed room', more: '', rounds: 8, barriers: 38, serial: 0, collectives: 2 },
  { name: 'a room with drops', more: DOOR + SPRAY, rounds: 7, barriers: 40, serial: 4, collectives: 2 },
])('a step of $name', ({ more, rounds, barriers, serial, collectives }) => {
  test('keeps to its rounds and barriers, and takes no kernel memory and compiles nothing', () => {
    const simulation = warmed(room(8, more), WARMING);
    const allocate = vi.spyOn(simulation.workspace.arena, 'allocate');
    const compile = vi.spyOn(WebAssembly, 'Module');
    const counts = countsOf(simulation);
    expect(allocate).not.toHaveBeenCalled();
    expect(compile).not.toHaveBeenCalled();
    compile.mockRestore();
    const most = (countOf) => Math.max(...counts.map(countOf));
    expect(most(({ exchanges, reductions }) => exchanges + reductions)).toBeLessThanOrEqual(rounds);
    expect(most((count) => count.barriers)).toBeLessThanOrEqual(barriers);
    expect(most((count) => count.collectives)).toBeLessThanOrEqual(collectives);
    expect(most((count) => count.serial)).toBeLessThanOrEqual(serial);
  });
});

test('a step that threads share by tiles keeps to its barriers, and leaves no pass to the leader alone', () => {
  const isTiled = vi.spyOn(Workspace.prototype, 'isTiled', 'get').mockReturnValue(true);
  const simulation = warmed(room(8, DOOR).replace(/IJK=8,8,8, XB=0,1,0,1,0,1/, 'IJK=64,64,2, XB=-7,1,0,8,0,0.25'));
  const counts = countsOf(simulation);
  isTiled.mockRestore();
  expect(Math.max(...counts.map(({ barriers }) => barriers))).toBeLessThanOrEqual(45);
  expect(counts.filter(({ serial }) => serial > 0)).toEqual([]);
});

test.each([8, 24])('a step on meshes of %i cells a side leaves little to the garbage collector', (cells) => {
  const simulation = warmed(room(cells, DOOR));
  const growth = overCycle(() => {
    const before = getHeapStatistics().used_heap_size;
    simulation.advance();
    return getHeapStatistics().used_heap_size - before;
  });
  // A step in which the collector has run shows a fall, and tells nothing.
  const known = growth.filter((bytes) => bytes > 0).sort((first, second) => first - second);
  expect(known[Math.floor(known.length / 2)]).toBeLessThan(150_000);
});
