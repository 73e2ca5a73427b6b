// Each quantity of the gas as a function of a cell, in the unit that FDS prints. Points, statistics and slices all run these.
import { type Axis, type GasQuantityName, MAP_QUANTITIES } from '@firemesh/case';
import { inverseDistance, shifted, type Site } from '@firemesh/engine';
import { adiabaticSurfaceTemperature, beadCoefficient, emission, opticalDensity, saturationFraction, visibility } from '@firemesh/formulas';
import { sum } from '@firemesh/kernel';
import {
  acceleration,
  backgroundPressure,
  conductivityPerViscosity,
  dot,
  type Gas,
  heatRelease,
  heatTransferCoefficient,
  kineticEnergy,
  nominalRadiation,
  partialDensitiesAt,
  particleFields,
  radiativeGain,
  type Simulation,
  transfersOf,
  velocityDivergence,
  weightAt,
} from '@firemesh/solver';
import { type Spot, zoneAt } from '../sampling/notes.kernel.ts';
import { KILO, ZERO_CELSIUS } from '../units.ts';
import {
  alongAxes,
  type Cell,
  centred,
  composition,
  density,
  eddyViscosity,
  type GasOptions,
  molecular,
  type Reader,
  specificHeat,
  temperature,
  viscosity,
} from './cell.kernel.ts';
import { extinctionOf, sharesOf } from './composition.kernel.ts';
import { FLAME_READERS } from './flame.kernel.ts';
import { enthalpyFlux, estimatedFluxes, faceVelocity, transportedFluxes } from './fluxes.kernel.ts';
import { MOTION_READERS } from './motion.kernel.ts';
import { waveletError } from './wavelet.kernel.ts';

/** Beside FDS's quantities, what detectors are driven by. 'GAS' is 1 in the gas and 0 in a solid. */
export type GasName =
  GasQuantityName | keyof typeof LOCAL_READERS | 'GAS' | 'DOSE RATE' | 'PLATE COEFFICIENT' | 'BEAD COEFFICIENT' | 'BEAD BALANCE';

export interface GasQuantity {
  readonly name: GasName;
  readonly options: GasOptions;
  readonly faceAxis?: Axis;
}

const DEFAULT_SOLID_DENSITY = 1800;
/** Pa: the pressure at which the potential temperature is the temperature. */
const REFERENCE_PRESSURE = 1e5;

const heat: Reader = ({ gas, site }) => heatRelease(gas, site) / KILO;
const background: Reader = ({ gas, site }) => backgroundPressure(gas, gas.current, site);
const gasConstant: Reader = (cell) => cell.gas.mixture.gasConstant(composition(cell).fractions);

/** kg/m3 of each tracked species. */
const amounts = ({ gas, site }: Cell): number[] => partialDensitiesAt(gas.current, site);

const speciesDensity: Reader = (cell) => (cell.species ? dot(amounts(cell), sharesOf(cell.gas.model.gases, cell.species)) : density(cell));
const extinction: Reader = (cell) => dot(amounts(cell), extinctionOf(cell.gas.model.gases, cell.species!));

const fraction =
  (measure: 'massFraction' | 'volumeFraction'): Reader =>
  (cell) => {
    const mixture = composition(cell);
    return mixture[measure](cell.species!) / (cell.dry ? Math.max(1 - mixture.fractionOf('WATER VAPOR', measure), 1e-10) : 1);
  };

/** The mean of the predictor's and the corrector's, as the step applies them. */
const head: Reader = ({ gas, site }) => 0.5 * (gas.current.head.get(site) + gas.predicted.head.get(site));

/** On the upper face along an axis. */
const slope =
  (reader: Reader, axis: Axis): Reader =>
  (cell) => {
    const { gas, site } = cell;
    if (!site.shape.axes.includes(axis)) return 0;
    const rise = reader({ ...cell, site: { ...site, ...shifted(site, axis) } }) - reader(cell);
    return gas.flags.conducts(site, axis) ? rise * inverseDistance(site, axis) : 0;
  };

/** F of du/dt + F + grad H = 0, without the shear of walls and the forces of &WIND. */
const momentumTerms =
  (axis: Axis): Reader =>
  (cell) => {
    const { gas, site } = cell;
    if (!site.shape.axes.includes(axis)) return 0;
    const level = gas.current;
    const push = slope((each) => level.head.get(each.site), axis)(cell);
    return gas.flags.conducts(site, axis) ? -push - acceleration(gas, { from: level, to: level }, site, axis) : 0;
  };

const perturbation: Reader = (cell) => density(cell) * (head(cell) - kineticEnergy(cell.gas.current, cell.site));

const sensibleEnthalpy: Reader = (cell) => dot(composition(cell).fractions, cell.gas.mixture.enthalpies(temperature(cell))) / KILO;
const enthalpy: Reader = (cell) =>
  sensibleEnthalpy(cell) +
  dot(
    composition(cell).fractions,
    cell.gas.model.gases.tracked.map(({ formationEnthalpy }) => formationEnthalpy / KILO),
  );

const internalEnergy: Reader = (cell) => enthalpy(cell) - background(cell) / density(cell) / KILO;

/** Molecular plus turbulent, as the energy equation has it. */
function conductivity(cell: Cell): number {
  const { mode, prandtl } = cell.gas.model.flow;
  if (mode === 'VLES') return viscosity(cell) * conductivityPerViscosity(cell.gas);
  return molecular('conductivity')(cell) + (eddyViscosity(cell) * specificHeat(cell)) / prandtl;
}

/** A chemical species diffuses with the tracked species that holds most of it. */
function diffusivity(cell: Cell): number {
  const { flow, gases } = cell.gas.model;
  if (flow.mode === 'VLES') return viscosity(cell) / (flow.schmidt * density(cell));
  const shares = sharesOf(gases, cell.species);
  const holder = shares.indexOf(Math.max(...shares));
  const own = cell.gas.mixture.transport('diffusivity', temperature(cell))[holder];
  return own + eddyViscosity(cell) / ((gases.tracked[holder].schmidt ?? flow.schmidt) * density(cell));
}

/** The North American index of 2001, from C and km/h. It is never above the temperature. */
function windChill(cell: Cell): number {
  const [celsius, wind] = [temperature(cell) - ZERO_CELSIUS, Math.max(3.6 * Math.hypot(...centred(cell)), 1e-30) ** 0.16];
  return Math.min(celsius, 13.12 + 0.6215 * celsius + (0.3965 * celsius - 11.37) * wind);
}

const intensity: Reader = ({ gas, radiation, site }) =>
  radiation ? radiation.intensityAt(site) : 4 * emission(gas.model.atmosphere.temperature);

/** W/m3 */
const absorbed: Reader = (cell) => (cell.radiation ? cell.radiation.absorptionAt(cell.site) * intensity(cell) : 0);

function beadConvection(cell: Cell): number {
  const film = { density: density(cell), viscosity: molecular('viscosity')(cell), conductivity: molecular('conductivity')(cell) };
  return cell.bead!.heatTransferCoefficient ?? beadCoefficient(film, cell.bead!.diameter, Math.hypot(...centred(cell)));
}

const massFlux =
  (fluxes: (gas: Gas, site: Site) => number[]): Reader =>
  ({ gas, site, species }) =>
    dot(fluxes(gas, site), sharesOf(gas.model.gases, species));

const mapped: Reader = ({ gas, site, map }) => gas.fieldsOf(particleFields)?.maps[map!].get(site) ?? 0;

/** These read fields that ghost cells lack, or the cells round them. */
const LOCAL_READERS = {
  ...MOTION_READERS,
  ...FLAME_READERS,
  ...(Object.fromEntries(Object.keys(MAP_QUANTITIES).map((name) => [name, mapped])) as Record<keyof typeof MAP_QUANTITIES, Reader>),
  WETNESS: ({ gas, site }: Cell) => transfersOf(gas)?.liquid.get(site) ?? 0,
};

const READERS: Readonly<Record<GasName, Reader>> = {
  ...LOCAL_READERS,
  GAS: ({ gas, site }) => (gas.flags.isGas(site) ? 1 : 0),
  TEMPERATURE: (cell) => temperature(cell) - ZERO_CELSIUS,
  DENSITY: speciesDensity,
  'U-VELOCITY': ({ gas, site }) => faceVelocity(gas, site, 0),
  'V-VELOCITY': ({ gas, site }) => faceVelocity(gas, site, 1),
  'W-VELOCITY': ({ gas, site }) => faceVelocity(gas, site, 2),
  'CELL U': (cell) => centred(cell)[0],
  'CELL V': (cell) => centred(cell)[1],
  'CELL W': (cell) => centred(cell)[2],
  VELOCITY(cell) {
    const speed = Math.hypot(...centred(cell)) * (cell.isReversed ? -1 : 1);
    return cell.signAxis !== undefined && centred(cell)[cell.signAxis] < 0 ? -speed : speed;
  },
  'ORIENTED VELOCITY': (cell) => dot(centred(cell), cell.direction!),
  'KINETIC ENERGY': ({ gas, site }) =>
    0.25 * sum(site.shape.axes.flatMap((axis) => [site, shifted(site, axis, -1)].map((face) => faceVelocity(gas, face, axis) ** 2))),
  'RESOLVED KINETIC ENERGY': ({ gas, site }) => kineticEnergy(gas.current, site),
  DIVERGENCE: ({ gas, site }) => velocityDivergence(gas.current, site),
  H: head,
  HS: ({ gas, site }) => gas.predicted.head.get(site),
  ...alongAxes('DHD', (axis) => slope(head, axis)),
  ...alongAxes('F_', momentumTerms),
  PRESSURE: (cell) => perturbation(cell) + (cell.gas.pressurised ? cell.gas.current.overpressure.get(cell.site) : 0),
  'BACKGROUND PRESSURE': background,
  'PRESSURE ZONE': ({ site }) => zoneAt(site),
  'IDEAL GAS PRESSURE': (cell) => density(cell) * gasConstant(cell) * temperature(cell),
  'POTENTIAL TEMPERATURE': (cell) =>
    temperature(cell) * (REFERENCE_PRESSURE / background(cell)) ** (gasConstant(cell) / specificHeat(cell)),
  'MACH NUMBER'(cell) {
    const gamma = specificHeat(cell) / (specificHeat(cell) - gasConstant(cell));
    return Math.hypot(...centred(cell)) / Math.sqrt(gamma * gasConstant(cell) * temperature(cell));
  },
  'WIND CHILL INDEX': windChill,
  'ABSOLUTE PRESSURE': (cell) => background(cell) + perturbation(cell),
  HRRPUV: heat,
  CHI_R: ({ gas, site, radiativeFraction }) =>
    heatRelease(gas, site) > 0 ? nominalRadiation(gas, site, radiativeFraction) / heatRelease(gas, site) : 0,
  VISCOSITY: viscosity,
  'KINEMATIC VISCOSITY': (cell) => viscosity(cell) / density(cell),
  'MOLECULAR VISCOSITY': molecular('viscosity'),
  CONDUCTIVITY: conductivity,
  'MOLECULAR CONDUCTIVITY': molecular('conductivity'),
  DIFFUSIVITY: diffusivity,
  'BEAD COEFFICIENT': beadConvection,
  // The temperature (K) at which a bead would neither gain nor lose heat.
  'BEAD BALANCE': (cell) =>
    adiabaticSurfaceTemperature(cell.bead!.emissivity, intensity(cell) / 4, beadConvection(cell), temperature(cell)),
  // Of a gauge that floats in the gas: an upright plate of FDS's default length, 1 m.
  'PLATE COEFFICIENT': (cell) =>
    heatTransferCoefficient(cell.gas, 'flat', {
      partialDensities: amounts(cell),
      gasTemperature: temperature(cell),
      wallTemperature: cell.gauge!.temperature,
      speed: Math.hypot(...centred(cell)),
      facing: 0,
      gravity: weightAt(cell.gas, cell.site),
      length: 1,
    }),
  'MOLECULAR WEIGHT': (cell) => 1 / composition(cell).moles,
  'SPECIFIC HEAT': (cell) => specificHeat(cell) / KILO,
  'SPECIFIC ENTHALPY': enthalpy,
  ENTHALPY: (cell) => density(cell) * enthalpy(cell),
  'SPECIFIC INTERNAL ENERGY': internalEnergy,
  'INTERNAL ENERGY': (cell) => density(cell) * internalEnergy(cell),
  'SPECIFIC SENSIBLE ENTHALPY': sensibleEnthalpy,
  'SENSIBLE ENTHALPY': (cell) => density(cell) * sensibleEnthalpy(cell),
  'MASS FRACTION': fraction('massFraction'),
  'VOLUME FRACTION': fraction('volumeFraction'),
  'AEROSOL VOLUME FRACTION'(cell) {
    const { kind, index } = cell.species!;
    return speciesDensity(cell) / ((kind === 'primitive' && cell.gas.model.gases.primitive[index].solidDensity) || DEFAULT_SOLID_DENSITY);
  },
  'SUM LUMPED MASS FRACTIONS': (cell) => sum(composition(cell).fractions),
  'SUM LUMPED VOLUME FRACTIONS': (cell) =>
    sum(cell.gas.model.gases.tracked.map((_, index) => composition(cell).volumeFraction({ kind: 'tracked', index }))),
  'SUM PRIMITIVE MASS FRACTIONS': (cell) =>
    sum(cell.gas.model.gases.primitive.map((_, index) => composition(cell).massFraction({ kind: 'primitive', index }))),
  'RELATIVE HUMIDITY': (cell) =>
    (100 * composition(cell).fractionOf('WATER VAPOR')) / saturationFraction(temperature(cell), background(cell)),
  ...alongAxes('MASS FLUX ', (axis) => massFlux((gas, site) => estimatedFluxes(gas, site, axis))),
  ...alongAxes('ADVECTIVE MASS FLUX ', (axis) => massFlux((gas, site) => transportedFluxes(gas, site, axis, false))),
  ...alongAxes('TOTAL MASS FLUX ', (axis) => massFlux((gas, site) => transportedFluxes(gas, site, axis, true))),
  ...alongAxes('DIFFUSIVE MASS FLUX ', (axis) =>
    massFlux((gas, site) =>
      transportedFluxes(gas, site, axis, true).map((total, species) => total - transportedFluxes(gas, site, axis, false)[species]),
    ),
  ),
  ...alongAxes(
    'ENTHALPY FLUX ',
    (axis) =>
      ({ gas, site }) =>
        enthalpyFlux(gas, site, axis) / KILO,
  ),
  'EXTINCTION COEFFICIENT': extinction,
  'OPTICAL DENSITY': (cell) => opticalDensity(extinction(cell)),
  VISIBILITY(cell) {
    const { factor, maximum } = cell.gas.model.instruments.visibility;
    return visibility(extinction(cell), factor, maximum);
  },
  'WAVELET ERROR': (cell) => waveletError({ ...cell, ...cell.subject!.options }, READERS[cell.subject!.name as GasName]),
  FIC: (cell) => composition(cell).irritation('irritantConcentration'),
  'DOSE RATE': (cell) => composition(cell).doseRate(cell.activity),
  'INTEGRATED INTENSITY': (cell) => intensity(cell) / KILO,
  'ABSORPTION COEFFICIENT': ({ radiation, site }) => (radiation ? radiation.absorptionAt(site) : 0),
  'RADIATION ABSORPTION': (cell) => absorbed(cell) / KILO,
  'RADIATION EMISSION': (cell) => (absorbed(cell) - radiativeGain(cell.gas, cell.site, cell.radiativeFraction)) / KILO,
  'RADIATION LOSS': ({ gas, site, radiativeFraction }) => radiativeGain(gas, site, radiativeFraction) / KILO,
};

export const isGasQuantity = (name: string): boolean => name in READERS;

export function readCell({ gas, radiation }: Simulation, quantity: GasQuantity, site: Spot, radiativeFraction: number): number {
  const value = READERS[quantity.name]({ ...quantity.options, gas, radiation, site, radiativeFraction });
  return quantity.options.skipsWalls ? (gas.flags.flows(site, quantity.faceAxis!) ? value : 0) : value;
}

/** Whether a site has a value: a cell of gas, or a face with gas on either side. */
export function hasValue({ flags }: Gas, { faceAxis }: GasQuantity, site: Site): boolean {
  return flags.isGas(site) || (faceAxis !== undefined && flags.isGas(shifted(site, faceAxis)));
}

/** These need only fields whose ghost cells hold the next mesh's values between steps. */
const SPANS_SEAMS =
  /TEMPERATURE|DENSITY|FRACTION|VELOCITY|^CELL|KINETIC|VISIBILITY|EXTINCTION|^FIC|SPECIFIC|ENTHALPY$|HUMIDITY|MOLECULAR|INTERNAL|MACH|CHILL/;

export const spansSeams = (name: string): boolean => SPANS_SEAMS.test(name) && !(name in LOCAL_READERS);
