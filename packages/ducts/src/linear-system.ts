/**
 * A square system, solved by Gaussian elimination with row exchanges. Nothing is allocated after construction, and the zeros of a
 * network's matrix are passed over.
 */
export class LinearSystem {
  readonly size: number;
  /** Row by row. The caller fills it, and `factor` overwrites it. */
  readonly matrix: Float64Array;
  readonly #exchanges: Int32Array;
  /** For each row, its first column that is not zero, and the column after its last. */
  readonly #starts: Int32Array;
  readonly #ends: Int32Array;

  constructor(size: number) {
    this.size = size;
    this.matrix = new Float64Array(size * size);
    this.#exchanges = new Int32Array(size);
    this.#starts = new Int32Array(size);
    this.#ends = new Int32Array(size);
  }

  add(row: number, column: number, value: number): void {
    this.matrix[row * this.size + column] += value;
  }

  /** False if the matrix is singular, or holds what is not a number. */
  factor(): boolean {
    const { size, matrix } = this;
    const starts = this.#starts;
    const ends = this.#ends;
    let hasNaN = false;
    for (let row = 0; row < size; row++) {
      let start = 0;
      let end = size;
      while (start < size && matrix[row * size + start] === 0) start++;
      while (end > start && matrix[row * size + end - 1] === 0) end--;
      for (let column = start; column < end; column++) hasNaN ||= Number.isNaN(matrix[row * size + column]);
      starts[row] = start;
      ends[row] = end;
    }
    for (let column = 0; column < size; column++) {
      if (!this.#choosePivot(column)) return false;
      const top = column * size;
      const end = ends[column];
      for (let row = column + 1; row < size; row++) {
        const base = row * size;
        if (starts[row] > column || matrix[base + column] === 0) continue;
        const multiple = (matrix[base + column] /= matrix[top + column]);
        for (let other = column + 1; other < end; other++) matrix[base + other] -= multiple * matrix[top + other];
        if (ends[row] < end) ends[row] = end;
      }
    }
    return !hasNaN;
  }

  /** Turns a right-hand side into the solution. */
  solve(values: Float64Array): void {
    const { size, matrix } = this;
    for (let row = 0; row < size; row++) {
      const other = this.#exchanges[row];
      let sum = values[other];
      values[other] = values[row];
      for (let column = this.#starts[row]; column < row; column++) sum -= matrix[row * size + column] * values[column];
      values[row] = sum;
    }
    for (let row = size - 1; row >= 0; row--) {
      let sum = values[row];
      for (let column = row + 1, end = this.#ends[row]; column < end; column++) sum -= matrix[row * size + column] * values[column];
      values[row] = sum / matrix[row * size + row];
    }
  }

  #choosePivot(column: number): boolean {
    const { size, matrix } = this;
    let best = column;
    let largest = 0;
    for (let row = column; row < size; row++) {
      if (this.#starts[row] > column) continue;
      const magnitude = Math.abs(matrix[row * size + column]);
      if (magnitude > largest) {
        best = row;
        largest = magnitude;
      }
    }
    this.#exchanges[column] = best;
    if (best !== column) {
      const end = Math.max(this.#ends[best], this.#ends[column]);
      for (let at = Math.min(this.#starts[best], this.#starts[column]); at < end; at++) swap(matrix, best * size + at, column * size + at);
      swap(this.#starts, best, column);
      swap(this.#ends, best, column);
    }
    return largest > 0 && largest < Infinity;
  }
}

function swap(values: Float64Array | Int32Array, first: number, second: number): void {
  const kept = values[first];
  values[first] = values[second];
  values[second] = kept;
}
