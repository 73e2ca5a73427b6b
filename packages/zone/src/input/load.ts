import type { FileSource } from '@firemesh/case';
import { didYouMean, Input, KILO, noteEncoding, SideFiles, ZERO_CELSIUS } from '@firemesh/case/reading';
import { decodeWithGuess, type Diagnostic, Diagnostics, parseNamelists } from '@firemesh/namelist';
import type { Ambient, Scenario, Settings } from '../scenario.ts';
import { hasCommas, translateCommas } from './commas/translate.ts';
import { readDetectors, readImposed, readTargets } from './devices.ts';
import { readDuctwork } from './ducts.ts';
import { readFires } from './fires.ts';
import { GROUPS, HEAD, INIT, MISC, OUTP, TIME, UNWRITTEN_GROUPS } from './groups.ts';
import { warnOfIdleInput } from './idleness.ts';
import { applyOverrides, type Override } from './overrides.ts';
import { readLeaks, readMaterials, readPartitions, readRooms } from './rooms.ts';
import { readVents } from './vents.ts';

const MOST_ROWS = 1e6;
const CALM = { speed: 0, height: 1, exponent: 0 };
/** The first letters of the files. */
const SPREADSHEETS = 'CDMVW';

export interface LoadedScenario {
  /** Undefined if any diagnostic is an error. */
  readonly scenario: Scenario | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

function readAmbient(input: Input): Ambient {
  const { values } = input.merged(INIT);
  const speed = values.WIND_SPEED;
  return {
    ...{ pressure: values.PRESSURE, humidity: values.RELATIVE_HUMIDITY / 100 },
    inside: { temperature: values.INTERIOR_TEMPERATURE + ZERO_CELSIUS, oxygen: values.INTERIOR_O2_MASS_FRACTION },
    outside: { temperature: values.EXTERIOR_TEMPERATURE + ZERO_CELSIUS, oxygen: values.EXTERIOR_O2_MASS_FRACTION },
    wind: speed > 0 ? { speed, height: values.WIND_HEIGHT, exponent: values.WIND_EXPONENT } : CALM,
  };
}

function readSpreadsheets(input: Input): string {
  const entry = input.all(OUTP).findLast((each) => each.has('SPREADSHEET_OUTPUT'));
  const letters = entry?.values.SPREADSHEET_OUTPUT.toUpperCase() ?? 'ALL';
  if (letters === 'ALL') return SPREADSHEETS;
  const stray = letters.match(/[A-Z]/g)?.find((letter) => !SPREADSHEETS.includes(letter));
  if (stray) entry!.warning('SPREADSHEET_OUTPUT', `the letter ${stray} names no spreadsheet`, `Give 'ALL', or some of '${SPREADSHEETS}'.`);
  return letters;
}

function readSettings(input: Input): Settings {
  const time = input.merged(TIME);
  const { values } = input.merged(MISC);
  const duration = time.values.SIMULATION;
  const outputInterval = Math.abs(time.values.SPREADSHEET);
  if (outputInterval > 0 && duration > MOST_ROWS * outputInterval) time.error('SPREADSHEET', `this asks for more than ${MOST_ROWS} rows`);
  return {
    ...{
      duration,
      outputInterval,
      longestStep: values.MAX_TIME_STEP,
      mostSteps: values.MAX_ITERATION! > 0 ? values.MAX_ITERATION : undefined,
    },
    ...{ oxygenLimit: values.LOWER_OXYGEN_LIMIT, heatPerOxygen: KILO * values.HEAT_PER_OXYGEN, extinction: values.SPECIFIC_EXTINCTION },
    ...{ transparentLowerLayer: values.TRANSPARENT_LOWER_LAYER, overwrite: values.OVERWRITE },
    spreadsheets: readSpreadsheets(input),
  };
}

function checkGroups({ everything, diagnostics }: Input): void {
  const names = [...GROUPS.map(({ name }) => name), ...UNWRITTEN_GROUPS, 'TAIL'];
  for (const record of everything.filter(({ group }) => !names.includes(group))) {
    const hint =
      record.group === 'RAMP'
        ? 'Give T and F on the &VENT, or CROSS_SECT_AREAS and CROSS_SECT_HEIGHTS on the &COMP.'
        : record.group === 'MESH'
          ? 'This looks like an input of FDS, which `firemesh run` takes.'
          : didYouMean(record.group, names);
    diagnostics.error(record, `the zone model has no group &${record.group}`, hint);
  }
}

function readScenario(input: Input): Scenario {
  checkGroups(input);
  const ambient = readAmbient(input);
  const materials = readMaterials(input);
  const { ADIABATIC } = input.merged(MISC).values;
  const rooms = readRooms(input, materials, ADIABATIC);
  const context = { rooms, targets: readTargets(input, rooms, materials, ambient.inside.temperature) };
  return {
    ...{ title: input.merged(HEAD).values.TITLE, settings: readSettings(input), ambient, rooms: rooms.items },
    ...{ partitions: readPartitions(input, rooms, ADIABATIC), leaks: readLeaks(input), ...readVents(input, context) },
    ...{ ductwork: readDuctwork(input, context), fires: readFires(input, context), targets: context.targets.items },
    ...{ detectors: readDetectors(input, rooms, ambient.inside.temperature), imposed: readImposed(input) },
  };
}

/** Reads and checks an input of CFAST 6, 7 or 8. Whatever is wrong with it comes back as diagnostics, all in one pass. */
export function loadScenario(
  bytes: Uint8Array,
  fileName: string,
  source?: FileSource,
  overrides: readonly Override[] = [],
): LoadedScenario {
  const { text, guess } = decodeWithGuess(bytes);
  const diagnostics = new Diagnostics(fileName, text);
  const files = new SideFiles(diagnostics, source);
  noteEncoding(text, guess, diagnostics);
  const records = hasCommas(text) ? translateCommas(text, diagnostics, files) : parseNamelists(text, diagnostics);
  const input = new Input(applyOverrides(records, overrides, diagnostics), diagnostics, files);
  const scenario = readScenario(input);
  if (diagnostics.errorCount === 0) warnOfIdleInput(input, scenario);
  return { scenario: diagnostics.errorCount > 0 ? undefined : scenario, diagnostics: diagnostics.list() };
}
