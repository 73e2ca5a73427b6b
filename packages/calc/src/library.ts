// All that `calc` in the public package exports. A name here is public, and so can never be taken back.
export { aset } from './calculations/aset.ts';
export { corridor } from './calculations/corridor.ts';
export { detectorResponse } from './calculations/detector-response.ts';
export { egressTime } from './calculations/egress-time.ts';
export { fireCurve, fireTable, growthRates } from './calculations/fire-curves.ts';
export { fireSimulator } from './calculations/fire-simulator/index.ts';
export { buoyantHead, doorForce, smokeFlow, ventFlow } from './calculations/flows.ts';
export { flameSpread, freeburn, radiantIgnition } from './calculations/ignition.ts';
export { atriumTemperature, ceilingJetTemperature, ceilingPlumeTemperature, plumeFillingRate } from './calculations/plumes.ts';
export { fireSeverity, flashover, upperLayerTemperature, ventilationLimit } from './calculations/rooms.ts';
export { smokeExhaust, smokeFilling, smokeRoofVent, smokeWallVent } from './calculations/smoke-layers.ts';
export { thirdRoom } from './calculations/third-room.ts';
