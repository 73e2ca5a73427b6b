/** What one input may ask for. Each lies far above real projects, and keeps a slip from exhausting time or memory. */
export const LIMITS = {
  /** The input together with the files that it includes. */
  inputBytes: 64 * 2 ** 20,
  /** A file of data, such as that of a &CSVF. */
  dataBytes: 500 * 2 ** 20,
  /** Files that include files. */
  inclusionDepth: 8,
  includedFiles: 1000,
  /** Made by &MULT, over all the records. */
  copies: 1e6,
  /** The particles that one &INIT puts at given points. */
  placedParticles: 5e6,
  meshes: 10_000,
  /** A terabyte of memory, and the end of 32-bit indices. */
  cells: 2e9,
  /** A case with more runs, but is not laid out on the grid of one machine to be checked. */
  reviewedCells: 2e8,
} as const;

export const describeBytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;
