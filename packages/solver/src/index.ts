export * from './fields.kernel.ts';
export { Gas, type Level, type PieceKernel, type Slab } from './gas.ts';
export { Simulation } from './simulation.ts';
export * from './simulation-types.ts';
export { dot, Mixture, UNIVERSAL_GAS_CONSTANT } from './species/mixture.kernel.ts';
export * from './state.kernel.ts';
export * from './walls/wall-list.kernel.ts';
export { energyFlux, type Face, limitedFace, speciesFluxes } from './species/fluxes.kernel.ts';
export { heatTransferCoefficient } from './walls/convection.kernel.ts';
