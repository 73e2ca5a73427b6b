import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { plan, unknownState } from '../src/schedule/plan.ts';

const HALOED = ['a', 'b', 'c'];
const SUMS = ['first sum', 'second sum'];
const SETTING = { haloed: HALOED, reduced: SUMS, prepared: [SUMS[1]], patched: [], isDistributed: true };
const AT_REST = { stale: [], unreduced: [], uses: [] };

const access = (resource, mode, more) => ({ resource, mode, hasGhosts: false, crossesThreads: false, ...more });
const reads = (resource) => access(resource, 'read');
const writes = (resource) => access(resource, 'write');
const stencil = (resource) => access(resource, 'read', { hasGhosts: true, crossesThreads: true });
const task = (name, accesses, more) => ({ name, division: 'planes', accesses, needs: [], ...more });

function linesOf(tasks, setting = SETTING) {
  return plan(tasks, setting, AT_REST).actions.map(({ kind, task, cargo }) => {
    if (!cargo) return kind === 'run' ? tasks[task].name : kind;
    return [kind, ...cargo.tasks.map((position) => tasks[position].name), ...cargo.fields, ...cargo.reductions].join(' ');
  });
}

const roundsOf = (tasks) => linesOf(tasks).filter((line) => !/^(barrier|pack|copy|unpack)/.test(line));
const exchange = (name, field) => task(name, [reads(field), writes(field)], { isExchange: true });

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
    expect(roundsOf(tasks)).toEqual(['add', 'add', 'send first sum second sum', 'receive first sum second sum', 'use', 'use']);
  });

  test('has a sum ride with ghosts if that spares it a round, and otherwise keeps the ghosts among neighbours', () => {
    const [sum] = SUMS;
    const start = [task('write', [writes('a'), writes(sum)]), task('read', [stencil('a')])];
    const use = task('use', [], { needs: [sum] });
    const sent = (tasks) => linesOf(tasks).filter((line) => line.startsWith('send'));
    expect(sent([...start, use])).toEqual(['send a first sum']);
    expect(sent([...start, task('add', [writes(sum)]), use])).toEqual(['send a', 'send first sum']);
    expect(sent(start)).toEqual(['send a']);
  });

  test('holds an exchange back for the next round, unless a pass meets what it moves', () => {
    const [first, second] = [exchange('x', 'p'), exchange('y', 'q')];
    expect(roundsOf([first, task('work', []), second, task('more', [])])).toEqual(['work', 'send x y', 'more', 'receive x y']);
    expect(roundsOf([first, task('read', [reads('p')]), second])).toEqual(['send x', 'receive x', 'read', 'send y', 'receive y']);
  });

  test('exchanges the ghosts of a field only after an exchange that changes the field', () => {
    expect(roundsOf([exchange('x', 'a'), task('read', [stencil('a')])])).toEqual(['send x', 'receive x', 'send a', 'receive a', 'read']);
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
      if (this.unreduced.has(sum) || this.inFlight?.reductions.includes(sum)) this.faults.push(`old ${sum}`);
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

  /** The shares of sums are taken when the round is sent, and their results come when it is received, which on one rank is at once. */
  carry(kind, cargo, tasks) {
    const isLocal = !this.isDistributed;
    if (kind === 'send' && this.inFlight) this.faults.push('two rounds at once');
    if ((kind === 'send' || kind === 'unpack') && this.touched.some(({ what }) => what === 'buffer')) this.faults.push('unready buffer');
    const hasHalos = cargo.fields.length + cargo.tasks.length > 0;
    if (kind === 'pack' || (kind === 'receive' && hasHalos)) this.touched.push({ what: 'buffer' });
    if (kind === 'send' && !isLocal) this.inFlight = cargo;
    if (kind === (hasHalos ? 'unpack' : 'receive')) this.inFlight = undefined;
    const isRead = kind === 'pack' || kind === 'copy';
    const isWritten = kind === 'copy' || kind === 'unpack';
    for (const field of cargo.fields) {
      if (isRead) this.touch(cargo, field, false);
      if (isWritten) this.touch(cargo, `ghosts of ${field}`, true);
      if (kind === 'copy') this.stale.delete(field);
    }
    for (const position of cargo.tasks) {
      for (const { resource, mode } of tasks[position].accesses) {
        if (mode === 'read' ? isRead : isWritten) this.touch(cargo, resource, mode !== 'read');
        if (mode !== 'read' && kind === 'copy') this.stale.add(resource);
      }
      if (kind === (isLocal ? 'copy' : 'unpack')) this.done(tasks, position);
    }
    for (const sum of cargo.reductions) {
      if (kind === 'pack' || kind === 'send') this.touch(cargo, sum, false);
      if (kind === 'send') this.unreduced.delete(sum);
      if (kind === (isLocal ? 'send' : 'receive')) this.touch(cargo, `result of ${sum}`, true);
    }
  }

  /** Each task is done once, and after all earlier ones with which it shares something that either writes. */
  done(tasks, position) {
    const clashes = (first, second) => first.resource === second.resource && (first.mode !== 'read' || second.mode !== 'read');
    const isOvertaken = (other) => other.accesses.some((first) => tasks[position].accesses.some((second) => clashes(first, second)));
    if (this.left.some((earlier) => earlier < position && isOvertaken(tasks[earlier]))) this.faults.push('out of order');
    if (!this.left.includes(position)) this.faults.push('done twice');
    this.left = this.left.filter((other) => other !== position);
  }

  play(tasks, actions) {
    this.left = [...tasks.keys()];
    for (const action of actions) {
      if (action.kind === 'barrier') this.touched = [];
      else if (action.kind !== 'run') this.carry(action.kind, action.cargo, tasks);
      else {
        this.run(tasks[action.task]);
        this.done(tasks, action.task);
      }
    }
    if (this.left.length > 0 || this.inFlight) this.faults.push('unfinished');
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
const anyMoved = fc.constantFrom(...HALOED, 'p', 'q');
const anyExchange = fc.tuple(anyMoved, anyMoved).map(([from, to]) => task('', [reads(from), writes(to)], { isExchange: true }));
const anySchedules = fc.array(fc.array(fc.oneof({ arbitrary: anyTask, weight: 4 }, anyExchange), { maxLength: 12, size: 'max' }), {
  minLength: 1,
  maxLength: 3,
});

function faultsOf(schedules, isDistributed, spoil = (actions) => actions) {
  const referee = new Referee(isDistributed);
  let state = unknownState(HALOED);
  for (const tasks of schedules) {
    const { actions, exit } = plan(tasks, { ...SETTING, isDistributed }, state);
    const run = actions.filter(({ kind }) => kind === 'run').map(({ task }) => task);
    expect(run).toEqual([...tasks.keys()].filter((position) => !tasks[position].isExchange));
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

test.each(['barrier', 'copy', 'send'])('the referee of that test sees when each %s is left out', (omitted) => {
  const spoil = (actions) => actions.filter(({ kind }) => kind !== omitted);
  const samples = fc.sample(anySchedules, { seed: 15, numRuns: 50 });
  expect(samples.filter((schedules) => faultsOf(schedules, false, spoil).length > 0).length).toBeGreaterThan(10);
});
