import { decodeWithGuess, Diagnostics } from '@firemesh/namelist';
import type { Diagnostic } from '@firemesh/namelist';
import type { Finding } from './findings.ts';
import { readGases } from './gases/index.ts';
import { switchPilots } from './gases/pilots.ts';
import { readInitialFields } from './geometry/initial-fields.ts';
import { readInitialRegions } from './geometry/initial-regions.ts';
import { readMeshes } from './geometry/meshes.ts';
import { findFreshEnds, findPeriodicAxes } from './geometry/periodic.ts';
import { checkSeams, type SeamRules } from './geometry/seams.ts';
import { readHoles, readObstructions } from './geometry/solids.ts';
import { switchReader } from './geometry/switches.ts';
import { checkProfiles } from './geometry/vent-inflow.ts';
import { readVents } from './geometry/vents.ts';
import { readZones } from './geometry/zones.ts';
import { PART } from './groups/particles.ts';
import { MISC, PRES } from './groups/settings.ts';
import { WIND } from './groups/wind.ts';
import { warnOfIdleInput } from './idleness/index.ts';
import { readInstruments } from './instruments/index.ts';
import { checkNetworkDevices } from './instruments/network.ts';
import { Properties } from './instruments/properties.ts';
import type { Case } from './model/index.ts';
import { readParticles } from './particles/index.ts';
import type { Context, Input } from './reading/index.ts';
import { readMultipliers } from './reading/multipliers.ts';
import { readRamps } from './reading/ramps.ts';
import { type FileSource, noteEncoding } from './reading/side-files.ts';
import { readRecords } from './records.ts';
import { checkReferences } from './references.ts';
import { readAtmosphere } from './settings/atmosphere.ts';
import { readBounds } from './settings/bounds.ts';
import { readFlow, readGasSettings, readPressure } from './settings/flow.ts';
import type { SettingRecords } from './settings/flow.ts';
import { readIdentity } from './settings/identity.ts';
import { readOutputs } from './settings/outputs.ts';
import { readRadiation } from './settings/radiation.ts';
import { readTiming } from './settings/timing.ts';
import { readWind } from './settings/wind.ts';
import { readSurfaces } from './surfaces/index.ts';
import { findUnused } from './unused.ts';
import { readVentilation } from './ventilation/index.ts';
import { type NetworkRecords, readNetworkRecords } from './ventilation/records.ts';

export interface LoadedCase {
  /** Undefined if any diagnostic is an error. */
  readonly model: Case | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** What is worth telling of a case that is accepted, although it changes nothing. */
  readonly advice: readonly Finding[];
}

/** Reads and checks an FDS input file. Whatever is wrong with it comes back as diagnostics, all in one pass. */
export function loadCase(bytes: Uint8Array, fileName: string, files?: FileSource): LoadedCase {
  const { text, guess } = decodeWithGuess(bytes);
  const diagnostics = new Diagnostics(fileName, text);
  noteEncoding(text, guess, diagnostics);
  const { input, included } = readRecords(text, diagnostics, files);
  const model = { ...readCase(input, fileName, text), included, sideFiles: input.files.names };
  const refusal = (): LoadedCase => ({ model: undefined, diagnostics: diagnostics.list(), advice: [] });
  if (diagnostics.errorCount > 0) return refusal();
  const advice = findUnused(input);
  warnOfIdleInput(input, model);
  checkReferences(input, model);
  return diagnostics.errorCount > 0 ? refusal() : { model, diagnostics: diagnostics.list(), advice };
}

function readCase(input: Input, fileName: string, source: string): Omit<Case, 'included' | 'sideFiles'> {
  const records = { misc: input.merged(MISC), wind: input.merged(WIND), pres: input.merged(PRES) };
  const network = readNetworkRecords(input);
  const { context, defaultSurface, placed } = readContext(input, records, network);
  const { timing, atmosphere, outputs, meshes, twoDimensional, gases, combustion, surfaces } = context;
  const properties = new Properties(context);
  const instruments = readInstruments(context, properties);

  const readSwitch = switchReader(instruments, (group) => (input.diagnostics.errorCount > 0 ? input.ids(group) : []));
  const scene = { ...context, defaultSurface, surfaceIds: surfaces.map(({ id }) => id), readSwitch };
  const { THICKEN_OBSTRUCTIONS, BNDF_DEFAULT } = records.misc.values;
  const obstructions = readObstructions(scene, { thicken: THICKEN_OBSTRUCTIONS, inBoundaryFile: BNDF_DEFAULT });
  const vents = readVents(scene, obstructions, placed);
  checkProfiles(context, vents, obstructions);
  const ventilation = readVentilation(scene, network, vents, records.misc);
  if (ventilation && input.diagnostics.errorCount === 0) checkNetworkDevices(instruments.devices, ventilation, context);
  const { particles, radiationProbes } = readParticles(scene, instruments, properties, records.misc);
  const periodic = placed ? findPeriodicAxes(vents, context, seamRules(input, records)) : context.flow.periodic;

  return {
    ...readIdentity(input, records.misc, fileName),
    fileName,
    source,
    restart: records.misc.values.RESTART,
    timing,
    atmosphere,
    wind: context.wind,
    forcing: context.forcing,
    flow: { ...context.flow, periodic, freshEnds: findFreshEnds(vents, context) },
    bounds: readBounds(input),
    pressure: readPressure(records),
    radiation: readRadiation(input, twoDimensional),
    gases,
    combustion: combustion && switchPilots(combustion, input, readSwitch),
    meshes,
    twoDimensional,
    surfaces,
    defaultSurface,
    obstructions,
    holes: readHoles(scene),
    vents,
    zones: readZones(input, records.misc),
    ventilation,
    particles,
    initialRegions: readInitialRegions(scene),
    initialFields: readInitialFields(context, records.misc),
    instruments: { ...instruments, radiationProbes },
    outputs,
  };
}

const seamRules = ({ diagnostics }: Input, { misc }: SettingRecords): SeamRules => ({
  diagnostics,
  alignmentTolerance: misc.values.ALIGNMENT_TOLERANCE,
});

/** `placed` is false if a mesh was refused. */
function readContext(
  input: Input,
  records: SettingRecords,
  network: NetworkRecords,
): { context: Context; defaultSurface: number; placed: boolean } {
  const { misc } = records;
  const { diagnostics } = input;
  const ramps = readRamps(input);
  const multipliers = readMultipliers(input);
  const layout = readMeshes(input, multipliers);
  const { sound, ...space } = layout;
  const errorsBefore = diagnostics.errorCount;
  if (sound) checkSeams(space.meshes, seamRules(input, records));
  const placed = sound && diagnostics.errorCount === errorsBefore;

  const atmosphere = readAtmosphere(records, ramps, space.domain);
  const { wind, forcing } = readWind(records.wind, ramps, atmosphere);
  const flow = readFlow(records, space.meshes);
  const timing = readTiming(input, layout, atmosphere, flow, wind);
  const chemistry = readGases(input, readGasSettings(misc, ramps), flow.mode);
  const reacting = input.records('REAC').length > 0;
  const surfaceSettings = {
    ramps,
    atmosphere,
    mode: flow.mode,
    ...chemistry,
    reacting,
    ofParticles: input.all(PART).map(({ values }) => values.SURF_ID),
    cylindrical: space.meshes.some((mesh) => mesh.cylindrical),
    timeConstant: () => misc.values.TAU_DEFAULT,
  };
  const { surfaces, defaultSurface } = readSurfaces(input, misc, surfaceSettings);
  const outputs = readOutputs(input, timing, ramps);
  const visibility = { factor: misc.values.VISIBILITY_FACTOR, maximum: misc.values.MAXIMUM_VISIBILITY };
  const settings = { timing, atmosphere, wind, forcing, flow, outputs, visibility };
  const context = { input, diagnostics, ramps, multipliers, ...settings, ...space, ...chemistry, surfaces, network, particleMaps: [] };
  return { context, defaultSurface, placed };
}
