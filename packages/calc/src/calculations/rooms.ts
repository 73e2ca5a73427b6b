// Correlations for a room with doors and windows.
import { DENSITY_KELVIN, FLASHOVER_TEMPERATURE, GRAVITY, kelvin, SPECIFIC_HEAT } from '../physics/air.ts';
import { heatReleaseAt } from '../physics/fires.ts';
import { conductance } from '../physics/linings.ts';
import { Crossing, march, sum } from '../physics/numerics.ts';
import { equivalentArea, HEAT_PER_AIR, limitingInflow, ventilationFactor } from '../physics/openings.ts';
import { calculation } from '../table/calculation.ts';
import { list, positive, possibly, result, rows } from '../table/fields.ts';
import { AMBIENT, ceilingOf, checkSpan, checkVents, FIRE, floorArea, fpetool, LAYER_TEMPERATURE, LININGS, OPENING } from './common.ts';
import { perimeter, RATE, ROOM, SPAN, surfaceArea, TIME, VENTS } from './common.ts';

const MERGED_VENTS = 'Several vents count as one that spans them all and has the sum of their A sqrt(H).';

export const flashover = calculation({
  title: 'Fire that brings a room to flashover',
  source: fpetool('3.15', 'Thomas'),
  equations: ['Q = 7.8 A_room + 378 A sqrt(H), where A_room is the floor, ceiling and walls less the vents'],
  notes: ['Fitted to fast fires in rooms with thick walls.', MERGED_VENTS],
  example: '--length 4 --width 3 --height 2.4 --vent width=0.8,height=2',
  inputs: { ...ROOM, vents: list('vent', OPENING, VENTS.vents.about, { default: [] }) },
  results: {
    heatReleaseRate: result('kW', 'Heat release rate at flashover'),
    wallLoss: result('kW', 'The part that the surfaces take'),
    ventLoss: result('kW', 'The part that the vents carry off'),
  },
  check: checkVents,
  ranges: {
    'a floor of at most 16 m2': (room) => floorArea(room) <= 16,
    'vents that admit the air for such a fire': ({ vents }, { heatReleaseRate }) => heatReleaseRate <= HEAT_PER_AIR * limitingInflow(vents),
  },
  compute({ vents, ...room }) {
    const wallLoss = 7.8 * (surfaceArea(room) - equivalentArea(vents));
    const ventLoss = 378 * ventilationFactor(vents);
    return { heatReleaseRate: wallLoss + ventLoss, wallLoss, ventLoss };
  },
});

export const ventilationLimit = calculation({
  title: 'Largest fire that the vents can feed',
  source: fpetool('3.17', 'Kawagoe'),
  equations: ['m = 0.5 A sqrt(H)', 'Q = efficiency m 3000 kJ/kg'],
  notes: ['For a fully involved room. More fuel may burn outside it.'],
  example: '--vent width=0.8,height=2 --vent width=1.2,height=1,sill=1',
  inputs: { ...VENTS, efficiency: positive('', 'Combustion efficiency', { default: 1, max: 1 }) },
  results: { ...RATE, inflow: result('kg/s', 'Air that enters') },
  ranges: {
    'vents at much the same level, so that their heights overlap': ({ vents }) =>
      Math.max(...vents.map(({ sill }) => sill)) < Math.min(...vents.map(({ sill, height }) => sill + height)),
  },
  compute: ({ vents, efficiency }) => ({
    heatReleaseRate: efficiency * HEAT_PER_AIR * limitingInflow(vents),
    inflow: limitingInflow(vents),
  }),
});

export const fireSeverity = calculation({
  title: 'Time in the standard furnace that equals a real fire',
  source: fpetool('3.9', 'Law'),
  equations: ['t = m/sqrt(A A_room), in minutes, where A_room is the floor, ceiling and walls less the vents'],
  notes: ['For thickly insulated members, judged by their reaching 550 C. Other fuels count by their heat of combustion.', MERGED_VENTS],
  example: '--length 6 --width 4 --height 3 --vent width=3,height=1.5,sill=1 --fuel-load 30',
  inputs: {
    ...ROOM,
    ...VENTS,
    fuelMass: positive('kg', 'Mass of wood that holds the same energy as the contents, m', { optional: true }),
    fuelLoad: positive('kg/m2', 'The same for each square metre of floor', { optional: true }),
  },
  results: { equivalentTime: result('min', 'Equivalent time of the standard fire') },
  check(input, demand) {
    checkVents(input, demand);
    demand((input.fuelMass === undefined) !== (input.fuelLoad === undefined), 'fuelMass', 'or {fuelLoad} is needed, but not both');
  },
  ranges: { 'vents of at least 0.4 m2': ({ vents }) => equivalentArea(vents) >= 0.4 },
  compute({ vents, fuelMass, fuelLoad = 0, ...room }) {
    const area = equivalentArea(vents);
    return { equivalentTime: (fuelMass ?? fuelLoad * floorArea(room)) / Math.sqrt(area * (surfaceArea(room) - area)) };
  },
});

export const upperLayerTemperature = calculation({
  title: 'Temperature of the hot layer in a room with vents',
  source: fpetool('3.16', 'McCaffrey, Quintiere and Harkleroad'),
  equations: [
    'dT = 480 (Q/(G T0))^(2/3) (hk A_lining/G)^(-1/3), where G = sqrt(g) cp rho0 A sqrt(H)',
    'hk = sqrt(k rho c/t) until t = (rho c/k) (d/2)^2, and then k/d; layers add in series',
  ],
  notes: [
    'The floor takes no heat. It errs hot for tiny vents and thin walls, and cool for small fires.',
    'The history ends at flashover, 600 C, or when the fire passes the ventilation limit.',
  ],
  example:
    '--length 4 --width 3 --height 2.4 --vent width=0.8,height=2 --fire medium ' +
    '--wall conductivity=0.16,density=790,specific-heat=0.9,thickness=16mm',
  inputs: { ...ROOM, ...VENTS, ...LININGS, ...FIRE, ...AMBIENT, ...SPAN },
  results: {
    flashoverTime: possibly('s', 'When the layer reaches 600 C'),
    ventilationLimit: result('kW', 'Largest fire that the vents can feed'),
    ventilationLimitTime: possibly('s', 'When the fire reaches that'),
    history: rows({ ...TIME, ...RATE, ...LAYER_TEMPERATURE }, 'The layer against time'),
  },
  check(input, demand) {
    checkVents(input, demand);
    checkSpan(input, demand);
  },
  ranges: {
    'a room of at least 0.5 m each way': ({ length, width, height }) => Math.min(length, width, height) >= 0.5,
    'a fire below the ventilation limit': (_, { ventilationLimitTime }) => ventilationLimitTime === null,
  },
  compute(input) {
    const { vents, fire, ambientTemperature } = input;
    const ambient = kelvin(ambientTemperature);
    const flow = (Math.sqrt(GRAVITY) * SPECIFIC_HEAT * DENSITY_KELVIN * ventilationFactor(vents)) / ambient;
    const wallArea = perimeter(input) * input.height - sum(vents, ({ width, height }) => width * height);
    const temperatureAt = (time: number): number => {
      const loss = wallArea * conductance(input.wallLayers, time) + floorArea(input) * conductance(ceilingOf(input), time);
      return ambientTemperature + (480 * (heatReleaseAt(fire, time) / (flow * ambient)) ** (2 / 3)) / Math.cbrt(loss / flow);
    };
    const ventilationLimit = HEAT_PER_AIR * limitingInflow(vents);
    const flashed = new Crossing(FLASHOVER_TEMPERATURE);
    const starved = new Crossing(ventilationLimit);
    const ends = (time: number): boolean => flashed.see(time, temperatureAt(time)) || starved.see(time, heatReleaseAt(fire, time));
    const row = (time: number) => ({ time, heatReleaseRate: heatReleaseAt(fire, time), temperature: temperatureAt(time) });
    const history = ends(0) ? [row(0)] : march(input, 0.25, (_, to) => ends(to), row);
    return { flashoverTime: flashed.time, ventilationLimit, ventilationLimitTime: starved.time, history };
  },
});
