// Geometry reaches the equations as coefficients: the share of a face that is open, and the share of a cell that holds fluid.

/** A share between 0 and 1. Kernels scale by it, and never ask how it is stored. */
export interface Coefficient {
  times(value: number): number;
}

/** On a grid whose solids fill whole cells every share is 0 or 1, so the product is a choice and costs no arithmetic. */
export const mask = (isOne: boolean): Coefficient => ({ times: (value) => (isOne ? value : 0) });
