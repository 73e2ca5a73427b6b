import { FLASHOVER_TEMPERATURE, SPECIFIC_HEAT } from '../physics/air.ts';
import { heatReleaseAt } from '../physics/fires.ts';
import { Crossing, march } from '../physics/numerics.ts';
import { FillingRoom } from '../physics/plumes.ts';
import { calculation } from '../table/calculation.ts';
import { amount, possibly, rows, share } from '../table/fields.ts';
import { AMBIENT, checkSpan, COMPACT_ROOM, FIRE, FIRE_HEIGHT, floorArea, fpetool, INTERFACE, LAYER_TEMPERATURE } from './common.ts';
import { RADIATIVE, RATE, ROOM, SPAN, TIME } from './common.ts';

export const aset = calculation({
  title: 'Smoke filling a closed room (ASETBX)',
  source: fpetool('3.1', 'Cooper and Walton'),
  equations: [
    'dm/dt = 0.076 ((1 - Xr) Q)^(1/3) z^(5/3), for the mass of the layer, with z its height above the fire',
    'dV/dt = (dm/dt)/rho0 + (1 - Xc) Q/(rho0 cp T0), for its volume',
    'T = rho0 T0 V/m',
  ],
  notes: [
    'The room leaks at the floor, the plume is clear of the walls, and the fire never lacks oxygen. The history ends at flashover, 600 C.',
    "These are the guide's two balances, written for mass and volume instead of height and temperature.",
  ],
  example: '--length 10 --width 8 --height 3 --fire medium --duration 180',
  inputs: {
    ...ROOM,
    ...FIRE,
    ...FIRE_HEIGHT,
    heatLossFraction: share('Share of the heat release that the surfaces take in all, Xc', { default: 0.65 }),
    ...RADIATIVE,
    clearHeight: amount('m', 'Height that must stay free of smoke', { default: 1.8 }),
    ...AMBIENT,
    ...SPAN,
  },
  results: {
    fillingTime: possibly('s', 'When the smoke comes down to the clear height'),
    flashoverTime: possibly('s', 'When the layer reaches 600 C'),
    history: rows({ ...TIME, ...RATE, ...INTERFACE, ...LAYER_TEMPERATURE }, 'The layer against time'),
  },
  check(input, demand) {
    demand(input.fireHeight < input.height, 'fireHeight', 'must be less than {height}');
    checkSpan(input, demand);
  },
  ranges: {
    ...COMPACT_ROOM,
    'a fire that leaves oxygen to spare: at most 1.5 MJ for each cubic metre of the room': (room, { history }) => {
      const energy = history.reduce((total, { time, heatReleaseRate }, index) => {
        const before = history[Math.max(index - 1, 0)];
        return total + ((time - before.time) * (heatReleaseRate + before.heatReleaseRate)) / 2;
      }, 0);
      return energy <= 1500 * floorArea(room) * room.height;
    },
  },
  compute(input) {
    const rate = (time: number): number => heatReleaseAt(input.fire, time);
    const room = new FillingRoom({
      ...input,
      area: floorArea(input),
      specificHeat: SPECIFIC_HEAT,
      convected: (time) => (1 - input.radiativeFraction) * rate(time),
      retained: (time) => (1 - input.heatLossFraction) * rate(time),
    });
    const filled = new Crossing(-input.clearHeight);
    const flashed = new Crossing(FLASHOVER_TEMPERATURE);
    const ends = (time: number): boolean => (filled.see(time, -room.interfaceHeight), flashed.see(time, room.temperature));
    ends(0);
    const history = march(
      input,
      0.5,
      (from, to) => (room.advance(from, to), ends(to)),
      (time) => ({ time, heatReleaseRate: rate(time), interfaceHeight: room.interfaceHeight, temperature: room.temperature }),
    );
    return { fillingTime: filled.time, flashoverTime: flashed.time, history };
  },
});
