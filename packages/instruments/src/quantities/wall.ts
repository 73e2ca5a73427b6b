import type { QuantityOptions } from '@firemesh/case';
import type { Place, Site } from '@firemesh/engine';
import type { Gas, WallColumns } from '@firemesh/solver';

/** What all walls of a surface have in common at one moment. */
export interface SurfaceState {
  readonly emissivity: number;
  /** W/m2 that fall on it beside the radiation field's. */
  readonly extraRadiation: number;
  /** 1 on a solid; 0 on an opening or a mirror, where the "wall" is the gas itself. */
  readonly solid: number;
  /** 1 if it conducts, else 0. */
  readonly conducts: number;
  /** m */
  readonly roughness: number;
}

export interface Wall extends QuantityOptions, SurfaceState {
  readonly gas: Gas;
  readonly columns: WallColumns;
  readonly item: Place;
  /** The cell of gas in front of it. Only the axes and strides of its shape are true. */
  readonly cell: Site;
}
