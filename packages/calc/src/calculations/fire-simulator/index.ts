import { density } from '../../physics/air.ts';
import { ceilingJet, type Jet, JET_DEPTH, Link, sourceInLayer } from '../../physics/ceiling-jet.ts';
import { Crossing, Integrator, march } from '../../physics/numerics.ts';
import { calculation } from '../../table/calculation.ts';
import { possibly, result, type Results, rows } from '../../table/fields.ts';
import { checkSpan, checkVents, COMPACT_ROOM, floorArea, fpetool, INTERFACE, LAYER_TEMPERATURE, RATE, TIME } from '../common.ts';
import { GAS_RESULTS } from '../gases.ts';
import { type Input, INPUTS } from './inputs.ts';
import { AIR_OXYGEN, type Balance, balanceOf, type Events, type State, suppressionTime, THINNEST, workingGasification } from './room.ts';

const COLUMNS = {
  ...TIME,
  ...RATE,
  ...INTERFACE,
  ...LAYER_TEMPERATURE,
  ...GAS_RESULTS,
  carbonMonoxide: possibly('ppm', 'Carbon monoxide in the smoke; it needs the two ratios'),
  extinction: possibly('1/m', 'Extinction coefficient K of the smoke, through which one sees 3/K; it needs the extinction area'),
  massLossRate: result('kg/s', 'Rate at which the fuel gasifies'),
  flameHeight: possibly('m', 'Mean height of the flames, before flashover'),
  ventFlow: result('kg/s', 'Smoke that leaves by the vents'),
  heatLoss: result('kW', 'Heat that the surfaces take from the smoke'),
  linkTemperature: possibly('C', 'Of the sprinkler, until it operates'),
};

/** kg/kmol */
const AIR = 28.97;
/** A fire that is starved below this rate (kW) for this time (s) goes out. */
const LEAST_RATE = 0.1;
const STARVING_TIME = 5;

class Simulation {
  readonly events: Events = {};
  readonly #input: Input;
  readonly #integrator: Integrator;
  readonly #flashover: Crossing;
  readonly #alarm?: Link;
  readonly #sprinkler?: Link;
  #state: State;
  #lastFed = 0;

  constructor(input: Input) {
    const { ambientTemperature: ambient, alarm, sprinkler } = input;
    const volume = THINNEST * floorArea(input) * input.height;
    this.#input = input;
    this.#state = [density(ambient) * volume, volume, AIR_OXYGEN * density(ambient) * volume, 0, 0, 0, 0];
    this.#integrator = new Integrator((time, state) => balanceOf(input, this.events, time, state as State).rates);
    this.#flashover = new Crossing(input.flashoverTemperature);
    this.#alarm = alarm && new Link({ responseTimeIndex: 0, activationTemperature: ambient + alarm.temperatureRise }, ambient);
    this.#sprinkler = sprinkler && new Link(sprinkler, ambient);
  }

  /** Whether the run ends here. */
  step(from: number, to: number): boolean {
    const input = this.#input;
    const events = this.events;
    const before = this.#balance(from);
    this.#state = this.#integrator.advance(this.#state, from, to) as State;
    const now = this.#balance(to);
    if (events.flashover !== undefined) {
      const fuel = input.fuelLoad! * floorArea(input) * input.heatOfCombustion;
      if (this.#state[6] >= fuel || now.wanted === 0) events.extinction ??= to;
      return false;
    }
    this.#detect(before, now, from, to);
    if (now.heatReleaseRate >= Math.min(LEAST_RATE, now.wanted)) this.#lastFed = to;
    else if (to - this.#lastFed > STARVING_TIME) events.extinction ??= to;
    // A thin layer over a fire that starts large is a ceiling jet, and cannot ignite the room.
    if (!this.#flashover.see(to, this.#hasLayer(now) ? now.temperature : input.ambientTemperature)) return false;
    if (input.fuels.length === 0) return true;
    events.flashover = to;
    const growth = (floorArea(input) * input.height) / this.#state[1];
    this.#state = this.#state.map((held) => held * growth) as unknown as State;
    return false;
  }

  get flashoverTime(): number | null {
    return this.#flashover.time;
  }

  row(time: number): Results<typeof COLUMNS> {
    const { extinctionArea, monoxideRatio, heatOfCombustion } = this.#input;
    const [mass, volume, oxygen, dioxide, monoxide, burnt] = this.#state;
    const { heatReleaseRate, interfaceHeight, temperature, wanted, flameHeight, ventFlow, heatLoss } = this.#balance(time);
    const growing = this.events.flashover === undefined;
    return {
      ...{ time, heatReleaseRate, interfaceHeight, temperature },
      oxygen: Math.max((21 * oxygen) / (AIR_OXYGEN * mass), 0),
      carbonDioxide: (100 * AIR * dioxide) / mass,
      carbonMonoxide: monoxideRatio === undefined ? null : (1e6 * AIR * monoxide) / mass,
      extinction: extinctionArea === undefined ? null : (extinctionArea * burnt) / volume,
      massLossRate: wanted / heatOfCombustion,
      flameHeight: growing ? flameHeight : null,
      ...{ ventFlow, heatLoss },
      linkTemperature: growing && this.events.sprinkler === undefined ? (this.#sprinkler?.temperature ?? null) : null,
    };
  }

  #balance(time: number): Balance {
    return balanceOf(this.#input, this.events, time, this.#state);
  }

  #hasLayer({ interfaceHeight }: Balance): boolean {
    const { height, fireHeight } = this.#input;
    return height - interfaceHeight > JET_DEPTH * (height - fireHeight);
  }

  #jet(balance: Balance, radius: number): Jet {
    const { height, fireHeight, ambientTemperature: ambient } = this.#input;
    const source = { heatReleaseRate: balance.heatReleaseRate, height: height - fireHeight, ambient };
    return ceilingJet(
      this.#hasLayer(balance) ? sourceInLayer(source, balance.interfaceHeight - fireHeight, balance.temperature) : source,
      radius,
    );
  }

  #detect(before: Balance, now: Balance, from: number, to: number): void {
    const { alarm, sprinkler } = this.#input;
    const events = this.events;
    if (alarm && this.#alarm!.heat(this.#jet(now, alarm.radius), from, to)) events.alarm ??= this.#alarm!.activation.time!;
    if (!sprinkler || events.sprinkler !== undefined) return;
    const [first, last] = [before, now].map((balance) => this.#jet(balance, sprinkler.radius));
    const mean = {
      temperature: (first.temperature + last.temperature) / 2,
      speed: (sprinkler.speedShare * (first.speed + last.speed)) / 2,
    };
    if (!this.#sprinkler!.heat(mean, from, to)) return;
    events.sprinkler = this.#sprinkler!.activation.time!;
    events.rateAtSprinkler = before.wanted + ((now.wanted - before.wanted) * (events.sprinkler - from)) / (to - from);
  }
}

export const fireSimulator = calculation({
  title: 'Fire in one room, through flashover (FIRE SIMULATOR)',
  source: fpetool('5'),
  equations: [
    "the balances of aset, with Heskestad's plume for a fire of 1100 kW/m2, less what the vents and the fan take",
    'vent: m = (2/3) 0.7 W sqrt(2 g rho (rho0 - rho)) s^(3/2), up to 0.5 A sqrt(H), for a depth s of smoke up to 0.51 to 0.6 of H',
    'Q is at most 13,100 kJ for each kg of oxygen from the plume, from the layer above its limit, and from the fan',
    'surfaces: 20 W/m2/K (T - Ts) + e sigma (T^4 - Ts^4) = hk (Ts - T0), with the hk of upper-layer-temperature',
    "detectors: as in detector-response, with Evans's substitute source once the layer is deeper than the jet",
    'suppression: Q = Q_activation exp(-t/tau), where tau = 3 w^-1.85',
    'after flashover: Q = the lesser of 60 kW/m2 A_fuel Hc/Lw and 1500 A sqrt(H), where Lw = 35,714 Lg/Hc',
  ],
  notes: [
    'The layer does not speed the fire before flashover, and smoke takes no time to travel. It does not suit metal or glass walls.',
    'The copy has scrambled the loss to the surfaces, so it is derived as the balance above. The floor is made like the walls and takes ' +
      'radiation alone. The emissivity e rises from 0.4 at 20 C to 1 at flashover.',
    'It has scrambled the oxides of carbon too. They follow here from the oxygen that is used, for a fuel between CH2O at 17 MJ/kg and ' +
      'CH2 at 34 MJ/kg. The guide prints no defaults for CO or smoke, so they are reported only if their inputs are given.',
    "Two misprints are mended: Heskestad's flame height has 0.235, not 0.083, and tau is 435 s at 0.068 mm/s, not at 0.13.",
  ],
  example:
    '--length 4 --width 3 --height 2.4 --vent width=0.8,height=2 --fire medium ' +
    '--wall conductivity=0.16,density=790,specific-heat=0.9,thickness=16mm ' +
    '--alarm radius=2 --fuel area=20,thickness=18mm --fuel-load 15 --heat-of-gasification 1.8MJ/kg --duration 25min --interval 2min',
  inputs: INPUTS,
  results: {
    alarmTime: possibly('s', 'When the smoke alarm sounds'),
    sprinklerTime: possibly('s', 'When the sprinkler operates'),
    flashoverTime: possibly('s', 'When the layer reaches the temperature of flashover'),
    extinctionTime: possibly('s', 'When the fire goes out for lack of air, or of fuel after flashover'),
    suppressionTime: possibly('s', 'tau'),
    workingHeatOfGasification: possibly('kJ/kg', 'Lw, which allows for char'),
    history: rows(COLUMNS, 'The room against time'),
  },
  check(input, demand) {
    const { fuels, sprinkler, ambientTemperature } = input;
    checkVents(input, demand);
    checkSpan(input, demand);
    demand(input.fireHeight < input.height, 'fireHeight', 'must be less than {height}');
    demand(input.flashoverTemperature > ambientTemperature, 'flashoverTemperature', 'must be above {ambientTemperature}');
    const rating = sprinkler?.activationTemperature ?? Infinity;
    demand(rating > ambientTemperature, ['sprinkler', 'activationTemperature'], 'must be above {ambientTemperature}');
    const paired = (input.monoxideRatio === undefined) === (input.starvedMonoxideRatio === undefined);
    demand(paired, 'monoxideRatio', 'and {starvedMonoxideRatio} go together');
    for (const key of ['fuelLoad', 'heatOfGasification'] as const) {
      demand(fuels.length > 0 === (input[key] !== undefined), key, 'and {fuels} go together');
    }
    input.vents.forEach((vent, index) => {
      for (const key of ['opensOn', 'shutsOn'] as const) {
        const event = vent[key];
        demand(!event || event === 'flashover' || input[event] !== undefined, ['vents', index, key], `needs {${event}}`);
      }
    });
  },
  ranges: COMPACT_ROOM,
  compute(input) {
    const { sprinkler, heatOfGasification, heatOfCombustion } = input;
    const simulation = new Simulation(input);
    const history = march(
      input,
      0.5,
      (from, to) => simulation.step(from, to),
      (time) => simulation.row(time),
    );
    const { events, flashoverTime } = simulation;
    return {
      alarmTime: events.alarm ?? null,
      sprinklerTime: events.sprinkler ?? null,
      flashoverTime,
      extinctionTime: events.extinction ?? null,
      suppressionTime: sprinkler?.sprayDensity ? suppressionTime(sprinkler.sprayDensity) : null,
      workingHeatOfGasification: heatOfGasification ? workingGasification(heatOfGasification, heatOfCombustion) : null,
      history,
    };
  },
});
