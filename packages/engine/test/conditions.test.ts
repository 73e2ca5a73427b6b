import { expect, test } from 'vitest';
import { SOLITARY, Workspace } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { FieldStore, hostPass, onlyIf, Registry, Scheduler } from '../src/index.ts';

test('a schedule runs just the passes that are due, however many conditions it has', () => {
  const workspace = new Workspace({ meshes: [{ index: 0, rank: 0, shape: { cells: [1, 1, 1] } }] }, SOLITARY, createMemory());
  const scheduler = new Scheduler(new FieldStore(workspace, new Registry('cells', 'f64')));
  scheduler.setHalos({ cells: [], faces: [] });
  let due = [];
  const ran = [];
  const passes = Array.from({ length: 80 }, (_, number) =>
    onlyIf(() => due.includes(number), hostPass({ name: `${number}`, division: 'planes', run: () => ran.push(number) })),
  );
  const schedule = scheduler.schedule('choices', passes);
  for (due of [[79], [79], [0, 79], [1, 79], [], [0, 79], [3, 40, 60]]) {
    schedule.run();
    expect(ran.splice(0)).toEqual(due);
  }
});

test('a schedule is planned again when a change of geometry changes what its passes touch', () => {
  const workspace = new Workspace({ meshes: [{ index: 0, rank: 0, shape: { cells: [1, 1, 1] } }] }, SOLITARY, createMemory());
  const scheduler = new Scheduler(new FieldStore(workspace, new Registry('cells', 'f64')));
  const reads = [];
  const schedule = scheduler.schedule('pair', [
    hostPass({ name: 'writer', division: 'leader', writes: [{ resource: 'shared' }], run() {} }),
    hostPass({ name: 'reader', division: 'planes', reads, run() {} }),
  ]);
  const stepsWhenReading = (resource) => {
    reads[0] = { resource };
    scheduler.setHalos({ cells: [], faces: [] });
    scheduler.log = [];
    schedule.run();
    return scheduler.log.map(({ kind, subject }) => subject || kind).slice(-2);
  };
  const apart = ['writer', 'reader'];
  const ordered = ['barrier', 'reader'];
  expect(['other', 'other', 'shared', 'shared', 'other'].map(stepsWhenReading)).toEqual([apart, apart, ordered, ordered, apart]);
});
