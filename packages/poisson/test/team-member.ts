// One thread of one rank: it solves each job, and the leader reports the potentials of its meshes.
import { deserialize, serialize } from 'node:v8';
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { createPoissonSolver } from '../src/index.ts';
import { fireSource, setUp } from './cases.ts';

const { rank, ranks, thread, threads, memories, shared, posted, ports, jobs } = workerData;
const words = new Int32Array(shared, 0, 4);
const board = new Uint8Array(shared, 16);
const ARRIVED = 0;
const ROUND = 1;
const LENGTH = 2;

function barrier() {
  const round = Atomics.load(words, ROUND);
  if (Atomics.add(words, ARRIVED, 1) === threads - 1) {
    Atomics.store(words, ARRIVED, 0);
    Atomics.add(words, ROUND, 1);
    Atomics.notify(words, ROUND);
  }
  while (Atomics.load(words, ROUND) === round) Atomics.wait(words, ROUND, round);
}

function lead(work) {
  barrier();
  if (thread === 0) {
    const bytes = serialize(work());
    board.set(bytes);
    words[LENGTH] = bytes.length;
  }
  barrier();
  return deserialize(board.slice(0, words[LENGTH]));
}

function send(outgoing) {
  for (const message of outgoing) {
    ports[message.rank].postMessage(Uint8Array.from(message.bytes));
    Atomics.add(posted, message.rank, 1);
    Atomics.notify(posted, message.rank);
  }
}

function receive(sources, into) {
  return sources.map((source, index) => {
    for (;;) {
      const seen = Atomics.load(posted, rank);
      const received = receiveMessageOnPort(ports[source]);
      if (received) into?.[index].set(received.message);
      if (received) return received.message;
      Atomics.wait(posted, rank, seen);
    }
  });
}

function exchange(outgoing, sources, into) {
  send(outgoing);
  return receive(sources, into);
}

const team = { rank, ranks, thread, threads, barrier, lead, send, receive, exchange };
const results = jobs.map(({ layout, preconditioner, replicatedSites }, job) => {
  const assignment = layout.meshes.map((_, mesh) => mesh % ranks);
  const create = (options) => createPoissonSolver(options, replicatedSites);
  const problem = setUp(layout, preconditioner, { team, memory: memories[job], assignment, create });
  const { meshes } = problem.workspace;
  // Several solves, so that anything that one leaves behind shows. Their sources are ordinary, not numbers, and tiny.
  return [1, NaN, 1e-20, 0.5].map((size) => {
    lead(() => {
      const sources = fireSource(problem, layout.fire[0], (size === 1 ? 1 : 0.5) * layout.fire[1]);
      for (const { index } of meshes) problem.source(index).set(sources[index].map((value) => value && size * value));
    });
    const outcome = problem.solver.solve(() => ({ divergence: 1e-3 * size, flow: 1e-4 * size }));
    return { outcome, potentials: meshes.map(({ index }) => [index, problem.potential(index).slice()]) };
  });
});
parentPort.postMessage(results);
