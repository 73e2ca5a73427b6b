// When output is written, and where.
import { DUMP } from '../groups/dump.ts';
import { MISC } from '../groups/settings.ts';
import { MATL } from '../groups/surfaces.ts';
import type { Output, OutputIntervals, Outputs, Scenery, Timing } from '../model/index.ts';
import { type EntryOf, type Input, type Ramps, vectorOf } from '../reading/index.ts';

type Dump = EntryOf<typeof DUMP>;

/** s: keeps the output clocks going in a run of no length. */
const SHORTEST_INTERVAL = 1e-6;
/** As in FDS, slices that fill a volume are written this many times after the start. */
const VOLUME_FRAMES = 5;

/** What follows DT_ and RAMP_ in the names of each output's parameters. */
export const CLOCK_NAMES = {
  devices: 'DEVC',
  controls: 'CTRL',
  heat: 'HRR',
  mass: 'MASS',
  slices: 'SLCF',
  boundaries: 'BNDF',
  profiles: 'PROF',
  smoke: 'SMOKE3D',
  isosurfaces: 'ISOF',
  particles: 'PART',
  volumes: 'SL3D',
  plot3d: 'PL3D',
  velocities: 'UVW',
  temperatures: 'TMP',
  species: 'SPEC',
  cpu: 'CPU',
  checkpoints: 'RESTART',
} as const satisfies Record<Output | 'checkpoints', string>;

type Clock = keyof typeof CLOCK_NAMES;

const CLOCKS = Object.keys(CLOCK_NAMES) as Clock[];
const ON_REQUEST: readonly Clock[] = ['plot3d', 'velocities', 'temperatures', 'species', 'cpu'];

/** FDS takes a negative interval as not given, and 0 as one second. */
function givenInterval(dump: Dump, clock: Clock): number | undefined {
  const name = `DT_${CLOCK_NAMES[clock]}` as const;
  const interval = dump.values[name];
  if (interval === undefined) return undefined;
  if (interval < 0) return dump.warning(name, `a negative ${name} counts as not given`, 'Remove it.');
  if (interval > 0) return Math.max(interval, SHORTEST_INTERVAL);
  dump.warning(name, `${name}=0 is taken as 1 s, as in FDS`, 'For output after every step, give a time shorter than a step.');
  return 1;
}

function readIntervals(dump: Dump, duration: number): OutputIntervals {
  const intervals = CLOCKS.filter((clock) => clock !== 'checkpoints').flatMap((clock) => {
    const given = givenInterval(dump, clock);
    // An interval longer than the run is the usual way to switch these off.
    if (ON_REQUEST.includes(clock)) return given !== undefined && given <= duration ? [[clock, given]] : [];
    return [[clock, given ?? Math.max(SHORTEST_INTERVAL, duration / (clock === 'volumes' ? VOLUME_FRAMES : dump.values.NFRAMES))]];
  });
  return Object.fromEntries(intervals) as OutputIntervals;
}

function readTimes(dump: Dump, ramps: Ramps): Outputs['times'] {
  return Object.fromEntries(
    CLOCKS.flatMap((clock) => {
      const name = `RAMP_${CLOCK_NAMES[clock]}` as const;
      const id = dump.values[name];
      return id === undefined ? [] : [[clock, ramps.table(dump, name, id)?.arguments ?? []]];
    }),
  );
}

/** A project may come from anyone, so its results stay within the folder in which it is run. */
function readDirectory(dump: Dump): string {
  const given = dump.values.RESULTS_DIR?.trim() ?? '';
  const parts = given.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  const isPlain = (part: string): boolean => !/[:*?"<>|\p{Cc}]|^[.\s]*$|^[~\s]/u.test(part) && new TextEncoder().encode(part).length < 256;
  if (!/^[/\\]/.test(given) && parts.every(isPlain)) return parts.map((part) => `${part}/`).join('');
  const hint = "Give a plain relative name, such as 'results', or start the run in the folder that you want.";
  dump.warning('RESULTS_DIR', `RESULTS_DIR '${given}' is no folder within the run's own, so all results go to the run's folder`, hint);
  return '';
}

function readScenery({ values: misc }: EntryOf<typeof MISC>, dump: Dump): Scenery {
  return {
    smokeAlbedo: misc.SMOKE_ALBEDO,
    blanking: misc.IBLANK_SMV,
    textureOrigin: vectorOf((axis) => misc.TEXTURE_ORIGIN[axis]),
    drawing: dump.values.RENDER_FILE,
    terrainImages: misc.TERRAIN_IMAGE.flatMap((name) => name ?? []),
  };
}

/** The heat release is always that of the gas, so that the energy budget closes. By default FDS adds what oxidising walls release. */
function tellOfOxidation(input: Input, dump: Dump): void {
  const oxidising = input.all(MATL).find(({ written }) => written.N_O2.some(Boolean));
  if (!oxidising || dump.values.HRR_GAS_ONLY) return;
  oxidising.note('N_O2', 'the HRR column leaves out the heat of solids that oxidise; FDS 6.9.1 adds that of walls, unless HRR_GAS_ONLY=T');
}

export function readOutputs(input: Input, { begin, end }: Timing, ramps: Ramps): Outputs {
  const dump = input.merged(DUMP);
  const { values } = dump;
  tellOfOxidation(input, dump);
  return {
    intervals: readIntervals(dump, end - begin),
    times: readTimes(dump, ramps),
    checkpointInterval: givenInterval(dump, 'checkpoints'),
    massFile: values.MASS_FILE,
    pressureFile: values.VELOCITY_ERROR_FILE,
    courantFile: values.CFL_FILE,
    statusFile: values.STATUS_FILES,
    logInterval: values.DIAGNOSTICS_INTERVAL,
    columnLimits: values.COLUMN_DUMP_LIMIT ? { devices: values.DEVC_COLUMN_LIMIT, controls: values.CTRL_COLUMN_LIMIT } : undefined,
    significantFigures: values.SIG_FIGS,
    exponentDigits: values.SIG_FIGS_EXP,
    directory: readDirectory(dump),
    scenery: readScenery(input.merged(MISC), dump),
  };
}
