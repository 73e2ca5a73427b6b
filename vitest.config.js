import { defineConfig } from 'vitest/config';
import { KERNEL_FILE, rewriteKernel } from './scripts/rewrite-kernel.js';

export default defineConfig({
  plugins: [{
    name: 'firemesh-kernels',
    enforce: 'pre',
    transform: (source, id) => (KERNEL_FILE.test(id) ? rewriteKernel(source, id) : undefined),
  }],
  test: { include: ['packages/*/test/**/*.test.ts'], testTimeout: 120_000 },
});
