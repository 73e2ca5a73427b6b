// The runtime's use of this package:
//   checkPlacement(model): Finding[]        before the run, with no simulation
//   layOutSlices(model): SlicePart[]        for the Smokeview file
//   layOutPatches(model, mesh, snapped)     likewise
//   new Instruments(simulation)             on every thread; then observe(final): Sample[], and `killed` once a KILL control has fired
export type * from './samples.ts';
