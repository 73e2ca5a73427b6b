// Options of outputs that are not written, or whose quantity does not take them.
import { DUMP, ISOF } from '../groups/dump.ts';
import { BNDF, SLCF } from '../instruments/tables.ts';
import type { Output, Quantity } from '../model/index.ts';
import { AXES, extent } from '../reading/index.ts';
import { CLOCK_NAMES } from '../settings/outputs.ts';
import { paired, type Survey } from './survey.ts';

/** Whether REAC_ID picks a part of it. */
export const isOfReaction = ({ name }: Quantity): boolean => name.includes('REAC');

/** For each output that may be absent: what the case lacks for it, if it does. */
function lacksOf({ model: { instruments, outputs, particles } }: Survey): Partial<Record<Output, string | false>> {
  const { devices, controls, slices, boundaries, profiles, volumes } = instruments;
  return {
    devices: devices.length === 0 && !outputs.pressureFile && !outputs.courantFile && 'a &DEVC',
    controls: controls.length === 0 && 'a &CTRL',
    mass: !outputs.massFile && 'MASS_FILE=T',
    slices: slices.length === 0 && 'a &SLCF',
    volumes: !slices.some(({ box }) => AXES.every((axis) => extent(box, axis) > 0)) && 'a &SLCF that fills a volume',
    boundaries: boundaries.length === 0 && 'a &BNDF',
    profiles: profiles.length === 0 && 'a &PROF',
    smoke: volumes.smoke.length === 0 && '3-D smoke',
    isosurfaces: volumes.isosurfaces.length === 0 && 'an &ISOF',
    particles: !particles && 'particles',
  };
}

function checkDump(survey: Survey): void {
  const { input, model } = survey;
  const dump = input.merged(DUMP);
  for (const [output, lack] of Object.entries(lacksOf(survey))) {
    const name = CLOCK_NAMES[output as Output];
    if (lack) dump.warnOfIdle([`DT_${name}`, `RAMP_${name}`], `without ${lack}`);
  }
  for (const name of Object.values(CLOCK_NAMES)) {
    if (dump.has(`RAMP_${name}`)) dump.warnOfIdle([`DT_${name}`], `where RAMP_${name} gives the times`);
  }
  if (model.instruments.volumes.plot3d.length === 0) {
    dump.warnOfIdle(['PLOT3D_QUANTITY', 'PLOT3D_SPEC_ID', 'PLOT3D_VELO_INDEX'], 'without a DT_PL3D that is shorter than the run');
  }
  if (!model.combustion && input.records('SM3D').length === 0) dump.warnOfIdle(['SMOKE3D'], 'without a &REAC or an &SM3D');
  if (!model.particles) dump.warnOfIdle(['MAXIMUM_PARTICLES'], 'without particles');
}

export function checkOutputs(survey: Survey): void {
  const { input, model } = survey;
  checkDump(survey);
  for (const [entry, { quantity }] of paired(input.all(SLCF), model.instruments.slices)) {
    const on = `on '${quantity.name}'`;
    if (!quantity.options.subject) entry.warnOfIdle(['QUANTITY2'], on);
    if (quantity.name !== 'VELOCITY') entry.warnOfIdle(['VELO_INDEX'], on);
    if (!isOfReaction(quantity)) entry.warnOfIdle(['REAC_ID'], on);
  }
  for (const [entry, { quantity }] of paired(input.all(BNDF), model.instruments.boundaries)) {
    const { gauge, referenceSpeed } = quantity.options;
    if (!gauge && referenceSpeed === undefined) entry.warnOfIdle(['PROP_ID'], `on '${quantity.name}'`);
  }
  for (const entry of input.all(ISOF)) {
    const { QUANTITY, QUANTITY2 } = entry.written;
    if (!/^VELOCITY/i.test(QUANTITY)) entry.warnOfIdle(['VELO_INDEX'], `on '${QUANTITY}'`);
    if (QUANTITY2 === undefined) entry.warnOfIdle(['SPEC_ID2', 'VELO_INDEX2'], 'without QUANTITY2');
    else if (!/^VELOCITY/i.test(QUANTITY2)) entry.warnOfIdle(['VELO_INDEX2'], `on '${QUANTITY2}'`);
  }
}
