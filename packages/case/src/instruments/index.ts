import { ISOF, SM3D } from '../groups/dump.ts';
import { MISC } from '../groups/settings.ts';
import type { Instruments } from '../model/instruments.ts';
import type { Context, Group } from '../reading/index.ts';
import { readControls } from './controls.ts';
import { readDevices } from './devices.ts';
import { readDrives } from './driven-ramps.ts';
import { readBoundaries, readProfiles, readSlices } from './frames.ts';
import type { Properties } from './properties.ts';
import { BNDF, CTRL, DEVC, MOVE, PROF, PROP, SLCF } from './tables.ts';
import { readVolumes } from './volumes.ts';

/** The tables of the groups that `readInstruments` reads, for the reference page. */
export const INSTRUMENT_GROUPS: readonly Group[] = [DEVC, CTRL, PROP, MOVE, SLCF, BNDF, ISOF, SM3D, PROF];

/** Reads DEVC, CTRL, PROP, SLCF, BNDF, ISOF, SM3D and PROF. */
export function readInstruments(context: Context, properties: Properties): Instruments {
  const controlEntries = context.input.all(CTRL);
  const placed = readDevices(
    context,
    properties,
    controlEntries.map(({ values }) => values.ID),
  );
  const { devices, lineColumns, histogramColumns, radiationProbes } = placed;
  const controls = readControls(context, controlEntries, placed);
  return {
    devices,
    lineColumns,
    histogramColumns,
    radiationProbes,
    controls,
    ...readDrives(context, devices, controls),
    slices: readSlices(context),
    boundaries: readBoundaries(context, properties),
    exteriorInBoundaryFile: context.input.merged(MISC).values.BNDF_DEFAULT,
    volumes: readVolumes(context),
    profiles: readProfiles(context),
    visibility: context.visibility,
    particleMaps: context.particleMaps,
  };
}
