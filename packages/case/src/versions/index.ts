import type { Diagnostics, NamelistRecord } from '@firemesh/namelist';
import { setEvacuationAside } from './evacuation.ts';
import { translateParameters } from './parameters.ts';
import { Revision } from './revision.ts';
import { translateParticles } from './particles.ts';
import { OLD_VALUES, replaceValues } from './values.ts';
import { translateVersion5 } from './version-5.ts';
import { translateVersion6 } from './version-6.ts';

/** The records as FDS 6.9.1 would have them. Each kind of change gets one diagnostic. */
export function bringUpToDate(records: NamelistRecord[], diagnostics: Diagnostics): NamelistRecord[] {
  const revision = new Revision(records, diagnostics);
  revision.edit(['SMIX'], (record) => {
    revision.note(record, '&SMIX, from an earlier FDS, is read as &SPEC');
    return { ...record, group: 'SPEC' };
  });
  setEvacuationAside(revision);
  translateVersion5(revision);
  translateParticles(revision);
  translateParameters(revision);
  translateVersion6(revision);
  replaceValues(revision, 'all', OLD_VALUES);

  return revision.finish();
}
