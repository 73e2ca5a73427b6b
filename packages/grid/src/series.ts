// Arrays that may be too large to hold: checkpoints and frames pass from the fields to the disk, and back, a piece at a time.

export type Values = Float64Array | Float32Array | Int32Array | Uint8Array;

/** An array whose values are fetched or worked out when they are asked for. A typed array is one too. */
export interface Series<T extends Values> {
  readonly length: number;
  /** The caller owns what it gets. The range lies within the length, and may be empty. */
  slice(first: number, end: number): T;
}

/** The values in a piece. */
export const PIECE = 1 << 15;

export const copyOf = <T extends Values>(series: Series<T>): T => series.slice(0, series.length);

export function* piecesOf<T extends Values>(series: Series<T>): Generator<T> {
  for (let first = 0; first < series.length; first += PIECE) yield series.slice(first, Math.min(first + PIECE, series.length));
}

/** `change` may work in place. */
export const mapSeries = <From extends Values, To extends Values>(series: Series<From>, change: (values: From) => To): Series<To> => ({
  length: series.length,
  slice: (first, end) => change(series.slice(first, end)),
});

/** One series after the other. */
export function concatenate<T extends Values>(Type: new (length: number) => T, parts: readonly Series<T>[]): Series<T> {
  return {
    length: parts.reduce((total, { length }) => total + length, 0),
    slice(first, end) {
      const values = new Type(end - first);
      let start = 0;
      for (const part of parts) {
        const from = Math.max(first - start, 0);
        const to = Math.min(end - start, part.length);
        if (from < to) values.set(part.slice(from, to), start + from - first);
        start += part.length;
      }
      return values;
    },
  };
}

/** A series that is made in whole rows of `width` values. */
export const byRows = <T extends Values>(width: number, rows: number, make: (firstRow: number, endRow: number) => T): Series<T> => ({
  length: width * rows,
  slice(first, end) {
    const firstRow = Math.floor(first / width);
    const values = make(firstRow, first < end ? Math.ceil(end / width) : firstRow);
    return values.length === end - first ? values : (values.slice(first - firstRow * width, end - firstRow * width) as T);
  },
});

/** Rows of a box: in each of some planes from `k` on, so many from `j` on. */
export interface RowBlock {
  readonly j: number;
  readonly k: number;
  readonly rows: number;
  readonly planes: number;
}

/** Divides a run of the rows of a box, which has `depth` of them in a plane, into parts of planes and at most so many whole ones. */
export function* rowBlocks(depth: number, firstRow: number, endRow: number, mostPlanes = 1): Generator<RowBlock> {
  for (let row = firstRow; row < endRow;) {
    const j = row % depth;
    const rows = Math.min(depth - j, endRow - row);
    const planes = rows < depth ? 1 : Math.min(Math.floor((endRow - row) / depth), mostPlanes);
    yield { j, k: (row - j) / depth, rows, planes };
    row += rows * planes;
  }
}
