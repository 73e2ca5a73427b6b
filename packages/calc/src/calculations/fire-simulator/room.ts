// The balances of FIRE SIMULATOR's smoke layer.
import { density, expansion, GRAVITY, temperatureOf } from '../../physics/air.ts';
import { heatReleaseAt, nominalDiameter } from '../../physics/fires.ts';
import { CONVECTION, lossTo, smokeEmissivity } from '../../physics/linings.ts';
import { clamp, sum } from '../../physics/numerics.ts';
import { HEAT_PER_AIR, limitingInflow, type Opening } from '../../physics/openings.ts';
import { flameHeight, heskestadPlume } from '../../physics/plumes.ts';
import { ceilingOf, floorArea, perimeter } from '../common.ts';
import type { Event, Input } from './inputs.ts';

/** What the layer holds: kg, m3, kg of oxygen, kmol of the oxides of carbon, and kg of fuel that has burnt. Then kJ since flashover. */
export type State = readonly [
  mass: number,
  volume: number,
  oxygen: number,
  dioxide: number,
  monoxide: number,
  burnt: number,
  spent: number,
];

/** The times (s) of what has happened. */
export type Events = Partial<Record<Event | 'extinction', number>> & { /** kW */ rateAtSprinkler?: number };

/** kg/kg in air, which is 21 % by volume. */
export const AIR_OXYGEN = 0.23;
/** kJ/kg */
const HEAT_PER_OXYGEN = 13_100;
/** s in which a flame would use the layer's spare oxygen: FPEtool's step. */
const BURNING_TIME = 1;
/** The layer keeps this share of the room, and flows that would empty or overfill it fade out over ten times that. */
export const THINNEST = 1e-3;
const DISCHARGE = 0.7;

/** Evans's time (s) in which a spray (mm/s) cuts a fire by a factor of e. */
export const suppressionTime = (sprayDensity: number): number => 3 * sprayDensity ** -1.85;

/** kJ/kg: a fuel with less heat of combustion chars more, and so gasifies more slowly. */
export const workingGasification = (gasification: number, combustion: number): number => (35_714 * gasification) / combustion;

export function openVents({ vents }: Input, events: Events, time: number): Opening[] {
  const first = (at?: number, event?: Event): number => Math.min(at ?? Infinity, (event && events[event]) ?? Infinity);
  return vents.filter(({ opensAt, opensOn, shutsAt, shutsOn }) => {
    const opens = opensAt === undefined && !opensOn ? 0 : first(opensAt, opensOn);
    const shuts = first(shutsAt, shutsOn);
    return time >= opens && (time < shuts || shuts < opens);
  });
}

/** kg/s out of one vent. The share of it that smoke fills is a fit to the neutral plane of a well-mixed room. */
function ventOutflow(vent: Opening, interfaceHeight: number, temperature: number, ambient: number): number {
  const filled = temperature <= 538 ? 0.51 + 0.00016 * (temperature - 38) : 0.59 + 0.000036 * (temperature - 538);
  const depth = clamp(vent.sill + vent.height - interfaceHeight, 0, filled * vent.height);
  const buoyancy = density(temperature) * Math.max(density(ambient) - density(temperature), 0);
  return Math.min((2 / 3) * DISCHARGE * vent.width * Math.sqrt(2 * GRAVITY * buoyancy) * depth ** 1.5, limitingInflow([vent]));
}

/** kW and kg/s. */
interface Burning {
  /** What the fuel would release with ample air. */
  readonly wanted: number;
  readonly heatReleaseRate: number;
  /** Air that joins the layer. */
  readonly inflow: number;
  readonly flameHeight: number;
}

const fanFlow = (input: Input): number => (input.airChanges / 3600) * floorArea(input) * input.height * density(input.ambientTemperature);

/** Oxygen comes first from the plume, then from the layer if the flames reach it, and last from the fan's make-up air. */
function burnBeforeFlashover(input: Input, events: Events, time: number, [mass, volume, oxygen]: State): Burning {
  const { sprinkler, ambientTemperature, oxygenLimit, hotOxygenLimit } = input;
  let wanted = events.extinction === undefined ? heatReleaseAt(input.fire, time) : 0;
  if (sprinkler?.sprayDensity && events.sprinkler !== undefined) {
    wanted = Math.min(wanted, events.rateAtSprinkler! * Math.exp((events.sprinkler - time) / suppressionTime(sprinkler.sprayDensity)));
  }
  const diameter = nominalDiameter(wanted);
  const clear = input.height - volume / floorArea(input) - input.fireHeight;
  const flame = flameHeight(wanted, diameter);
  const entrained = heskestadPlume(wanted, (1 - input.radiativeFraction) * wanted, diameter, clear);
  const warmth = clamp((temperatureOf(mass, volume) - ambientTemperature) / (input.flashoverTemperature - ambientTemperature), 0, 1);
  const limit = ((oxygenLimit + warmth * (hotOxygenLimit - oxygenLimit)) / 21) * AIR_OXYGEN;
  const spare = flame > clear ? Math.max(oxygen - limit * mass, 0) / BURNING_TIME : 0;
  const lacking = Math.max(wanted / HEAT_PER_OXYGEN - AIR_OXYGEN * entrained - spare, 0);
  const drawn = Math.min(lacking / AIR_OXYGEN, input.fanEfficiency * fanFlow(input));
  const heatReleaseRate = Math.max(wanted - (lacking - drawn * AIR_OXYGEN) * HEAT_PER_OXYGEN, 0);
  return { wanted, heatReleaseRate, inflow: entrained + drawn, flameHeight: flame };
}

function burningFuels({ fuels }: Input, { flashover = Infinity, extinction }: Events, time: number): Input['fuels'] {
  const lasts = (thickness: number): number => (thickness <= 0.0064 ? 300 : thickness < 0.0254 ? 1200 : Infinity);
  return time < flashover || extinction !== undefined ? [] : fuels.filter(({ thickness }) => time - flashover < lasts(thickness));
}

/** The fuel gasifies under 60 kW/m2, or under 80 if air limits the fire. */
function burnAfterFlashover(input: Input, events: Events, time: number): Burning {
  const area = sum(burningFuels(input, events, time), (fuel) => fuel.area);
  const perFlux = area && (area * input.heatOfCombustion) / workingGasification(input.heatOfGasification!, input.heatOfCombustion);
  const natural = limitingInflow(openVents(input, events, time));
  const forced = fanFlow(input);
  const limit = HEAT_PER_AIR * (natural + input.fanEfficiency * forced);
  const wanted = (60 * perFlux > limit ? 80 : 60) * perFlux;
  return { wanted, heatReleaseRate: Math.min(wanted, limit), inflow: natural + forced, flameHeight: 0 };
}

/** kW that the ceiling and the walls in the layer take, and that the floor takes by radiation alone. */
function heatLoss(input: Input, events: Events, time: number, gas: number, interfaceHeight: number): number {
  const emissivity = events.flashover === undefined ? smokeEmissivity(gas, input.flashoverTemperature) : 1;
  const exposure = { gas, ambient: input.ambientTemperature, emissivity, convection: CONVECTION, time };
  const fuels = burningFuels(input, events, time);
  const bare = (area: number, place: string): number => Math.max(area - sum(fuels, (fuel) => (fuel.place === place ? fuel.area : 0)), 0);
  const holes = sum(openVents(input, events, time), ({ width, height, sill }) => width * clamp(sill + height - interfaceHeight, 0, height));
  return (
    bare(floorArea(input), 'ceiling') * lossTo(ceilingOf(input), exposure) +
    bare(perimeter(input) * (input.height - interfaceHeight) - holes, 'wall') * lossTo(input.wallLayers, exposure) +
    bare(floorArea(input), 'floor') * lossTo(input.wallLayers, { ...exposure, convection: 0 })
  );
}

export interface Balance extends Burning {
  readonly temperature: number;
  readonly interfaceHeight: number;
  /** kg/s */
  readonly ventFlow: number;
  /** kW */
  readonly heatLoss: number;
  readonly rates: number[];
}

export function balanceOf(input: Input, events: Events, time: number, state: State): Balance {
  const [mass, volume, ...held] = state;
  const { ambientTemperature: ambient, heatOfCombustion } = input;
  const temperature = temperatureOf(mass, volume);
  const filled = volume / (floorArea(input) * input.height);
  const interfaceHeight = input.height * Math.max(1 - filled, 0);
  const mixed = events.flashover !== undefined;
  const burning = mixed ? burnAfterFlashover(input, events, time) : burnBeforeFlashover(input, events, time, state);
  const { heatReleaseRate, wanted, inflow } = burning;

  const convected = (1 - input.radiativeFraction) * heatReleaseRate;
  const loss = Math.min(
    heatLoss(input, events, time, temperature, interfaceHeight),
    input.mostHeatLoss ? input.mostHeatLoss * convected : Infinity,
  );
  const swelling = inflow / density(ambient) + expansion(convected - loss);
  const vents = openVents(input, events, time);
  const ventFlow = sum(vents, (vent) => ventOutflow(vent, interfaceHeight, temperature, ambient));
  const extracted = (ventFlow + fanFlow(input)) * clamp((filled - THINNEST) / (10 * THINNEST), 0, 1);
  // A layer that fills the room leaks what it cannot hold.
  const excess = swelling * density(temperature) - extracted;
  const outflow = extracted + (mixed ? excess : Math.max(excess, 0) * clamp(1 - (1 - filled) / (10 * THINNEST), 0, 1));
  const drawnIn = Math.max(-outflow, 0) * (density(ambient) / density(temperature));
  const leaving = Math.max(outflow, 0) / mass;

  // The fuel is CH2O at 17 MJ/kg and CH2 at twice that, so it gives a mole of water for each of carbon.
  const ratio = (heatReleaseRate < wanted * (1 - 1e-9) ? input.starvedMonoxideRatio : input.monoxideRatio) ?? 0;
  const monoxideShare = ratio / (1 + ratio);
  const plastic = clamp(heatOfCombustion / 17_000 - 1, 0, 1);
  const carbon = heatReleaseRate / HEAT_PER_OXYGEN / 32 / (1 + plastic / 2 - monoxideShare / 2);
  const oxygen = AIR_OXYGEN * (inflow + drawnIn) - heatReleaseRate / HEAT_PER_OXYGEN;
  const sources = [oxygen, carbon * (1 - monoxideShare), carbon * monoxideShare, heatReleaseRate / heatOfCombustion];
  const rates = [
    inflow + drawnIn - leaving * mass,
    swelling - outflow / density(temperature),
    ...sources.map((source, index) => source - leaving * held[index]),
    mixed ? heatReleaseRate : 0,
  ];
  const throughVents = mixed && vents.length > 0 ? Math.max(outflow - fanFlow(input), 0) : ventFlow;
  return { ...burning, temperature, interfaceHeight, ventFlow: throughVents, heatLoss: loss, rates };
}
