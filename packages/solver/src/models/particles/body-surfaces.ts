// What the surfaces of solid particles are given before they exchange heat and mass.
import { evaluateRamp } from '@firemesh/case';
import { vector } from '@firemesh/grid';
import { factorAt, surfaceValues } from '../../core/walls/surface-values.ts';
import type { Radiation } from '../radiation/radiation.ts';
import { backValues } from '../solids/back-values.ts';
import type { BodyValues } from './bodies.kernel.ts';
import type { ParticleArray } from './particle-array.ts';
import type { ParticleClass } from './particle-class.ts';

const NO_BACK = { backEmissivity: 0, backCoefficient: 0, backTemperature: 0, backGasTemperature: 0 };

/** For a step (s of flow time) that ends now. */
export function bodyValues({ gas, kind }: ParticleClass, step: number): BodyValues {
  const { surface: index, solid } = kind.body!;
  const surface = gas.model.surfaces[index];
  const factor = factorAt(gas, gas.clock.end);
  const { coefficient } = surface.convection;
  return {
    ...surfaceValues(gas, surface, factor),
    ...(solid ? backValues(gas, solid, factor) : NO_BACK),
    step: step * gas.model.timing.shrinkFactor,
    flowStep: step,
    implicitness: 0,
    heatOfVaporization: 0,
    coefficient: coefficient ? Math.max(coefficient.value * factor(coefficient.ramp), 0) : 0,
  };
}

/** Gives particles that face one way the radiation on their probes, and turns those. For this thread's share of an array. */
export function readProbes(array: ParticleArray, radiation: Radiation): void {
  const { model, clock, drives } = array.particleClass.gas;
  const { data } = array;
  const [first, end] = array.share;
  for (let place = first; place < end; place++) {
    const source = model.particles!.sources[data.source[place]];
    if (source.type !== 'cloud') continue;
    const probe = source.firstProbe! + data.number[place];
    data.incident[place] = radiation.incidentFlux(probe) ?? 0;
    const facing = source.turning?.map((ramp) => evaluateRamp(ramp, clock.end, drives)) ?? [];
    const length = Math.hypot(...facing);
    const orientation = vector((axis) => facing[axis] / length);
    if (length > 0) radiation.aim(probe, orientation);
  }
}

export function hasPrescribedFluxes({ gas, kind: { body } }: ParticleClass): boolean {
  const flow = body && gas.model.surfaces[body.surface].flow;
  return flow?.kind === 'speciesFlux' && flow.fluxes.some(({ value }) => value);
}

/** Their ramps start when a particle is released, or when it ignites. For this thread's share of an array. */
export function prescribeFluxes(array: ParticleArray): void {
  const { model, clock, drives } = array.particleClass.gas;
  const { flow, ignition, burnDuration = Infinity } = model.surfaces[array.kind.body!.surface];
  if (flow.kind !== 'speciesFlux') return;
  const { temperature, lit, born, fluxes } = array.data;
  const time = clock.end;
  const [first, end] = array.share;
  for (let place = first; place < end; place++) {
    const isHot = temperature[place] >= (ignition?.temperature ?? 0);
    if (isHot && lit[place] === Infinity) lit[place] = ignition ? time : born[place];
    const elapsed = time - lit[place];
    const burns = elapsed >= 0 && elapsed <= burnDuration && temperature[place] >= (ignition?.extinctionTemperature ?? 0);
    array.layout.species.forEach((species, entry) => {
      const { value, ramp } = flow.fluxes[species];
      const rampTime = ramp.kind === 'table' && lit[place] === model.timing.begin ? time : elapsed;
      fluxes[entry][place] = burns ? value * evaluateRamp(ramp, rampTime, drives) : 0;
    });
  }
}
