import { ADDRESS, type Compiler, INTEGER, integers, loop, memoiseKernels, named } from '@firemesh/kernel';
import { singleKernel, singles } from '../kernels.ts';

const LIST = { count: INTEGER, ...named(['targets', 'sources'], ADDRESS) };

/** The lists hold indices from `memory` on. */
export const mergerKernels = memoiseKernels((compiler: Compiler) => ({
  copy: singleKernel(compiler, 'copy listed', { memory: ADDRESS, list: LIST }, ({ memory, list: { count, targets, sources } }) =>
    loop(0, count, (item) => singles(memory).set(integers(targets).get(item), singles(memory).get(integers(sources).get(item)))),
  ),

  receive: singleKernel(compiler, 'receive listed', { memory: ADDRESS, list: { ...LIST, sent: ADDRESS } }, ({ memory, list }) =>
    loop(0, list.count, (item) => {
      const [received, sent] = [list.sources, list.sent].map((indices) => singles(memory).get(integers(indices).get(item)));
      singles(memory).add(integers(list.targets).get(item), received - sent);
    }),
  ),
}));
