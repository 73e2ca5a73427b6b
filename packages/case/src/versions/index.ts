import type { Diagnostics, NamelistRecord } from '@firemesh/namelist';
import { findRelease } from './dating.ts';
import { setEvacuationAside } from './evacuation.ts';
import { translateFans } from './fans.ts';
import { speciesIds, translateGases } from './gases.ts';
import { translateOutputs } from './outputs.ts';
import { translateParameters } from './parameters.ts';
import { translateParticles } from './particles.ts';
import { translatePlaces } from './places.ts';
import { Revision } from './revision.ts';
import { translateSolids } from './solids.ts';
import { translateValues } from './values.ts';
import { translateWind } from './wind.ts';

/** The groups of other versions that are read, as records of the groups of FDS 6.9.1. */
export const TRANSLATED_GROUPS = ['SMIX', 'BACK'];

/** The records as FDS 6.9.1 would have them. Each kind of change gets one diagnostic. */
export function bringUpToDate(records: NamelistRecord[], diagnostics: Diagnostics): NamelistRecord[] {
  const revision = new Revision(records, diagnostics);
  revision.edit(['SMIX'], (record) => {
    revision.note(record, '&SMIX, from an earlier FDS, is read as &SPEC');
    return { ...record, group: 'SPEC' };
  });
  revision.release = findRelease(revision);
  const ownSpecies = speciesIds(revision);
  setEvacuationAside(revision);
  translatePlaces(revision);
  translateGases(revision);
  translateSolids(revision, ownSpecies);
  translateParticles(revision);
  translateFans(revision);
  translateWind(revision);
  translateOutputs(revision);
  translateParameters(revision);
  translateValues(revision);
  return revision.finish();
}
