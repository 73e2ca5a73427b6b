// Materials that several features use. They are light, so that they warm within a run of a second or two.
import type { Values } from '../input.ts';
import type { Site } from '../site.ts';

export function thermalProperties({ dice }: Site, kind: 'light' | 'dense'): Values {
  if (kind === 'light')
    return { DENSITY: dice.between(20, 60), CONDUCTIVITY: dice.between(0.04, 0.1), SPECIFIC_HEAT: dice.between(0.8, 1.5) };
  return { DENSITY: dice.between(300, 1500), CONDUCTIVITY: dice.between(0.2, 2), SPECIFIC_HEAT: dice.between(0.5, 1.5) };
}

/** Defines a material that does not react, and returns its ID. */
export function inertLayer(site: Site, kind: 'light' | 'dense'): string {
  const { dice } = site;
  const properties = thermalProperties(site, kind);
  const varied = dice.pick(['CONDUCTIVITY', 'SPECIFIC_HEAT', undefined, undefined]);
  const cold = Number(properties[varied ?? '']);
  const ramp = varied && {
    [varied]: undefined,
    [`${varied}_RAMP`]: site.ramp([
      [20, cold],
      [400, 2 * cold],
    ]),
  };
  return site.define('MATL', { ...properties, ...ramp, ...dice.some({ EMISSIVITY: dice.between(0.4, 1) }) });
}
