import { evaluateRamp, type Ramp, type Ramped, type Surface } from '@firemesh/case';
import type { Gas } from '../gas/gas.ts';
import type { SurfaceValues } from './boundary.kernel.ts';

/** A ramp's factor at this moment, for one group of walls. */
export type Factor = (ramp: Ramp) => number;

/** A RAMP follows the clock unless a device or control has started the surface; a TAU_ always counts from that start. */
export function factorAt({ model, drives }: Gas, time: number, switchedOn?: number): Factor {
  return (ramp) => evaluateRamp(ramp, time - (switchedOn ?? (ramp.kind === 'table' ? 0 : model.timing.begin)), drives);
}

function enteringFractions({ mixture }: Gas, given: readonly Ramped[] | undefined, factor: Factor): readonly number[] {
  if (!given) return mixture.ambientFractions;
  const [, ...others] = mixture.ambientFractions.map(
    (ambient, species) => ambient + factor(given[species].ramp) * (given[species].value - ambient),
  );
  return [others.reduce((rest, fraction) => rest - fraction, 1), ...others];
}

/** A ramp takes a temperature from ambient to its value, and anything else from zero. */
export function rampReaders({ model }: Gas, factor: Factor): Record<'scaled' | 'fromAmbient', (ramped: Ramped) => number> {
  const ambient = model.atmosphere.temperature;
  return {
    scaled: ({ value, ramp }) => value * factor(ramp),
    fromAmbient: ({ value, ramp }) => ambient + (value - ambient) * factor(ramp),
  };
}

export function surfaceValues(gas: Gas, surface: Surface, factor: Factor): SurfaceValues {
  const { thermal, flow, externalFlux } = surface;
  const { scaled, fromAmbient } = rampReaders(gas, factor);
  const gasTemperature = surface.gasTemperature ? fromAmbient(surface.gasTemperature) : 0;
  const held = 'frontTemperature' in thermal ? thermal.frontTemperature : undefined;
  return {
    heldTemperature: held ? fromAmbient(held) : 0,
    thermal: thermal.kind === 'temperature' ? fromAmbient(thermal.temperature) : thermal.kind === 'conduction' ? 0 : scaled(thermal.flux),
    // Without a radiation field a surface emits nothing, unless the user has given it radiation to absorb.
    emissivity: gas.model.radiation.enabled || externalFlux ? surface.emissivity : 0,
    extraRadiation: externalFlux ? scaled(externalFlux) : 0,
    gasTemperature,
    rate: 'rate' in flow ? scaled(flow.rate) : 0,
    amounts:
      flow.kind === 'speciesFlux'
        ? flow.fluxes.map(scaled)
        : enteringFractions(gas, 'rate' in flow ? flow.massFractions : undefined, factor),
  };
}
