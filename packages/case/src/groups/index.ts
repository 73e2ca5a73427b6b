import { INSTRUMENT_GROUPS } from '../instruments/index.ts';
import type { Group } from '../reading/parameters.ts';
import { COMB, REAC, SPEC } from './chemistry.ts';
import { DUMP } from './dump.ts';
import { HOLE, INIT, MESH, MULT, OBST, VENT, ZONE } from './geometry.ts';
import { CATF } from './inclusion.ts';
import { PART, TABL } from './particles.ts';
import { CLIP, CSVF, HEAD, MISC, PRES, RADI, RAMP, TIME } from './settings.ts';
import { STRETCHINGS } from './stretching.ts';
import { MATL, SURF } from './surfaces.ts';
import { HVAC } from './ventilation.ts';
import { WIND } from './wind.ts';

/** The groups that are read, in the order of the reference page. */
export const GROUPS: readonly Group[] = [
  HEAD,
  CATF,
  TIME,
  MISC,
  WIND,
  PRES,
  RADI,
  CLIP,
  MESH,
  ...STRETCHINGS,
  MULT,
  OBST,
  HOLE,
  VENT,
  ZONE,
  HVAC,
  INIT,
  CSVF,
  SURF,
  MATL,
  RAMP,
  SPEC,
  REAC,
  COMB,
  PART,
  TABL,
  DUMP,
  ...INSTRUMENT_GROUPS,
];

/** The groups that are refused, and what they stand for. */
export const UNBUILT_GROUPS: ReadonlyMap<string, string> = new Map([['GEOM', 'unstructured geometry']]);

/** The groups that only ask for output which is not written. */
export const UNWRITTEN_GROUPS: ReadonlyMap<string, string> = new Map([['RADF', 'radiance files']]);
