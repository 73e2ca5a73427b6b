import { ceilingJet, type Jet, Link } from '../physics/ceiling-jet.ts';
import { heatReleaseAt } from '../physics/fires.ts';
import { march } from '../physics/numerics.ts';
import { calculation } from '../table/calculation.ts';
import { positive, possibly, result, rows } from '../table/fields.ts';
import { AMBIENT, checkSpan, FIRE, fpetool, LINK, RATE, SPAN, TIME } from './common.ts';

export const detectorResponse = calculation({
  title: 'Response of a sprinkler or heat detector (DETACT-QS)',
  source: fpetool('3.14', 'Evans and Stroup, and Alpert'),
  equations: [
    'dT_link/dt = sqrt(u) (T_jet - T_link)/RTI',
    'T_jet - T0 = 16.9 Q^(2/3)/z^(5/3) up to r/z = 0.18, and then 5.38 (Q/r)^(2/3)/z',
    'u = 0.95 (Q/z)^(1/3) up to r/z = 0.15, and then 0.2 Q^(1/3) z^(1/2)/r^(5/6)',
  ],
  notes: [
    'For a fixed-temperature device in the jet under a smooth, level ceiling that holds no layer; fire-simulator allows for one.',
    'Give the theoretical heat release rate. The link loses no heat to its mount. The history ends when it operates.',
  ],
  example: '--fire fast --height 3 --radius 2 --response-time-index 50 --activation-temperature 68',
  inputs: { ...FIRE, height: positive('m', 'Height of the ceiling above the base of the flames, z'), ...LINK, ...AMBIENT, ...SPAN },
  results: {
    activationTime: possibly('s', 'When it operates'),
    activationRate: possibly('kW', 'Heat release rate then'),
    history: rows(
      { ...TIME, ...RATE, jetTemperature: result('C', 'Of the gas at the device'), linkTemperature: result('C', 'Of the link') },
      'The link against time',
    ),
  },
  check(input, demand) {
    demand(input.activationTemperature > input.ambientTemperature, 'activationTemperature', 'must be above {ambientTemperature}');
    checkSpan(input, demand);
  },
  ranges: {
    'a device above the continuous flame, which is at 800 C': (_, { history }) => history.every((row) => row.jetTemperature <= 800),
  },
  compute(input) {
    const { fire, height, radius, ambientTemperature: ambient } = input;
    const jetAt = (time: number): Jet => ceilingJet({ heatReleaseRate: heatReleaseAt(fire, time), height, ambient }, radius);
    const link = new Link(input, ambient);
    const history = march(
      input,
      0.1,
      (from, to) => link.heat(jetAt((from + to) / 2), from, to),
      (time) => ({
        time,
        heatReleaseRate: heatReleaseAt(fire, time),
        jetTemperature: jetAt(time).temperature,
        linkTemperature: link.temperature,
      }),
    );
    const activationTime = link.activation.time;
    return { activationTime, activationRate: activationTime === null ? null : heatReleaseAt(fire, activationTime), history };
  },
});
