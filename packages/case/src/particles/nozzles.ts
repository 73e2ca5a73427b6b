// A DEVC whose PROP has a PART_ID (FDS User's Guide, "Sprinklers" and "Nozzles").
import type { Properties } from '../instruments/properties.ts';
import { DEVC, type PROP } from '../instruments/tables.ts';
import type { Device, Nozzle, ParticleKind, Pattern } from '../model/index.ts';
import { rampFromTimeConstant } from '../ramps.ts';
import type { Context, EntryOf } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { hasMass, kindNamed } from './kinds.ts';
import { readTable } from './tables.ts';

type Head = EntryOf<typeof PROP>;
type Make = Pick<Nozzle, 'kind' | 'offset' | 'flow' | 'frequency' | 'ramp' | 'pattern' | 'pressure'>;

/** m3/s */
const LITRE_PER_MINUTE = 1e-3 / 60;
const DEGREE = Math.PI / 180;
const OF_BELLS = ['SPRAY_PATTERN_MU', 'SPRAY_PATTERN_BETA'] as const;
const OF_CONES = ['SPRAY_ANGLE', 'SPRAY_PATTERN_SHAPE', ...OF_BELLS, 'PARTICLE_VELOCITY', 'ORIFICE_DIAMETER'] as const;

const byColumns = (a: readonly number[], b: readonly number[]): number => a.reduce((order, value, column) => order || value - b[column], 0);

/** The rows are sorted, so that their order in the input has no say in the random numbers that each gets. */
function readSectors(head: Head, { input }: Context): Pattern | undefined {
  const rows = readTable(input, head, 'SPRAY_PATTERN_TABLE', {
    width: 6,
    meaning: 'two rising latitudes from 0 to 180, two rising longitudes from 0 to 360, a speed and a share of the flow',
    isSound: (row) => row.every((value) => value >= 0) && row[0] <= row[1] && row[1] <= 180 && row[2] <= row[3] && row[3] <= 360,
  })?.toSorted(byColumns);
  const total = rows?.reduce((sum, row) => sum + row[5], 0);
  if (!rows || !total) return rows && head.error('SPRAY_PATTERN_TABLE', 'no row of the table has a share of the flow');
  const sectors = rows.map(([low, high, from, to, speed, share]) => ({
    latitudes: [low * DEGREE, high * DEGREE] as const,
    longitudes: [from * DEGREE, to * DEGREE] as const,
    speed,
    share: share / total,
  }));
  return { form: 'table', sectors: sectors.filter(({ share }) => share > 0) };
}

function readCone(head: Head, speed: number): Pattern | undefined {
  const { SPRAY_ANGLE, SPRAY_PATTERN_SHAPE, SPRAY_PATTERN_MU = -1, SPRAY_PATTERN_BETA } = head.values;
  const latitudes = [0, 1].map((axis) => {
    const [least, most] = [60, 75].map((usual, end) => (SPRAY_ANGLE[end]?.[axis] ?? SPRAY_ANGLE[end]?.[0] ?? usual) * DEGREE);
    return [least, most] as const;
  });
  if (latitudes.some(([least, most]) => least > most)) return head.error('SPRAY_ANGLE', 'the smaller angle of a pair comes first');
  const [[least, most]] = latitudes;
  const peak = SPRAY_PATTERN_MU >= 0 ? SPRAY_PATTERN_MU * DEGREE : least > 0 ? (least + most) / 2 : 0;
  return { form: 'cone', latitudes, peak, beta: SPRAY_PATTERN_SHAPE === 'UNIFORM' ? 0 : SPRAY_PATTERN_BETA, speed };
}

/** L/min at the operating pressure. As in FDS, K_FACTOR goes before FLOW_RATE only where the pressure varies. */
function readLitres(head: Head): number {
  const { FLOW_RATE, K_FACTOR = NaN, OPERATING_PRESSURE = NaN, PRESSURE_RAMP } = head.values;
  const byFactor = K_FACTOR * Math.sqrt(OPERATING_PRESSURE);
  if (FLOW_RATE === undefined || Number.isNaN(byFactor)) return FLOW_RATE ?? byFactor;
  if (Math.abs(byFactor - FLOW_RATE) > 0.01 * FLOW_RATE) {
    const [idle, winner] = PRESSURE_RAMP === undefined ? (['K_FACTOR', 'FLOW_RATE'] as const) : (['FLOW_RATE', 'K_FACTOR'] as const);
    head.warnOfIdle([idle], `where ${winner} gives another flow`);
  }
  return PRESSURE_RAMP === undefined ? FLOW_RATE : byFactor;
}

/** The pressure over the operating one, against the number of open nozzles. */
function readPressure(head: Head, { ramps }: Context): Nozzle['pressure'] {
  const { FLOW_RATE, K_FACTOR, OPERATING_PRESSURE, PRESSURE_RAMP } = head.values;
  const bars = PRESSURE_RAMP === undefined ? undefined : ramps.table(head, 'PRESSURE_RAMP', PRESSURE_RAMP);
  if (!bars) return undefined;
  if (head.has('MASS_FLOW_RATE')) return head.warnOfIdle(['PRESSURE_RAMP'], 'where MASS_FLOW_RATE gives the flow');
  if (bars.values.some((bar) => bar < 0)) head.error('PRESSURE_RAMP', 'a pressure cannot be negative');
  const operating = OPERATING_PRESSURE ?? (FLOW_RATE && K_FACTOR ? (FLOW_RATE / K_FACTOR) ** 2 : undefined);
  if (operating === undefined) head.warning('PRESSURE_RAMP', 'FLOW_RATE is taken to hold at 1 bar', 'Give OPERATING_PRESSURE.');
  return { ...bars, values: bars.values.map((bar) => bar / (operating ?? 1)) };
}

function readMake(head: Head, kinds: readonly ParticleKind[], context: Context): Make | undefined {
  const { values } = head;
  const { MASS_FLOW_RATE, ORIFICE_DIAMETER } = values;
  const kind = kindNamed(head, values.PART_ID!, kinds);
  if (kind === undefined) return undefined;
  head.exclusive('FLOW_RATE', 'MASS_FLOW_RATE');
  const density = kinds[kind].droplet?.liquid.density ?? NaN;
  const flow = hasMass(kinds[kind]) ? (MASS_FLOW_RATE ?? readLitres(head) * LITRE_PER_MINUTE * density) : 0;
  if (Number.isNaN(flow)) {
    const hint = 'Give MASS_FLOW_RATE; or for a liquid FLOW_RATE, or K_FACTOR and OPERATING_PRESSURE.';
    return head.error('PART_ID', 'a nozzle needs its flow', hint);
  }
  const speed = values.PARTICLE_VELOCITY || (ORIFICE_DIAMETER && flow / density / ((Math.PI / 4) * ORIFICE_DIAMETER ** 2)) || 0;
  const hasTable = head.has('SPRAY_PATTERN_TABLE');
  if (!speed && !hasTable) head.warning('PART_ID', 'the particles start from rest', 'Give PARTICLE_VELOCITY or ORIFICE_DIAMETER.');
  if (hasTable) head.warnOfIdle(OF_CONES, 'where SPRAY_PATTERN_TABLE gives the directions and speeds');
  else if (values.SPRAY_PATTERN_SHAPE === 'UNIFORM') head.warnOfIdle(OF_BELLS, 'on a uniform spray');
  const pattern = hasTable ? readSectors(head, context) : readCone(head, speed);
  return (
    pattern && {
      ...{ kind, flow, pattern, offset: values.OFFSET, frequency: values.PARTICLES_PER_SECOND },
      ramp: timeRamp(head, 'FLOW_RAMP', values.FLOW_RAMP, context.ramps) ?? rampFromTimeConstant(values.FLOW_TAU),
      pressure: readPressure(head, context),
    }
  );
}

export function readNozzles(
  devices: readonly Device[],
  properties: Properties,
  kinds: readonly ParticleKind[],
  context: Context,
): Nozzle[] {
  const makes = new Map<Head, Make | undefined>();
  const records = new Map(context.input.all(DEVC).map((entry) => [entry.origin, entry]));
  return devices.flatMap(({ property, sensor, position, direction, origin, trip, initialState }, index): Nozzle | [] => {
    const head = properties.entry(property);
    if (!head?.has('PART_ID') || !head.sound || sensor.kind === 'analyser') return [];
    if (!makes.has(head)) makes.set(head, readMake(head, kinds, context));
    const make = makes.get(head);
    const record = records.get(origin)!;
    if (!trip && !initialState) record.warning('PROP_ID', 'this nozzle never opens', 'Give it a SETPOINT.');
    const { PIPE_INDEX: pipe, ROTATION } = record.values;
    return make
      ? { type: 'nozzle', ...make, origin, position, direction, rotation: ROTATION * DEGREE, switch: { kind: 'device', index }, pipe }
      : [];
  });
}
