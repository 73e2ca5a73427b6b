import { RADI } from '../groups/settings.ts';
import type { RadiationSettings } from '../model/index.ts';
import type { Input } from '../reading/index.ts';
import { KILO } from '../units.ts';

export function readRadiation(input: Input, twoDimensional: boolean): RadiationSettings {
  const radi = input.merged(RADI);
  const { values } = radi;
  if (values.C_MIN > values.C_MAX) radi.error('C_MIN', `C_MIN must not exceed C_MAX, which is ${values.C_MAX}`);
  if (values.OPTICALLY_THIN && values.KAPPA0) radi.error('KAPPA0', 'an OPTICALLY_THIN gas cannot have KAPPA0', 'Remove one of them.');
  const angles = values.NUMBER_RADIATION_ANGLES ?? (twoDimensional ? 60 : 100);
  return {
    enabled: values.RADIATION,
    angles,
    stepIncrement: values.TIME_STEP_INCREMENT ?? (twoDimensional ? 2 : 3),
    angleIncrement: Math.min(angles, values.ANGLE_INCREMENT ?? Math.max(1, Math.min(5, Math.floor(angles / 15)))),
    iterations: values.RADIATION_ITERATIONS,
    initialIterations: values.INITIAL_RADIATION_ITERATIONS,
    absorption: values.OPTICALLY_THIN ? 0 : values.KAPPA0,
    flameThreshold: values.QR_CLIP * KILO,
    correctionRange: [values.C_MIN, values.C_MAX],
  };
}
