// What devices read in ducts and at their nodes, in the units that FDS prints.
import type { Case, Quantity, Sensor } from '@firemesh/case';
import { type DuctSystem, filterLoss, lostPressure, type Parcel, type Simulation } from '@firemesh/solver';
import { KILO, ZERO_CELSIUS } from '../units.ts';

/** How much of the quantity's species is among some amounts of the tracked ones, and its molar mass. */
function shareOf({ gases }: Case, { options }: Quantity, amounts: ArrayLike<number>): [number, number] {
  const { kind, index } = options.species!;
  const mass =
    kind === 'tracked' ? amounts[index] : gases.tracked.reduce((total, each, place) => total + amounts[place] * each.composition[index], 0);
  return [mass, gases[kind][index].molarMass];
}

function ofGas(model: Case, system: DuctSystem, quantity: Quantity, parcel: Parcel, node: number): number {
  const { name } = quantity;
  const { amounts, temperature } = parcel;
  const over = (value: (species: Case['gases']['tracked'][number]) => number): number =>
    model.gases.tracked.reduce((total, species, place) => total + amounts[place] * value(species), 0);
  if (name.endsWith('DENSITY')) return system.densityAt(node, parcel);
  if (name.endsWith('TEMPERATURE')) return temperature - ZERO_CELSIUS;
  if (name.endsWith('ENTHALPY')) return (amounts.at(-1)! + (name.includes('SENSIBLE') ? 0 : over((each) => each.formationEnthalpy))) / KILO;
  const [mass, molarMass] = shareOf(model, quantity, amounts);
  return name.endsWith('MASS FRACTION') ? mass : mass / molarMass / over((each) => 1 / each.molarMass);
}

export function readDuct({ model, ducts }: Simulation, quantity: Quantity, { duct, along }: Extract<Sensor, { kind: 'duct' }>): number {
  const system = ducts!;
  const own = model.ventilation!.ducts[duct];
  const { air, contents } = system;
  const flow = system.network.flows[duct];
  const density = system.densities[duct];
  const loss = system.losses[duct];
  const upstream = system.upstreamOf(duct);
  const parcel = contents.nodes[upstream];
  switch (quantity.name) {
    case 'DUCT VELOCITY': {
      // A leak's area changes with the pressure, and its speed is that in the area of the moment.
      const speed = flow / (density * own.area);
      return own.leak ? Math.sign(flow) * Math.sqrt((2 * Math.abs(lostPressure(own, loss, density, speed))) / (loss * density)) : speed;
    }
    case 'DUCT VOLUME FLOW':
      return flow / density;
    case 'DUCT MASS FLOW':
      return flow;
    case 'DUCT ENTHALPY FLOW':
      return (flow * (parcel.amounts.at(-1)! - air.at(model.atmosphere.temperature, parcel.amounts).amounts.at(-1)!)) / KILO;
    case 'DUCT LOSS':
      return loss;
    case 'FAN PRESSURE':
      return system.fanPressures[duct];
    case 'AIRCOIL HEAT EXCHANGE':
      return contents.heats[duct] / KILO;
  }
  const cell = Math.min(Math.floor((own.cells * along) / own.length), own.cells - 1);
  return ofGas(
    model,
    system,
    quantity,
    quantity.name.includes('CELL') ? air.holding(contents.pipelines[duct]!.at(cell)) : parcel,
    upstream,
  );
}

export function readNode({ model, ducts }: Simulation, quantity: Quantity, [node, other]: readonly number[]): number {
  const system = ducts!;
  const pressureAt = (each: number): number => system.ambientPressures[each] + system.network.pressures[each];
  switch (quantity.name) {
    case 'NODE PRESSURE':
      return pressureAt(node);
    case 'NODE PRESSURE DIFFERENCE':
      return pressureAt(other) - pressureAt(node);
    case 'FILTER LOADING':
      return shareOf(model, quantity, system.contents.loadings[node])[0];
    case 'FILTER LOSS':
      return filterLoss(model.ventilation!.nodes[node].filter!, system.contents.loadings[node]);
    default:
      return ofGas(model, system, quantity, system.contents.nodes[node], node);
  }
}
