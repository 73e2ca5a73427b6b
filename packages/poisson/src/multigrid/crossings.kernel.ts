// What a cycle does at the crossings between meshes, so that it needs no message on its way down and one for each level on its way up.
//
// A crossing of conductance w joins a node's value x to a value y beyond it. On the way down y is not known. The residual then takes it
// to be x, and lacks the flow w (y - x). The next level keeps the sum of w x as what each of its own crossings has `sent`. One round
// at the bottom lets every crossing learn what its other end has sent, and the difference completes the right-hand sides of all levels.
import { ADDRESS, type Arguments, type Compiler, INTEGER, integers, loop, memoiseKernels, named, REAL, when } from '@firemesh/kernel';
import { RANGE, singleKernel, singles } from '../kernels.ts';

const MESH = { ...named(['values', 'rhs', 'parents', 'sent', 'received', 'shares', 'jumps'], ADDRESS), firstSlot: INTEGER };
const CROSSINGS = { range: RANGE, terms: named(['targets', 'sources', 'weights'], ADDRESS), mesh: MESH };

interface Crossing {
  readonly node: number;
  /** Among the values, and among the crossings. */
  readonly slot: number;
  readonly position: number;
  readonly conductance: number;
}

function forCrossings({ range, terms, mesh }: Arguments<typeof CROSSINGS>, body: (crossing: Crossing) => void): void {
  loop(range.first, range.end, (item) => {
    const slot = integers(terms.sources).get(item);
    const conductance = singles(terms.weights).get(item);
    body({ node: integers(terms.targets).get(item), slot, position: slot - mesh.firstSlot, conductance });
  });
}

export const crossingKernels = memoiseKernels((compiler: Compiler) => ({
  clearSent: singleKernel(compiler, 'clear what is sent', CROSSINGS, (given) =>
    forCrossings(given, ({ position }) => singles(given.mesh.sent).set(position, 0)),
  ),

  /** Restricts w x in the place of w y. What the level itself has sent goes along, times `carried`. */
  send: singleKernel(compiler, 'send flows', { ...CROSSINGS, coarse: MESH, carried: REAL }, (given) => {
    const { mesh, coarse, carried } = given;
    forCrossings(given, ({ node, slot, position, conductance }) => {
      const flow = conductance * singles(mesh.values).get(node);
      singles(coarse.rhs).add(integers(mesh.parents).get(node), flow);
      // Across a periodic side both ends may have one parent, where their flows cancel.
      const coarsePosition = integers(mesh.parents).get(slot) - coarse.firstSlot;
      when(coarsePosition >= 0, () =>
        singles(coarse.sent).add(coarsePosition, flow + (carried > 0 ? singles(mesh.sent).get(position) : 0)),
      );
    });
  }),

  receive: singleKernel(compiler, 'receive flows', CROSSINGS, (given) => {
    const { rhs, sent, received } = given.mesh;
    forCrossings(given, ({ node, position }) => singles(rhs).add(node, singles(received).get(position) - singles(sent).get(position)));
  }),

  /**
   * Adds the coarse correction to the halo, which then stands still during the sweeps. So it gets the value that they will leave there:
   * the steps between the aggregates are smoothed to a slope, by a share `smoothing`. `jumps` keeps the y - x that both ends expect.
   */
  prolong: singleKernel(compiler, 'prolong the halo', { ...CROSSINGS, coarseValues: ADDRESS, smoothing: REAL }, (given) => {
    const { values, parents, shares, jumps } = given.mesh;
    forCrossings(given, ({ node, slot, position }) => {
      const [near, far] = [node, slot].map((end) => singles(given.coarseValues).get(integers(parents).get(end)));
      const smoothed = given.smoothing * (1 - singles(shares).get(position)) * (far - near);
      const beyond = singles(values).get(slot);
      singles(jumps).set(position, beyond - singles(values).get(node) + (far - near - smoothed));
      singles(values).set(slot, beyond + (far - 0.5 * smoothed));
    });
  }),
}));
