import { defineConfig } from 'vitest/config';
import { KERNEL_FILE, rewriteKernel } from './scripts/rewrite-kernel.js';

export default defineConfig(({ mode }) => ({
  plugins: [
    { name: 'firemesh-kernels', enforce: 'pre', transform: (source, id) => (KERNEL_FILE.test(id) ? rewriteKernel(source, id) : undefined) },
  ],
  // System tests need root and the packages that scripts/install-system-tests.sh installs.
  test: {
    include: [`{packages/*,verification}/test/**/*.${mode === 'system' ? 'system' : 'test'}.ts`],
    testTimeout: 120_000,
    // By default a core is left idle, which on two cores doubles the time. System tests fill the machine by themselves.
    maxWorkers: mode === 'system' ? 1 : '100%',
  },
}));
