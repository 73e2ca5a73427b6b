import { describe, expect, test } from 'vitest';
import { createShape, FLAG, forEachCell, indexOf, SOLITARY, Workspace } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import * as engine from '../src/index.ts';
import { diffusionKernel, FOURIER_NUMBER, measuringKernel } from './diffusion.kernel.ts';

const { CURRENT, PREDICTED } = engine;
const PLANES = 12;
const wave = (plane) => 1 + Math.cos((2 * Math.PI * plane) / PLANES);

function stackOf(heights) {
  let first = 0;
  const meshes = heights.map((planes, index) => {
    const shape = createShape([3, 2, planes], { spacing: [1, 1, 1], lines: [], cylindrical: false }, false, 0);
    return { index, rank: 0, shape, first: (first += planes) - planes };
  });
  return new Workspace({ meshes }, SOLITARY, createMemory());
}

/** Each mesh takes a plane of ghosts from the one below and the one above, in a ring. */
function ringRequests({ meshes }) {
  const planeOf = ({ shape }, k) => [0, 1].flatMap((j) => [0, 1, 2].map((i) => indexOf(shape, i, j, k)));
  return meshes.flatMap((mesh) => {
    const below = meshes.at(mesh.index - 1);
    const above = meshes[(mesh.index + 1) % meshes.length];
    return [
      { sourceMesh: below.index, targets: planeOf(mesh, -1), sources: planeOf(below, below.shape.cells[2] - 1) },
      { sourceMesh: above.index, targets: planeOf(mesh, mesh.shape.cells[2]), sources: planeOf(above, 0) },
    ].map((request) => ({ ...request, targetMesh: mesh.index, arity: 1, weights: [] }));
  });
}

function ring(heights) {
  const workspace = stackOf(heights);
  const registry = new engine.Registry('cells', 'f64');
  const dye = registry.field('dye', { isAdvanced: true, hasHalo: true, saved: true, isClearedInSolids: true });
  const store = new engine.FieldStore(workspace, registry);
  store.allocate(0);
  for (const mesh of workspace.meshes)
    forEachCell(mesh.shape, [0, 0, 0], mesh.shape.cells, (cell, _i, _j, k) => (store.values(dye, mesh)[cell] = wave(mesh.first + k)));
  const scheduler = new engine.Scheduler(store);
  scheduler.setHalos({ cells: engine.planCommunication(workspace, ringRequests(workspace)), faces: [] });
  const measures = new engine.Reduction(workspace, 'measures', ['sum', 'maximum']);
  const diffusion = diffusionKernel(store, dye);
  const settings = { isMeasured: true };
  const step = scheduler.schedule('step', [
    scheduler.overCells(diffusion, () => ({ from: CURRENT, to: PREDICTED })),
    scheduler.overCells(diffusion, () => ({ from: PREDICTED, to: CURRENT })),
    engine.onlyIf(
      () => settings.isMeasured,
      scheduler.overOwnCells(measuringKernel(store, dye, measures), () => ({})),
      engine.awaitResults(measures),
    ),
  ]);
  const profile = (field = dye) =>
    workspace.meshes.flatMap((mesh) => Array.from({ length: mesh.shape.cells[2] }, (_, k) => store.view(field, mesh).get(1, 1, k)));
  return { workspace, store, scheduler, dye, measures, settings, step, profile };
}

describe('a schedule of traced kernels', () => {
  test('damps a wave as the scheme must, with the same bits on any meshes', () => {
    const rings = [[12], [5, 7], [2, 3, 3, 4]].map(ring);
    for (const { step } of rings) for (let count = 0; count < 5; count++) step.run();
    const amplitude = (1 - 4 * FOURIER_NUMBER * Math.sin(Math.PI / PLANES) ** 2) ** 10;
    for (const { profile, measures } of rings) {
      expect(profile()).toEqual(rings[0].profile());
      profile().forEach((value, plane) => expect(value).toBeCloseTo(1 + amplitude * (wave(plane) - 1), 13));
      expect(measures.result[0]).toBeCloseTo(6 * PLANES, 11);
      expect(measures.result[1]).toBeCloseTo(1 + amplitude, 13);
    }
  });

  test('is printed with its rounds and barriers, without the passes whose condition fails', () => {
    const { scheduler, step, settings } = ring([5, 7]);
    step.run();
    scheduler.log = [];
    step.run();
    const lines = engine.describeSchedule(scheduler.log).split('\n');
    expect(lines.filter((line) => line.includes('start ghosts'))).toEqual(['  >> start ghosts of dye@0', '  >> start ghosts of dye@1']);
    expect(lines.at(-1)).toMatch(/^3 rounds \(2 between neighbours and 1 with sums\), 6 barriers and 0 passes of the leader alone/);
    settings.isMeasured = false;
    scheduler.log = [];
    step.run();
    expect(engine.countSchedule(scheduler.log)).toMatchObject({ exchanges: 2, reductions: 0 });
  });
});

describe('one declaration', () => {
  test('gives a checkpoint from which another run goes on with the same bits', () => {
    const [first, second] = [0, 1].map(() => ring([5, 7]));
    first.step.run();
    const saved = new Map([...engine.fieldItems(first.store)].map((item) => [`${item.name} ${item.mesh}`, item.save()]));
    expect([...saved].map(([name, { length }]) => `${name}: ${length}`)).toEqual(['dye 0: 30', 'dye 1: 42']);
    engine.loadItems(engine.fieldItems(second.store), (name, mesh) => saved.get(`${name} ${mesh}`), true);
    first.step.run();
    second.step.run();
    expect(second.profile()).toEqual(first.profile());
  });

  test('gives the prediction of a shorter step', () => {
    const { store, scheduler, dye, profile } = ring([12]);
    const passes = [
      scheduler.overCells(diffusionKernel(store, dye), () => ({ from: CURRENT, to: PREDICTED })),
      scheduler.overCells(engine.interpolationKernel(store), () => ({ ratio: 0.25 })),
    ];
    scheduler.schedule('short step', passes).run();
    const amplitude = 1 - FOURIER_NUMBER * Math.sin(Math.PI / PLANES) ** 2;
    profile(dye.at(PREDICTED)).forEach((value, plane) => expect(value).toBeCloseTo(1 + amplitude * (wave(plane) - 1), 13));
  });

  test('tells its bytes before any memory is taken, and may not be made twice', () => {
    const registry = new engine.Registry('cells', 'f32');
    registry.field('plain');
    registry.faces('vector', { hasLevels: true });
    registry.fields('exact', 2, { element: 'f64' });
    expect(registry.layout.bytes).toBe(4 + 3 * 2 * 4 + 2 * 8);
    expect(() => registry.field('plain')).toThrow('declared twice');
  });

  test('clears the faces that are walls', () => {
    const workspace = stackOf([2]);
    const [mesh] = workspace.meshes;
    const registry = new engine.Registry('cells', 'f64');
    const [cleared] = registry.faces('cleared', { isClearedInSolids: true });
    const [kept] = registry.faces('kept');
    const store = new engine.FieldStore(workspace, registry);
    store.allocate(0);
    for (const field of [cleared, kept]) store.values(field, mesh).fill(3);
    store.flagBytes(mesh).fill(FLAG.gas)[indexOf(mesh.shape, 1, 0, 0)] |= FLAG.flows[0];
    engine.clearSolids(store, mesh);
    expect([cleared, kept].map((field) => [0, 1, 2].map((i) => store.view(field, mesh).get(i, 0, 0)))).toEqual([
      [0, 3, 0],
      [3, 3, 3],
    ]);
  });
});
