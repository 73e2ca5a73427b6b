import { type Axis, FLAG } from '@firemesh/grid';
import { flags } from '@firemesh/kernel';
import { type Coefficient, mask } from './coefficient.kernel.ts';
import { Column } from './field.kernel.ts';
import type { Site } from './place.kernel.ts';

/** A cell that no wall, seam or boundary touches. */
const PLAIN_GAS = [...FLAG.conducts, ...FLAG.flows].reduce<number>((bits, flag) => bits + flag, FLAG.gas);

/**
 * One byte for each cell, which tells the fluid from the solids. Set-up writes it, and no pass does. What crosses a face or fills a cell
 * is scaled by `aperture` and `volumeFraction`; the tests serve to choose a stencil.
 */
export class FlagField extends Column<'u8'> {
  private has(site: Site, bits: number): boolean {
    return flags(this.address(site), PLAIN_GAS).has(site.index, bits);
  }

  /** The share of the cell that holds fluid. */
  volumeFraction(site: Site): Coefficient {
    return mask(this.isGas(site));
  }

  /** The share of the cell's upper face that joins it to fluid of the same cell size. Lists carry what crosses the rest. */
  aperture(site: Site, axis: Axis): Coefficient {
    return mask(this.conducts(site, axis));
  }

  isGas(site: Site): boolean {
    return this.has(site, FLAG.gas);
  }

  isNearWall(site: Site): boolean {
    return this.has(site, FLAG.nearWall);
  }

  /** For a cell behind a wall: whether it mirrors the cell in front. */
  isImage(site: Site): boolean {
    return this.isGas(site) && !this.isNearWall(site);
  }

  isExterior(site: Site): boolean {
    return this.isNearWall(site) && !this.isGas(site);
  }

  /** Whether the cell's upper face has gas of the same cell size on both sides. */
  conducts(site: Site, axis: Axis): boolean {
    return this.has(site, FLAG.conducts[axis]);
  }

  /** Whether the cell's upper face is no wall. */
  flows(site: Site, axis: Axis): boolean {
    return this.has(site, FLAG.flows[axis]);
  }
}
