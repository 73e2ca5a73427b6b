// Instructions for a loop over lanes. It goes 256 bits at a time, then 128, and then lane by lane.
import type { Block, Node } from '../graph.ts';
import { type Fission, split, STRIP } from './fission.ts';
import { CONDITION, INTEGER, VECTOR } from './instructions.ts';
import { type Memory, memoryAt, Virtual } from './listing.ts';
import { compare, copyOf, weightedSum } from './lower-integers.ts';
import { advance, counterFrom, type Course, repeat } from './lower-loops.ts';
import type { Pointers } from './pointers.ts';
import type { Integer, State } from './state.ts';
import { unusualBits, usualFlagsOf } from './usual-flags.ts';
import { fixedCount, greatestCount, mayRepeatLanes, mayTakeTogether, mayWiden } from './widening.ts';

/** What a loop needs of the lowering around it. */
export interface Host {
  readonly state: State;
  readonly pointers: Pointers;
  readonly scratch: Virtual;
  lower(nodes: Block['nodes']): void;
  isLasting(load: Node): boolean;
}

/** A shorter loop gains nothing from a second path or from stages. */
const FEWEST_VECTORS = 4;

export class LanesLowering {
  private readonly host: Host;
  private readonly state: State;
  private readonly from: Node;
  private readonly to: Node;
  private readonly body: Block;
  /** A bound on the number of indices. */
  private readonly most: number;
  /** The lanes of each kind of pass that can occur, widest first. */
  private readonly steps: readonly number[];

  constructor(host: Host, { operands: [from, to], details }: Node) {
    const { width, single } = host.state;
    this.host = host;
    this.state = host.state;
    this.from = from;
    this.to = to;
    this.body = details.body!;
    this.most = greatestCount(from, to);
    const isWide = this.most >= 2 * width && mayWiden(this.body, single ? 'single' : 'double');
    this.steps = (isWide ? [2 * width, width, 1] : [width, 1]).filter((step) => step <= this.most);
  }

  lower(): void {
    const { state, from, to } = this;
    this.host.pointers.prepareRows(this.body, state.integer(from));
    const count = fixedCount(from, to);
    if (count === undefined) this.anyCount(weightedSum(state, [state.integer(to), state.integer(from)], [1, -1], 0));
    else this.knownCount(count);
    state.active = 1;
    state.isLong = true;
  }

  /** A remainder that would take several passes takes one, with a vector that ends where the loop does. */
  private knownCount(count: number): void {
    const { state, steps } = this;
    let done = 0;
    for (const step of steps) {
      const left = count - done;
      if (step === state.width && steps[0] > step && left > 1 && left !== step && mayRepeatLanes(this.body)) {
        state.repeated = 2 * step - left;
        this.pass(2 * step, count - 2 * step);
        state.repeated = 0;
        return;
      }
      const passes = Math.floor(left / step);
      if (passes === 1) this.pass(step, done);
      if (passes > 1) this.passes({ counter: counterFrom(state, done), end: done + passes * step, step, isEntered: true });
      done += passes * step;
    }
  }

  private anyCount(count: Integer): void {
    const { state } = this;
    const counter = counterFrom(state, 0);
    let mostLeft = this.most;
    for (const step of this.steps) {
      const end = weightedSum(state, [count], [1], 1 - step);
      if (mostLeft >= 2 * step) {
        this.passes({ counter, end, step, isEntered: false });
      } else {
        compare(state, counter, end);
        state.code.control('skip', CONDITION.ge);
        this.pass(step, counter);
        advance(state, counter, step);
        state.code.control('join');
      }
      mostLeft = step - 1;
    }
  }

  /** Sets the scene for a pass over so many lanes, of which the first lies `progress` after the loop's first index. */
  private begin(lanes: number, progress: Integer): void {
    const { state } = this;
    state.active = lanes;
    state.isLong = lanes > state.width;
    this.host.pointers.progress = progress;
    state.integers[this.body.nodes[0].id] = [weightedSum(state, [state.integer(this.from), progress], [1, 1], 0)];
  }

  private pass(lanes: number, progress: Integer): void {
    this.begin(lanes, progress);
    this.host.lower(this.body.nodes);
  }

  private passes(course: Course): void {
    const { state, host, body, most } = this;
    const { step, counter } = course;
    if (step > state.width && most >= FEWEST_VECTORS * step) {
      const usualFlags = usualFlagsOf(body, host.pointers);
      if (usualFlags.size > 0) return repeat(state, course, () => this.eitherPath(course, usualFlags));
      const fission = split(body, (load) => host.isLasting(load));
      if (fission && mayTakeTogether(body, Math.min(STRIP * step, most))) return this.inStrips(course, fission);
    }
    repeat(state, course, () => this.pass(step, counter));
  }

  private eitherPath({ step, counter }: Course, usualFlags: Map<Node, number>): void {
    const { state, host } = this;
    this.begin(step, counter);
    const unusual = unusualBits(state, host.pointers, usualFlags);
    for (const known of [usualFlags, undefined]) {
      compare(state, unusual, 0);
      state.code.control('skip', known ? CONDITION.ne : CONDITION.eq);
      state.usualFlags = known;
      host.lower(this.body.nodes);
      state.code.control('join');
    }
  }

  private inStrips(course: Course, fission: Fission): void {
    const { state } = this;
    const { counter, end, step } = course;
    repeat(state, { ...course, step: 0 }, () => {
      const stop = copyOf(state, weightedSum(state, [counter], [1], STRIP * step));
      compare(state, stop, end);
      state.code.add(INTEGER.moveIf[CONDITION.gt], false, stop, undefined, state.inRegister(end));
      const reached = fission.stages.map((_, stage) =>
        this.stage(fission, stage, { counter: counterFrom(state, counter), end: stop, step, isEntered: true }),
      );
      state.code.move(counter, reached.at(-1)!);
    });
  }

  /** Runs one stage over a strip, and returns its counter. */
  private stage({ stages, columns }: Fission, stage: number, course: Course): Virtual {
    const { state, host } = this;
    const { code, vectors } = state;
    const { nodes, remade, received } = stages[stage];
    const row = counterFrom(state, 0);
    const cellOf = (node: Node): Memory => memoryAt(host.scratch, 32 * STRIP * columns.get(node)!, row);
    // Memory stands for a value only in straight code.
    const isStraight = nodes.every(({ details }) => !details.body);
    repeat(state, course, () => {
      this.begin(course.step, course.counter);
      host.lower(remade);
      for (const node of received)
        vectors[node.id] = isStraight ? new Virtual(32, cellOf(node)) : code.unary(VECTOR.move, true, cellOf(node));
      for (const node of nodes) {
        host.lower([node]);
        if (columns.has(node)) code.store(VECTOR.store, true, cellOf(node), vectors[node.id]);
      }
      advance(state, row, 32);
    });
    return course.counter;
  }
}
