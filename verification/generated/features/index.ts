import type { Feature } from '../site.ts';
import { CHEMISTRY } from './chemistry.ts';
import { CONTROLS } from './controls.ts';
import { DEVICES } from './devices.ts';
import { ENCLOSURES } from './enclosures.ts';
import { FIRES } from './fires.ts';
import { FLOWS } from './flows.ts';
import { GASES_AND_STATES } from './gases.ts';
import { OBSTRUCTIONS } from './obstructions.ts';
import { PARTICLES } from './particles.ts';
import { PYROLYSIS } from './pyrolysis.ts';
import { SETTINGS } from './settings.ts';
import { SPRAYS } from './sprays.ts';
import { VENTILATION } from './ventilation.ts';
import { WALLS_AND_SOLIDS } from './walls.ts';

export { PLAIN_ENCLOSURE } from './enclosures.ts';

/** The catalogue. A feature draws its parameters from sensible ranges, and adds the devices that show what it does. */
export const FEATURES: readonly Feature[] = [
  ...ENCLOSURES,
  ...CHEMISTRY,
  ...FIRES,
  ...FLOWS,
  ...GASES_AND_STATES,
  ...OBSTRUCTIONS,
  ...WALLS_AND_SOLIDS,
  ...PYROLYSIS,
  ...VENTILATION,
  ...PARTICLES,
  ...SPRAYS,
  ...CONTROLS,
  ...DEVICES,
  ...SETTINGS,
];
