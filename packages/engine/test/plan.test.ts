import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { plan, unknownState } from '../src/schedule/plan.ts';

const HALOED = ['a', 'b', 'c'];
const SUMS = ['first sum', 'second sum'];
const SETTING = { haloed: HALOED, reduced: SUMS, patched: [], isDistributed: true };
const AT_REST = { stale: [], unreduced: [], uses: [] };

const access = (resource, mode, more) => ({ resource, mode, hasGhosts: false, crossesThreads: false, ...more });
const reads = (resource) => access(resource, 'read');
const writes = (resource) => access(resource, 'write');
const stencil = (resource) => access(resource, 'read', { hasGhosts: true, crossesThreads: true });
const task = (name, accesses, more) => ({ name, division: 'planes', accesses, needs: [], ...more });

function linesOf(tasks, setting = SETTING) {
  return plan(tasks, setting, AT_REST).actions.map(({ kind, task, transfer, reductions }) =>
    kind === 'run' ? tasks[task].name : [kind, ...(transfer?.fields ?? reductions ?? [])].join(' '),
  );
}

describe('a plan', () => {
  test('has no barrier between passes that keep to their own elements, and one where the division changes', () => {
    const tasks = [task('write', [writes('p')]), task('read', [reads('p')]), task('lead', [reads('p')], { division: 'leader' })];
    expect(linesOf(tasks)).toEqual(['write', 'read', 'barrier', 'lead']);
  });

  test('starts a halo when its fields are written, and finishes it where they are read', () => {
    const tasks = [task('write', [writes('a'), writes('b')]), task('other', [writes('p')]), task('read', [stencil('a'), stencil('b')])];
    const lines = linesOf(tasks).filter((line) => line !== 'barrier');
    expect(lines).toEqual(['write', 'pack a b', 'send a b', 'copy a b', 'other', 'receive a b', 'unpack a b', 'read']);
  });

  test('exchanges no ghosts that are fresh, or that nothing reads', () => {
    const tasks = [task('write', [writes('a'), writes('b')]), task('read', [stencil('a')]), task('again', [stencil('a'), reads('b')])];
    expect(linesOf(tasks).filter((line) => line.startsWith('send'))).toEqual(['send a']);
  });

  test('sends all sums that are ready in one round', () => {
    const tasks = [...SUMS.map((sum) => task('add', [writes(sum)])), ...SUMS.map((sum) => task('use', [], { needs: [sum] }))];
    expect(linesOf(tasks)).toEqual(['add', 'add', 'barrier', 'reduce first sum second sum', 'use', 'use']);
  });
});

/** Plays plans as threads would meet them, and lists what could go wrong. It shares no code with the planner. */
class Referee {
  faults = [];
  /** What has been touched since the last barrier, with the division if only the owner has touched it. */
  touched = [];
  stale = new Set(HALOED);
  unreduced = new Set();
  inFlight;

  constructor(isDistributed) {
    this.isDistributed = isDistributed;
  }

  touch(who, what, isWritten, division) {
    const races = (other) => other.who !== who && other.what === what && (other.isWritten || isWritten);
    if (this.touched.some((other) => races(other) && !(division && division === other.division))) this.faults.push(`race on ${what}`);
    this.touched.push({ who, what, isWritten, division });
  }

  run(task) {
    const who = {};
    if (task.isCollective && (this.touched.length > 0 || (this.isDistributed && this.inFlight))) this.faults.push('crowded collective');
    for (const sum of task.needs) {
      if (this.unreduced.has(sum)) this.faults.push(`old ${sum}`);
      this.touch(who, `result of ${sum}`, false);
    }
    for (const { resource, mode, hasGhosts, crossesThreads } of task.accesses) {
      const division = crossesThreads || task.isCollective ? undefined : task.division;
      this.touch(who, resource, mode !== 'read', division);
      if (!hasGhosts || !HALOED.includes(resource)) continue;
      this.touch(who, `ghosts of ${resource}`, mode !== 'read', division);
      const isLate = this.isDistributed && this.inFlight?.fields.includes(resource);
      if (isLate || (mode === 'read' && this.stale.has(resource))) this.faults.push(`stale ${resource}`);
    }
    for (const { resource, mode, hasGhosts } of task.accesses) {
      if (mode !== 'read' && !hasGhosts) this.stale.add(resource);
      if (mode !== 'read' && SUMS.includes(resource)) this.unreduced.add(resource);
    }
    if (task.endsWithBarrier) this.touched = [];
  }

  transfer(kind, transfer) {
    if (kind === 'pack' && this.inFlight) this.faults.push('two exchanges at once');
    if ((kind === 'send' || kind === 'unpack') && this.touched.some(({ what }) => what === 'buffer')) this.faults.push('unready buffer');
    if (kind === 'pack' || kind === 'receive') this.touched.push({ what: 'buffer' });
    if (kind === 'pack') this.inFlight = transfer;
    if (kind === 'unpack') this.inFlight = undefined;
    for (const field of transfer.fields) {
      if (kind === 'pack' || kind === 'copy') this.touch(transfer, field, false);
      if (kind === 'copy' || kind === 'unpack') this.touch(transfer, `ghosts of ${field}`, true);
      if (kind === 'copy') this.stale.delete(field);
    }
  }

  reduce(sums) {
    if (this.inFlight) this.faults.push('a reduction overtakes an exchange');
    for (const sum of sums) {
      this.touch(sums, sum, false);
      this.touch(sums, `result of ${sum}`, true);
      this.unreduced.delete(sum);
    }
    this.touched = [];
  }

  play(tasks, actions) {
    for (const action of actions) {
      if (action.kind === 'barrier') this.touched = [];
      else if (action.kind === 'run') this.run(tasks[action.task]);
      else if (action.kind === 'reduce') this.reduce(action.reductions);
      else this.transfer(action.kind, action.transfer);
    }
  }
}

const anyAccess = fc.record({
  resource: fc.constantFrom(...HALOED, ...SUMS, 'p'),
  mode: fc.constantFrom('read', 'read', 'write', 'modify'),
  hasGhosts: fc.boolean(),
  crossesThreads: fc.boolean(),
});
const seldom = fc.constantFrom(false, false, false, false, true);
const anyTask = fc.record({
  name: fc.constant(''),
  division: fc.constantFrom('planes', 'planes', 'leader', 'walls'),
  accesses: fc.array(anyAccess, { maxLength: 3 }),
  needs: fc.oneof({ arbitrary: fc.constant([]), weight: 4 }, fc.subarray(SUMS)),
  isCollective: seldom,
  endsWithBarrier: seldom,
});
const anySchedules = fc.array(fc.array(anyTask, { maxLength: 12, size: 'max' }), { minLength: 1, maxLength: 3 });

function faultsOf(schedules, isDistributed, spoil = (actions) => actions) {
  const referee = new Referee(isDistributed);
  let state = unknownState(HALOED);
  for (const tasks of schedules) {
    const { actions, exit } = plan(tasks, { ...SETTING, isDistributed }, state);
    expect(actions.filter(({ kind }) => kind === 'run').map(({ task }) => task)).toEqual([...tasks.keys()]);
    referee.play(tasks, spoil(actions));
    state = exit;
  }
  return referee.faults;
}

test('random schedules, one after another, have no race and read no stale ghost or old sum', () => {
  const property = fc.property(anySchedules, fc.boolean(), (schedules, isDistributed) => {
    expect(faultsOf(schedules, isDistributed)).toEqual([]);
  });
  fc.assert(property, { seed: 15, numRuns: 1000 });
});

test.each(['barrier', 'copy', 'reduce'])('the referee of that test sees when each %s is left out', (omitted) => {
  const spoil = (actions) => actions.filter(({ kind }) => kind !== omitted);
  const samples = fc.sample(anySchedules, { seed: 15, numRuns: 50 });
  expect(samples.filter((schedules) => faultsOf(schedules, false, spoil).length > 0).length).toBeGreaterThan(10);
});
