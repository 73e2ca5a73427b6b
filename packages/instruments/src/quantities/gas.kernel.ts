// The quantities of the gas that belong to no model, each as a function of a cell, in the unit that FDS prints. Points, statistics and
// slices all run these, and the models' own.
import type { Axis, GasQuantityName } from '@firemesh/case';
import { inverseDistance, shifted, type Site } from '@firemesh/engine';
import { adiabaticSurfaceTemperature, beadCoefficient, opticalDensity, saturationFraction, visibility } from '@firemesh/formulas';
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
  MODEL_QUANTITIES,
  nominalRadiation,
  partialDensitiesAt,
  productionRates,
  sharesOf,
  type Simulation,
  velocityDivergence,
  weightAt,
} from '@firemesh/solver';
import { noteAt, type Spot, stepAt, zoneAt } from '../sampling/notes.kernel.ts';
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
import { extinctionOf } from './composition.kernel.ts';
import { enthalpyFlux, estimatedFluxes, faceVelocity, transportedFluxes } from './fluxes.kernel.ts';
import { MOTION_READERS } from './motion.kernel.ts';
import { waveletError } from './wavelet.kernel.ts';

/** Beside FDS's quantities, what detectors are driven by. 'GAS' is 1 in the gas and 0 in a solid. */
export type GasName = GasQuantityName | keyof typeof LOCAL_READERS | 'WETNESS' | 'MEAN IRRADIATION';

export interface GasQuantity {
  readonly name: GasName;
  readonly options: GasOptions;
  readonly faceAxis?: Axis;
}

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
  const celsius = temperature(cell) - ZERO_CELSIUS;
  const wind = Math.max(3.6 * Math.hypot(...centred(cell)), 1e-30) ** 0.16;
  return Math.min(celsius, 13.12 + 0.6215 * celsius + (0.3965 * celsius - 11.37) * wind);
}

function beadConvection(cell: Cell): number {
  const film = { density: density(cell), viscosity: molecular('viscosity')(cell), conductivity: molecular('conductivity')(cell) };
  return cell.bead!.heatTransferCoefficient ?? beadCoefficient(film, cell.bead!.diameter, Math.hypot(...centred(cell)));
}

const massFlux =
  (fluxes: (gas: Gas, site: Site) => number[]): Reader =>
  ({ gas, site, species }) =>
    dot(fluxes(gas, site), sharesOf(gas.model.gases, species));

/** These need only fields whose ghost cells hold the next mesh's values between steps. */
const SEAMLESS_READERS = {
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
  'POTENTIAL TEMPERATURE': (cell) =>
    temperature(cell) * (REFERENCE_PRESSURE / background(cell)) ** (gasConstant(cell) / specificHeat(cell)),
  'MACH NUMBER'(cell) {
    const gamma = specificHeat(cell) / (specificHeat(cell) - gasConstant(cell));
    return Math.hypot(...centred(cell)) / Math.sqrt(gamma * gasConstant(cell) * temperature(cell));
  },
  'WIND CHILL INDEX': windChill,
  'MOLECULAR VISCOSITY': molecular('viscosity'),
  'MOLECULAR CONDUCTIVITY': molecular('conductivity'),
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
  'SUM LUMPED MASS FRACTIONS': (cell) => sum(composition(cell).fractions),
  'SUM LUMPED VOLUME FRACTIONS': (cell) =>
    sum(cell.gas.model.gases.tracked.map((_, index) => composition(cell).volumeFraction({ kind: 'tracked', index }))),
  'SUM PRIMITIVE MASS FRACTIONS': (cell) =>
    sum(cell.gas.model.gases.primitive.map((_, index) => composition(cell).massFraction({ kind: 'primitive', index }))),
  'RELATIVE HUMIDITY': (cell) =>
    (100 * composition(cell).fractionOf('WATER VAPOR')) / saturationFraction(temperature(cell), background(cell)),
  'EXTINCTION COEFFICIENT': extinction,
  'OPTICAL DENSITY': (cell) => opticalDensity(extinction(cell)),
  VISIBILITY(cell) {
    const { factor, maximum } = cell.gas.model.instruments.visibility;
    return visibility(extinction(cell), factor, maximum);
  },
  FIC: (cell) => composition(cell).irritation('irritantConcentration'),
} satisfies Record<string, Reader>;

/** These read fields that ghost cells lack, or the cells round them. */
const LOCAL_READERS = {
  ...MOTION_READERS,
  GAS: ({ gas, site }) => (gas.flags.isGas(site) ? 1 : 0),
  DIVERGENCE: ({ gas, site }) => velocityDivergence(gas.current, site),
  H: head,
  HS: ({ gas, site }) => gas.predicted.head.get(site),
  ...alongAxes('DHD', (axis) => slope(head, axis)),
  ...alongAxes('F_', momentumTerms),
  PRESSURE: (cell) => perturbation(cell) + (cell.gas.pressurised ? cell.gas.current.overpressure.get(cell.site) : 0),
  'BACKGROUND PRESSURE': background,
  'PRESSURE ZONE': ({ site }) => zoneAt(site),
  'IDEAL GAS PRESSURE': (cell) => density(cell) * gasConstant(cell) * temperature(cell),
  'ABSOLUTE PRESSURE': (cell) => background(cell) + perturbation(cell),
  HRRPUV: heat,
  // Its devices integrate this over a level of the domain.
  HRRPUL: heat,
  'REAC SOURCE TERM': ({ gas, site, species }) => dot(productionRates(gas, site), sharesOf(gas.model.gases, species)),
  CHI_R: ({ gas, site, radiativeFraction }) =>
    heatRelease(gas, site) > 0 ? nominalRadiation(gas, site, radiativeFraction) / heatRelease(gas, site) : 0,
  VISCOSITY: viscosity,
  'KINEMATIC VISCOSITY': (cell) => viscosity(cell) / density(cell),
  CONDUCTIVITY: conductivity,
  DIFFUSIVITY: diffusivity,
  'BEAD COEFFICIENT': beadConvection,
  // The temperature (K) at which a bead would neither gain nor lose heat.
  'BEAD BALANCE': (cell): number =>
    adiabaticSurfaceTemperature(cell.bead!.emissivity, readerOf('MEAN IRRADIATION')(cell), beadConvection(cell), temperature(cell)),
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
  'WAVELET ERROR': (cell): number => waveletError({ ...cell, ...cell.subject!.options }, readerOf(cell.subject!.name)),
  'DOSE RATE': (cell) => composition(cell).doseRate(cell.activity),
} satisfies Record<string, Reader>;

const READERS: Readonly<Record<string, Reader>> = { ...SEAMLESS_READERS, ...LOCAL_READERS };

export const isGasQuantity = (name: string): boolean => name in READERS || MODEL_QUANTITIES.cells.has(name);

/** Whether it can be read in ghost cells. */
export const spansSeams = (name: string): boolean => name in SEAMLESS_READERS || (MODEL_QUANTITIES.cells.get(name)?.spansSeams ?? false);

function readerOf(name: string): Reader {
  const ofModel = MODEL_QUANTITIES.cells.get(name);
  return ofModel ? (cell) => ofModel.read({ ...cell, note: noteAt(cell.site, name) }, cell.simulation) : READERS[name];
}

export function readCell(simulation: Simulation, quantity: GasQuantity, site: Spot, radiativeFraction: number): number {
  const { gas } = simulation;
  const value = readerOf(quantity.name)({ ...quantity.options, simulation, gas, site, step: stepAt(site), radiativeFraction });
  return quantity.options.skipsWalls ? (gas.flags.flows(site, quantity.faceAxis!) ? value : 0) : value;
}

/** Whether a site has a value: a cell of gas, or a face with gas on either side. */
export function hasValue({ flags }: Gas, { faceAxis }: GasQuantity, site: Site): boolean {
  return flags.isGas(site) || (faceAxis !== undefined && flags.isGas(shifted(site, faceAxis)));
}
