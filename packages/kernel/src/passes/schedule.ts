// Scheduling: independent chains of operations are interleaved, since a processor looks only so far ahead for work that is ready.
import type { Block, Graph, Node } from '../graph.ts';
import type { Operation } from '../operations.ts';
import { mayOverlap } from './aliasing.ts';
import { forEachNode, variablesOf } from './walk.ts';

/** A processor of recent years: the cycles until a result is ready, where that is not 1. */
const LATENCY: Partial<Record<Operation, number>> = {
  add: 3,
  sub: 3,
  mul: 3,
  floor: 3,
  has: 2,
  div: 13,
  sqrt: 20,
  powerOfTwo: 4,
  exponentOf: 5,
  fromInteger: 8,
  toInteger: 12,
  sum: 4,
  load: 10,
};

/** The vector operations that begin in one cycle. */
const ISSUE = 3;
/** How many of the next nodes may come first, and the vectors that they may leave alive: about as many as there are registers. */
const WINDOW = 64;
const MOST_ALIVE = 15;
/** A processor orders a shorter run of nodes well enough by itself. */
const SHORTEST_RUN = 40;

interface Task {
  readonly node: Node;
  /** The tasks whose values it takes. */
  readonly inputs: Task[];
  /** The tasks that must come before it, and after it. */
  readonly after: Task[];
  readonly followers: Task[];
  /** How many tasks must still come before it, and how many uses of its value are still to come. */
  awaited: number;
  uses: number;
  readyAt: number;
  /** A plain load goes with its first use, as an operand. */
  readonly isOperand: boolean;
  readonly isVector: boolean;
  isDone: boolean;
}

/** Statements keep their order, and what reads memory or a variable stays between the statements that may change it. */
function tasksOf(nodes: readonly Node[], uses: Int32Array, variables: Set<Node>): Task[] {
  const byNode = new Map<Node, Task>();
  const statements: Task[] = [];
  const reads: Task[] = [];
  const follow = (later: Task, earlier: Task): void => {
    earlier.followers.push(later);
    later.after.push(earlier);
    later.awaited++;
  };
  const conflict = (read: Node, statement: Node): boolean =>
    read.details.access ? !!statement.details.access && mayOverlap(read, statement) : !statement.details.access;
  return nodes.map((node, position) => {
    const { type, operands, details } = node;
    const isVector = type === 'real' || type === 'mask';
    const isOperand = isVector && !!details.access && details.access.pattern !== 'scattered';
    const task: Task = {
      node,
      inputs: [],
      after: [],
      followers: [],
      awaited: 0,
      uses: uses[node.id],
      readyAt: 0,
      isOperand,
      isVector,
      isDone: false,
    };
    for (const operand of operands) if (byNode.has(operand)) task.inputs.push(byNode.get(operand)!);
    for (const input of task.inputs) follow(task, input);
    if (type === 'none') {
      if (statements.length > 0) follow(task, statements.at(-1)!);
      for (const read of reads) if (conflict(read.node, node)) follow(task, read);
      statements.push(task);
    } else if (details.access || operands.some((operand) => variables.has(operand))) {
      const before = statements.findLast((statement) => conflict(node, statement.node));
      if (before) follow(task, before);
      reads.push(task);
    }
    const previous = byNode.get(nodes[position - 1]);
    if (previous?.node.details.partner === node) follow(task, previous);
    byNode.set(node, task);
    return task;
  });
}

/** How many more vectors are alive after a task than before. */
function growth({ inputs, isVector }: Task): number {
  let growth = Number(isVector);
  for (const input of inputs) if (input.isVector) growth += Number(input.uses > 1) - Number(input.isDone);
  return growth;
}

/** List scheduling: of the next nodes in the source's order, the first whose operands are ready goes next, or else the soonest. */
function ordered(tasks: readonly Task[]): Node[] {
  const order: Node[] = [];
  const waiting = tasks.filter(({ isOperand }) => !isOperand);
  let alive = 0;
  let cycle = 0;

  function release(task: Task, time: number): void {
    for (const follower of task.followers) {
      follower.readyAt = Math.max(follower.readyAt, time);
      if (--follower.awaited === 0 && follower.isOperand) release(follower, 0);
    }
  }

  function place(task: Task): void {
    if (task.isDone) return;
    for (const earlier of task.after) place(earlier);
    task.isDone = true;
    order.push(task.node);
    if (task.isVector) alive++;
    for (const input of task.inputs) if (--input.uses === 0 && input.isVector) alive--;
  }

  for (const task of tasks.filter(({ isOperand, awaited }) => isOperand && awaited === 0)) release(task, 0);
  while (waiting.length > 0) {
    let best = 0;
    for (let index = 1; index < waiting.length && index < WINDOW && waiting[best].readyAt > cycle; index++) {
      const task = waiting[index];
      if (task.awaited > 0 || task.readyAt >= waiting[best].readyAt) continue;
      const more = growth(task);
      if (more <= 0 || alive + more <= MOST_ALIVE) best = index;
    }
    const [task] = waiting.splice(best, 1);
    cycle = Math.max(cycle, task.readyAt);
    place(task);
    release(task, cycle + (task.node.varies ? (LATENCY[task.node.operation] ?? 1) : 0));
    if (task.isVector) cycle += 1 / ISSUE;
  }
  for (const task of tasks) place(task);
  return order;
}

const isFence = ({ operation, details }: Node): boolean => !!details.body || operation === 'counter' || operation === 'again';

/** Orders the runs of nodes between the branches and inner loops of each loop over lanes. */
export function schedule(graph: Graph): void {
  const variables = variablesOf(graph);
  const uses = new Int32Array(graph.size);
  forEachNode(graph.root, ({ operands }) => operands.forEach(({ id }) => uses[id]++));

  function visit(block: Block, isInLanes: boolean): void {
    for (const { details } of block.nodes) if (details.body) visit(details.body, isInLanes || details.body.kind === 'lanes');
    if (!isInLanes) return;
    let first = 0;
    for (let end = 0; end <= block.nodes.length; end++) {
      if (end < block.nodes.length && !isFence(block.nodes[end])) continue;
      if (end - first >= SHORTEST_RUN) {
        const nodes = ordered(tasksOf(block.nodes.slice(first, end), uses, variables)) as Block['nodes'];
        nodes.forEach((node, index) => (block.nodes[first + index] = node));
      }
      first = end + 1;
    }
  }

  visit(graph.root, false);
}
