import type { Conduction } from '@firemesh/case';
import type { Gas } from '../../core/gas/gas.ts';
import { type Factor, rampReaders } from '../../core/walls/surface-values.ts';
import type { BackValues } from './exposure.kernel.ts';

export function backValues(gas: Gas, solid: Conduction, factor: Factor): BackValues {
  const { scaled, fromAmbient } = rampReaders(gas, factor);
  return {
    backEmissivity: gas.model.radiation.enabled ? solid.backEmissivity : 0,
    backCoefficient: solid.backHeatTransferCoefficient ? Math.max(scaled(solid.backHeatTransferCoefficient), 0) : 0,
    backTemperature: solid.backTemperature ? fromAmbient(solid.backTemperature) : 0,
    backGasTemperature: fromAmbient(solid.backGasTemperature),
  };
}
