import type { Simulation } from '@firemesh/solver';

/**
 * Makes a thing once for each simulation and each value of the inputs, which are plain data and all that it may depend on. So a thousand
 * devices of one quantity share a kernel, and a change of geometry traces none anew.
 */
export function sharedByInputs<Inputs extends unknown[], Made>(
  make: (simulation: Simulation, ...inputs: Inputs) => Made,
): (simulation: Simulation, ...inputs: Inputs) => Made {
  const bySimulation = new WeakMap<Simulation, Map<string, Made>>();
  return (simulation, ...inputs) => {
    const made = bySimulation.get(simulation) ?? new Map<string, Made>();
    const key = JSON.stringify(inputs);
    bySimulation.set(simulation, made);
    if (!made.has(key)) made.set(key, make(simulation, ...inputs));
    return made.get(key)!;
  };
}
