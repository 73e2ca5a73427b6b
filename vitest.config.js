import { defineConfig } from 'vitest/config';
import { KERNEL_FILE, rewriteKernel } from './scripts/rewrite-kernel.js';

/** Milliseconds. Limits are there to end a hang, not to time anything: on a busy machine even deleting an installed package is slow. */
const PATIENCE = 240_000;

export default defineConfig(({ mode }) => ({
  plugins: [
    { name: 'firemesh-kernels', enforce: 'pre', transform: (source, id) => (KERNEL_FILE.test(id) ? rewriteKernel(source, id) : undefined) },
  ],
  // System tests need root and the packages that scripts/install-system-tests.sh installs.
  test: {
    include: [`{packages/*,packages/solver/src/models/*,verification}/test/**/*.${mode === 'system' ? 'system' : 'test'}.ts`],
    testTimeout: PATIENCE,
    hookTimeout: PATIENCE,
    expect: { poll: { timeout: PATIENCE / 2 } },
    // By default a core is left idle, which on two cores doubles the time. System tests fill the machine by themselves.
    maxWorkers: mode === 'system' ? 1 : '100%',
  },
}));
