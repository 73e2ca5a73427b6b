// Parameters of obstructions, vents and regions that nothing in the case calls upon.
import { INIT, OBST, VENT } from '../groups/geometry.ts';
import { AXES, overlap } from '../reading/index.ts';
import { isStill } from './surfaces.ts';
import { paired, type Survey } from './survey.ts';

function checkObstructions({ input, model }: Survey): void {
  for (const entry of input.all(OBST)) {
    const { SURF_IDS, SURF_ID6, SURF_ID } = entry.written;
    const named = [SURF_ID6, SURF_IDS].find((ids, list) => ids.filter(Boolean).length === (list ? 3 : 6));
    if (named && !named.includes(SURF_ID)) entry.warnOfIdle(['SURF_ID'], 'where every face has a surface of its own');
    if (model.instruments.boundaries.length === 0) entry.warnOfIdle(['BNDF_OBST', 'BNDF_FACE'], 'without a &BNDF');
  }
}

function checkVents({ input, model: { vents, surfaces, obstructions, particles } }: Survey): void {
  for (const [entry, vent] of paired(input.all(VENT), vents)) {
    const { OBST_ID, RADIUS } = entry.written;
    const sheds = particles?.sources.some((source) => source.type === 'shedding' && source.surface === vent.surface);
    if (vent.spread && isStill(surfaces[vent.surface]) && !sheds) {
      entry.warnOfIdle(RADIUS ? ['SPREAD_RATE'] : ['SPREAD_RATE', 'XYZ'], 'on a surface that gives off nothing');
    }
    if (OBST_ID === undefined) continue;
    const matters = obstructions.some(({ id, box, switch: which, burnsAway }) =>
      id === OBST_ID ? (which ?? burnsAway) : AXES.every((axis) => overlap(box, vent.box, axis) >= 0),
    );
    if (!matters) entry.warnOfIdle(['OBST_ID'], `where the obstruction '${OBST_ID}' is always there`);
  }
}

function checkRegions({ input, model }: Survey): void {
  for (const [entry, { heat, temperature, density, massFractions }] of paired(input.all(INIT), model.initialRegions)) {
    if (heat) continue;
    entry.warnOfIdle(['RAMP_Q', 'RADIATIVE_FRACTION'], 'without HRRPUV');
    if ((temperature ?? density ?? massFractions) === undefined && !entry.has('PART_ID') && !entry.has('HRRPUV')) {
      entry.warning(
        undefined,
        'this &INIT gives its region no state, heat or particles',
        'Give TEMPERATURE, a species, HRRPUV or PART_ID.',
      );
    }
  }
}

export function checkGeometry(survey: Survey): void {
  checkObstructions(survey);
  checkVents(survey);
  checkRegions(survey);
}
