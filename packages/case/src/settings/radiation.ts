import { RADI } from '../groups/settings.ts';
import type { RadiationSettings } from '../model/index.ts';
import type { EntryOf, Input } from '../reading/index.ts';
import { KILO, kelvin } from '../units.ts';

/** The inner limits (1/cm) of the six wide bands. The FDS Technical Reference Guide has them for methane; 6.9.1 uses them for any fuel. */
const USUAL_BANDS = [1000, 2174, 2400, 3400, 3800];
/** Micrometres between which FDS's bands lie. One that reaches either end takes in the little that lies beyond, so that no heat is lost. */
const SHORTEST = 1;
const LONGEST = 200;
/** 1/cm: nothing in a fire radiates beyond it. */
const SPECTRUM_END = 1e5;

function readBandLimits(radi: EntryOf<typeof RADI>): number[] {
  const given = radi.values.BAND_LIMITS.filter((limit) => limit !== undefined);
  if (given.length === 0) return [0, ...USUAL_BANDS, SPECTRUM_END];
  if (given.length < 3 || given.some((limit, index) => limit <= given[index - 1])) {
    radi.error('BAND_LIMITS', 'BAND_LIMITS needs three or more wavelengths, in rising order');
  } else if (given[0] > SHORTEST || given.at(-1)! < LONGEST / 4) {
    radi.warning('BAND_LIMITS', 'what surfaces radiate outside these bands is lost', `Cover ${SHORTEST} to ${LONGEST} micrometres.`);
  }
  const limits = given.map((wavelength) => 1e4 / wavelength).reverse();
  if (given.at(-1)! >= LONGEST) limits[0] = 0;
  if (given[0] <= SHORTEST) limits[limits.length - 1] = Math.max(limits.at(-1)!, SPECTRUM_END);
  return limits;
}

function readSpectrum(radi: EntryOf<typeof RADI>): RadiationSettings['spectrum'] {
  const { WIDE_BAND_MODEL, WSGG_MODEL, OPTICALLY_THIN, KAPPA0 } = radi.values;
  const model = WIDE_BAND_MODEL ? 'WIDE_BAND_MODEL' : WSGG_MODEL ? 'WSGG_MODEL' : undefined;
  if (WIDE_BAND_MODEL && WSGG_MODEL) radi.exclusive('WIDE_BAND_MODEL', 'WSGG_MODEL');
  if (!WIDE_BAND_MODEL && radi.has('BAND_LIMITS')) radi.warning('BAND_LIMITS', 'BAND_LIMITS has no effect without WIDE_BAND_MODEL');
  if (!model) return { kind: 'grey' };
  if (OPTICALLY_THIN || KAPPA0 === 0)
    return radi.warning(model, `${model} has no effect in a gas that absorbs nothing`) ?? { kind: 'grey' };
  if (radi.has('PATH_LENGTH')) radi.note('PATH_LENGTH', `PATH_LENGTH has no effect with ${model}, as in FDS`);
  return WIDE_BAND_MODEL ? { kind: 'wideBands', limits: readBandLimits(radi) } : { kind: 'greyGases' };
}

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
    spectrum: readSpectrum(radi),
    // FDS takes a negative length as not given.
    pathLength: values.PATH_LENGTH < 0 ? (RADI.parameters.PATH_LENGTH.default as number) : values.PATH_LENGTH,
    sourceTemperature: kelvin(values.RADTMP),
    flameThreshold: values.QR_CLIP * KILO,
    correctionRange: [values.C_MIN, values.C_MAX],
  };
}
