// Controls and driven ramps. Their inputs are signals that the input prescribes, so that the times of their events are well determined.
import type { Values } from '../input.ts';
import type { Feature, Site } from '../site.ts';

/** C: what `pulse` reaches. */
const PEAK = 120;

/** A device on a wall that warms to PEAK at 0.4 of the run, and has cooled again by 0.8. */
function pulse(site: Site): (values?: Values) => string {
  const patch = site.places.patch();
  site.cover(patch, {
    TMP_FRONT: PEAK,
    RAMP_T: site.ramp([
      [site.time(0), 0],
      [site.time(0.4), 1],
      [site.time(0.8), 0],
    ]),
  });
  return (values = {}) => site.measureAt('given', patch, 'WALL TEMPERATURE', values);
}

const clock = (site: Site, values: Values = {}): string => site.define('DEVC', { XYZ: site.places.point(), QUANTITY: 'TIME', ...values });

/** Lets a device or control run a small fan. */
function act(site: Site, switching: Values): void {
  const patch = site.places.patch();
  site.cover(patch, { VEL: -site.speed(patch), TAU_V: 0.1 }, switching);
  site.measureOver('bulk', patch, 'NORMAL VELOCITY');
}

function control(site: Site, values: Values): string {
  return site.define('CTRL', { ...values, ...site.dice.some({ LATCH: false, INITIAL_STATE: true }) }, 'given');
}

export const CONTROLS: readonly Feature[] = [
  {
    name: 'setpoint',
    weight: 1.5,
    build(site) {
      const { dice } = site;
      const level = dice.between(60, 100);
      const readings = [
        { SETPOINT: level },
        { SETPOINT: level, TRIP_DIRECTION: -1, LATCH: false },
        { SETPOINT: level, SMOOTHING_FACTOR: 0.6 },
        { SETPOINT: level - 40, RELATIVE: true },
        { SETPOINT: level, CONVERSION_FACTOR: -1, ABSOLUTE_VALUE: true },
        { SETPOINT: level, TIME_AVERAGED: false },
        { SETPOINT: 1.8 * level + 32, CONVERSION_FACTOR: 1.8, CONVERSION_ADDEND: 32, UNITS: 'F' },
        { SETPOINT: 0.4 * level * site.duration, TEMPORAL_STATISTIC: 'TIME INTEGRAL' },
        { SETPOINT: level, TEMPORAL_STATISTIC: 'MAX' },
        { SETPOINT: 55, TEMPORAL_STATISTIC: 'RUNNING AVERAGE' },
      ];
      act(site, { DEVC_ID: pulse(site)({ ...dice.some({ LATCH: false, INITIAL_STATE: true }), ...dice.pick(readings) }) });
    },
  },
  {
    name: 'logic',
    build(site) {
      const { dice } = site;
      const INPUT_ID = [
        pulse(site)({ SETPOINT: 70, LATCH: false }),
        site.timer(0.3, 0.5),
        site.timer(0.7, 0.85, dice.some({ INITIAL_STATE: true })),
      ];
      const FUNCTION_TYPE = dice.pick(['ANY', 'ALL', 'ONLY', 'AT_LEAST']);
      act(site, { CTRL_ID: control(site, { FUNCTION_TYPE, INPUT_ID, N: ['ONLY', 'AT_LEAST'].includes(FUNCTION_TYPE) ? 2 : undefined }) });
    },
  },
  {
    name: 'thermostat',
    build(site) {
      const { dice } = site;
      const sensor = pulse(site);
      const functions = [
        () => ({
          FUNCTION_TYPE: 'DEADBAND',
          INPUT_ID: sensor(),
          SETPOINT: [61, 97],
          ON_BOUND: dice.pick(['LOWER', 'UPPER']),
          LATCH: false,
        }),
        () => ({
          FUNCTION_TYPE: 'CUSTOM',
          INPUT_ID: sensor(),
          RAMP_ID: site.ramp([
            [50, -1],
            [73, 1],
            [95, 1],
            [108, -1],
          ]),
        }),
        () => ({
          FUNCTION_TYPE: 'TIME_DELAY',
          INPUT_ID: sensor({ SETPOINT: 83, LATCH: false }),
          DELAY: dice.pick([0.13, 0.37]) * site.duration,
        }),
      ];
      act(site, { CTRL_ID: control(site, dice.pick(functions)()) });
    },
  },
  {
    name: 'arithmetic',
    build(site) {
      const { dice } = site;
      const sensor = pulse(site)({ CONVERSION_FACTOR: 0.005, CONVERSION_ADDEND: 0.2 });
      const binary = { FUNCTION_TYPE: dice.pick(['SUM', 'SUBTRACT', 'MULTIPLY', 'DIVIDE', 'POWER', 'MIN', 'MAX']), CONSTANT: 0.6 };
      const gains = { TARGET_VALUE: 0.5, PROPORTIONAL_GAIN: 2, INTEGRAL_GAIN: 0.5, DIFFERENTIAL_GAIN: 0.1 };
      const functions = [
        { ...binary, INPUT_ID: dice.shuffle([sensor, 'CONSTANT']) },
        { FUNCTION_TYPE: dice.pick(['ABS', 'EXP', 'LOG', 'SIN', 'COS', 'ASIN', 'ACOS', 'ATAN']), INPUT_ID: sensor },
        { FUNCTION_TYPE: 'PID', INPUT_ID: sensor, ...gains },
      ];
      const CTRL_ID = control(site, { ...dice.pick(functions), SETPOINT: 0.55, ...dice.some({ TRIP_DIRECTION: -1 }) });
      site.measure('given', { XYZ: site.places.point(), QUANTITY: 'CONTROL VALUE', CTRL_ID });
    },
  },
  {
    name: 'driven ramp',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const patch = places.patch();
      const sensor = pulse(site);
      const scaled = (): string => site.define('CTRL', { FUNCTION_TYPE: 'MULTIPLY', INPUT_ID: [sensor(), 'CONSTANT'], CONSTANT: 1 / PEAK });
      const ramps = [
        () =>
          site.ramp(
            [
              [20, 0],
              [PEAK, 1],
            ],
            'T',
            { DEVC_ID: sensor() },
          ),
        () =>
          site.ramp(
            [
              [0, 0],
              [1, 1],
            ],
            'T',
            { CTRL_ID: scaled() },
          ),
        () => site.define('RAMP', { CTRL_ID_DEP: scaled() }),
        () => site.define('RAMP', { DEVC_ID_DEP: sensor({ CONVERSION_FACTOR: 1 / PEAK }) }),
        () =>
          site.ramp(
            [
              [site.time(0), 0],
              [site.time(1), 1],
            ],
            'T',
            { DEVC_ID: clock(site, { NO_UPDATE_DEVC_ID: sensor({ SETPOINT: 93 }) }) },
          ),
      ];
      site.cover(patch, { VEL: -site.speed(patch), RAMP_V: dice.pick(ramps)() });
      site.measureOver('given', patch, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'statistics in time',
    build(site) {
      const { dice } = site;
      const sensor = pulse(site);
      for (const TEMPORAL_STATISTIC of dice
        .shuffle(['INSTANT VALUE', 'RUNNING AVERAGE', 'TIME INTEGRAL', 'MIN', 'MAX', 'RMS'])
        .slice(0, 2)) {
        const window = dice.some({ STATISTICS_START: site.time(0.1, 0.3), STATISTICS_END: site.time(0.55, 0.7) });
        const frozen =
          dice.chance(0.25) &&
          dice.pick([
            () => ({ NO_UPDATE_DEVC_ID: site.timer(0.3, 0.6) }),
            () => ({ NO_UPDATE_CTRL_ID: site.define('CTRL', { FUNCTION_TYPE: 'ALL', INPUT_ID: site.timer(0.3, 0.6) }) }),
          ])();
        sensor({ TEMPORAL_STATISTIC, ...window, ...frozen });
      }
    },
  },
];
