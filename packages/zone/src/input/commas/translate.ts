// CFAST 6's keywords (NIST SP 1041, appendix A) as the namelists that replaced them, at the lines where they stand.
import { KILO, type SideFiles, ZERO_CELSIUS } from '@firemesh/case/reading';
import type { Diagnostics, NamelistRecord } from '@firemesh/namelist';
import { Drafts } from './drafts.ts';
import { describesFire, type FireObject, objectFromRatios, objectFromYields } from './fires.ts';
import { recordOf, type Row, rowsOf } from './rows.ts';

/** `after` has the lines that follow, as far as they describe a fire. */
type Translation = (row: Row, drafts: Drafts, after: readonly Row[]) => unknown;

const FACES = ['FRONT', 'RIGHT', 'REAR', 'LEFT'];
const CRITERIA: Readonly<Record<string, string | undefined>> = { 2: 'TEMPERATURE', TEMP: 'TEMPERATURE', 3: 'FLUX', FLUX: 'FLUX' };

/** How many values a line has at most, in any version of the format. */
const WIDTHS: Readonly<Record<string, number | undefined>> = {
  ...{ TIMES: 7, TAMB: 4, EAMB: 4, LIMO2: 1, CHEMI: 2, GLOBA: 2, WIND: 3, STPMA: 1, MATL: 7, COMPA: 13, ONEZ: 1, HALL: 4, VHEAT: 2 },
  ...{ HVENT: 11, VVENT: 6, MVENT: 13, EVENT: 7, DETEC: 9, TARGE: 12, FIRE: 11, OBJEC: 11, MAINF: 5, HEATF: 6 },
};

/** Of the intervals, only that of the spreadsheets has a part here. The guide allows seven values, but editors write no more than five. */
function times(row: Row, drafts: Drafts): void {
  if (row.length > 5) row.refuseSplitNumber();
  drafts.add('TIME', row, { SIMULATION: row.number(1), SPREADSHEET: row.number(row.length < 5 ? 4 : 5, 0) || undefined });
}

/** From a cell that counts the values after it. */
function counted(row: Row, cell: number, each = 1): number[] {
  row.endAt(cell + each * row.number(cell));
  return row.numbers(cell + 1, row.number(cell));
}

function ambient(row: Row, drafts: Drafts): void {
  const celsius = row.number(1) - ZERO_CELSIUS;
  const PRESSURE = row.number(2);
  if (drafts.of('INIT').some(({ fields }) => fields.PRESSURE !== undefined && fields.PRESSURE !== PRESSURE))
    return row.error('the first pressures inside and outside must be the same');
  row.warnOfIdle(3, 'the elevation of the station', 0);
  if (row.keyword === 'EAMB') row.warnOfIdle(4, "the humidity outside, which is that of TAMB's line,");
  const inside = { INTERIOR_TEMPERATURE: celsius, RELATIVE_HUMIDITY: row.number(4, 50) };
  drafts.add('INIT', row, { PRESSURE, ...(row.keyword === 'TAMB' ? inside : { EXTERIOR_TEMPERATURE: celsius }) });
}

/** From the cell `first` on stand the room, the place, the plume, and perhaps the criterion, its value and the normal. */
function addFire(row: Row, drafts: Drafts, first: number, name: string, object: FireObject | undefined, ignites = true): void {
  if (!object) return;
  const number = drafts.of('FIRE').length + 1;
  const COMP_ID = drafts.room(row, first).ID;
  const [x, y, z] = row.numbers(first + 1, 3);
  const ID = `${name} ${number}`;
  const base = Math.max(z, 0);
  const columns = { ...object.columns, HEIGHT: object.columns.TIME.map((_, point) => base + (object.columns.HEIGHT?.[point] ?? 0)) };
  drafts.add('CHEM', row, { ID, ...object.chemistry });
  drafts.add('TABL', row, { ID, LABELS: Object.keys(columns) });
  object.columns.TIME.forEach((_, point) => drafts.add('TABL', row, { ID, DATA: Object.values(columns).map((values) => values[point]) }));
  const [criterion, value] = ignites
    ? [
        CRITERIA[
          row
            .text(first + 5)
            .slice(0, 4)
            .replace(/\.0*$/, '')
        ],
        row.number(first + 6, 0),
      ]
    : [undefined, 0];
  if (ignites && !criterion && !/^([01](\.0*)?|TIME|)$/.test(row.text(first + 5)))
    row.error(`place ${first + 6} of this line must be 1 (time), 2 (temperature) or 3 (flux)`);
  // Editors write an upward normal on every line.
  if (ignites && !criterion && (row.number(first + 7, 0) || row.number(first + 8, 0) || row.number(first + 9, 0) < 0))
    row.warning('the normal has no effect on a fire that lights at a set time');
  if (criterion) {
    const target = {
      TYPE: 'PLATE',
      LOCATION: [x, y, base],
      NORMAL: row.numbers(first + 7, 3),
      MATL_ID: drafts.material(row, object.material),
    };
    drafts.add('DEVC', row, { ID, COMP_ID, ...target });
  }
  drafts.add('FIRE', row, {
    ...{ ID, FIRE_ID: ID, COMP_ID, LOCATION: [x, y], PLUME: row.option(first + 4, ['MCCAFFREY', 'HESKESTAD']) },
    ...{ IGNITION_CRITERION: criterion, DEVC_ID: criterion && ID },
    SETPOINT: criterion === 'FLUX' ? value / KILO : criterion ? value - ZERO_CELSIUS : value,
  });
}

function objectIn(row: Row, drafts: Drafts, name: string): FireObject | undefined {
  const rows = drafts.rowsIn(row, `${name}.o`);
  if (!rows) return undefined;
  if (rows.length === 0) return row.error(`${name}.o is empty`);
  if (rows[0].text(0) !== 'FIRE') return objectFromRatios(rows);
  for (const each of rows) if (each.keyword === 'MATL') drafts.addMaterial(each);
  const stranger = rows.slice(1).find((each) => each.keyword !== 'MATL' && !describesFire(each));
  stranger?.warning(`${stranger.text(0)} has no effect in an object file`);
  return objectFromYields(row, rows);
}

function event(row: Row, drafts: Drafts): void {
  const kind = row.text(1).toUpperCase();
  const ends = [drafts.space(row, 2), drafts.space(row, 3)];
  const vent = drafts.vent(kind.replace('F', 'M'), ends, row.number(4, 1) || 1);
  if (!vent) return row.error('no vent above this line fits this event');
  const time = row.number(5);
  const fraction = row.number(6);
  const [times, fractions] = [vent.T, vent.F] as number[][];
  if (kind === 'F' && row.number(7, 1) > 1) row.warnOfIdle(7, 'the time that a filter takes to start, which it does at once,');
  if (kind === 'F') Object.assign(vent, { FILTER_TIME: time, FILTER_EFFICIENCY: 100 * fraction });
  else Object.assign(vent, { T: [...times, time, time + row.number(7, 1)], F: [...fractions, fractions.at(-1), fraction] });
}

function detector(row: Row, drafts: Drafts): void {
  if (/^(1|SMOKE)/.test(row.text(1))) row.note('as in CFAST 6, this smoke detector responds to its temperature and RTI');
  drafts.add('DEVC', row, {
    ...{
      ID: `Detector ${drafts.of('DEVC').length + 1}`,
      TYPE: row.number(8, 0) ? 'SPRINKLER' : 'HEAT_DETECTOR',
      COMP_ID: drafts.room(row, 2).ID,
    },
    ...{ SETPOINT: row.number(3) - ZERO_CELSIUS, LOCATION: row.numbers(4, 3), RTI: row.number(7), SPRAY_DENSITY: row.number(9, 0) },
  });
}

function wallConnections(row: Row, drafts: Drafts): void {
  if (row.length < 4) return row.error('HHEAT needs its compartments and their shares of the wall');
  const cells = counted(row, 2, 2).map((_, pair) => 3 + 2 * pair);
  const COMP_IDS = cells.map((cell) => drafts.space(row, cell));
  const F = cells.map((cell) => row.number(cell + 1));
  drafts.add('CONN', row, { TYPE: 'WALL', COMP_ID: drafts.room(row, 1).ID, COMP_IDS, F });
}

const passOn: Translation = (row, drafts) => drafts.add(row.keyword, row, {});
const setAside: Translation = () => undefined;
const oxygenLimit: Translation = (row, drafts) => {
  if (row.length > 1) row.note('the temperature of ignition is set aside: burning in doors always follows CFAST 8');
  drafts.add('MISC', row, { LOWER_OXYGEN_LIMIT: row.number(1) / 100 });
};
const superseded: Translation = (row) => row.note(`${row.text(0)} is set aside: ceiling jets and burning in doors always follow CFAST 8`);

const KEYWORDS: Readonly<Record<string, Translation | undefined>> = {
  VERSN: (row, drafts) => drafts.add('HEAD', row, { TITLE: row.text(2) }),
  TIMES: times,
  ...{ TAMB: ambient, EAMB: ambient, LIMO2: oxygenLimit, CHEMI: oxygenLimit, GLOBA: oxygenLimit, CJET: superseded, DJIGN: superseded },
  ...{ DTCHE: setAside, SLCF: passOn, ISOF: passOn, EVENT: event, DETEC: detector, HHEAT: wallConnections },
  WIND(row, drafts) {
    if (row.number(1) !== 0)
      drafts.add('INIT', row, { WIND_SPEED: row.number(1), WIND_HEIGHT: row.number(2, 10), WIND_EXPONENT: row.number(3, 0.16) });
  },
  STPMA: (row, drafts) => drafts.add('MISC', row, { MAX_TIME_STEP: row.number(1) }),
  ADIAB: (row, drafts) => drafts.add('MISC', row, { ADIABATIC: true }),
  THRMF: (row, drafts) => (drafts.database = row.text(1).replace(/(\.csv)?$/i, (ending) => ending || '.csv')),
  MATL: (row, drafts) => drafts.addMaterial(row),
  COMPA(row, drafts) {
    const [CEILING_MATL_ID, FLOOR_MATL_ID, WALL_MATL_ID] = [8, 9, 10].map((cell) => drafts.material(row, row.text(cell)));
    const [WIDTH, DEPTH, HEIGHT] = row.numbers(2, 3);
    const rooms = drafts.of('COMP');
    const ID = rooms.some(({ fields }) => fields.ID === row.text(1)) ? `${row.text(1)} ${rooms.length + 1}` : row.text(1);
    drafts.add('COMP', row, { ID, WIDTH, DEPTH, HEIGHT, ORIGIN: row.numbers(5, 3), CEILING_MATL_ID, FLOOR_MATL_ID, WALL_MATL_ID });
  },
  ONEZ: (row, drafts) => (drafts.room(row, 1).SHAFT = true),
  HALL(row, drafts) {
    if (row.numbers(2).some((value) => value > 0))
      row.error("a corridor's own velocity, depth and decay are not supported", 'Give -1 for each.');
    drafts.room(row, 1).HALL = true;
  },
  ROOMA: (row, drafts) => (drafts.room(row, 1).CROSS_SECT_AREAS = counted(row, 2)),
  ROOMH: (row, drafts) => (drafts.room(row, 1).CROSS_SECT_HEIGHTS = counted(row, 2)),
  INTER(row, drafts) {
    for (let cell = 1; cell < row.length; cell += 2) drafts.room(row, cell).INTERFACE_HEIGHT = row.number(cell + 1);
  },
  // The lines of version 7.0 have no wind and one offset.
  HVENT(row, drafts) {
    const [WIDTH, TOP, BOTTOM] = row.numbers(4, 3);
    const isOld = row.length > 9;
    const place = {
      WIND_COEFFICIENT: isOld ? row.number(7) : 0,
      OFFSET: row.number(isOld ? 8 : 7, 0),
      FACE: row.option(isOld ? 10 : 8, FACES),
    };
    drafts.addVent('H', row, row.number(3), row.number(isOld ? 11 : 9, 1), { TYPE: 'WALL', WIDTH, TOP, BOTTOM, ...place });
  },
  VVENT(row, drafts) {
    const cell = row.length > 5 ? 4 : 3;
    const fields = { TYPE: 'CEILING', AREA: row.number(cell), SHAPE: row.option(cell + 1, ['ROUND', 'SQUARE']) };
    drafts.addVent('V', row, cell > 3 ? row.number(3) : 1, row.number(cell + 2, 1), fields);
  },
  MVENT: (row, drafts) =>
    drafts.addVent('M', row, row.number(3), row.number(13, 1), {
      ...{ TYPE: 'MECHANICAL', ORIENTATIONS: [4, 7].map((cell) => (/^H/i.test(row.text(cell)) ? 'HORIZONTAL' : 'VERTICAL')) },
      ...{
        HEIGHTS: [row.number(5), row.number(8)],
        AREAS: [row.number(6), row.number(9)],
        FLOW: row.number(10),
        CUTOFFS: row.numbers(11, 2),
      },
    }),
  VHEAT: (row, drafts) => drafts.add('CONN', row, { TYPE: 'FLOOR', COMP_ID: drafts.space(row, 1), COMP_IDS: drafts.space(row, 2) }),
  TARGE: (row, drafts) =>
    drafts.add('DEVC', row, {
      ...{ ID: row.text(12) || `Target ${drafts.of('DEVC').length + 1}`, TYPE: /^CYL/i.test(row.text(10)) ? 'CYLINDER' : 'PLATE' },
      ...{
        COMP_ID: drafts.room(row, 1).ID,
        LOCATION: row.numbers(2, 3),
        NORMAL: row.numbers(5, 3),
        MATL_ID: drafts.material(row, row.text(8)),
      },
      ...{ ADIABATIC_TARGET: /^STE/i.test(row.text(9)), TEMPERATURE_DEPTH: row.text(11) ? row.number(11) : undefined },
    }),
  FIRE: (row, drafts, after) => addFire(row, drafts, 1, row.text(11) || 'Fire', objectFromYields(row, after)),
  OBJEC: (row, drafts) => addFire(row, drafts, 2, row.text(1), objectIn(row, drafts, row.text(1))),
  MAINF: (row, drafts) => addFire(row, drafts, 1, 'mainfire', objectIn(row, drafts, 'mainfire'), false),
  HEATF: (row, drafts) =>
    addFire(
      row,
      drafts,
      1,
      'Heat',
      { chemistry: { HEAT_ONLY: true }, columns: { TIME: [0], HRR: [row.number(6) / KILO] }, material: '' },
      false,
    ),
};

/** Whether a text is in this format, even as a spreadsheet saves it. */
export const hasCommas = (text: string): boolean => /^[^\S\n]*"?VERSN"? *[,;\t]/im.test(text);

export function translateCommas(text: string, diagnostics: Diagnostics, files: SideFiles): NamelistRecord[] {
  const rows = rowsOf(text, diagnostics);
  const drafts = new Drafts(diagnostics, files);
  const statements: { row: Row; after: Row[] }[] = [];
  for (const row of rows) {
    if (describesFire(row) && statements.at(-1)?.row.keyword === 'FIRE') statements.at(-1)!.after.push(row);
    else statements.push({ row, after: [] });
  }
  // The outside's number depends on how many compartments there are.
  for (const { row, after } of statements.toSorted((a, b) => Number(b.row.keyword === 'COMPA') - Number(a.row.keyword === 'COMPA'))) {
    const translate = describesFire(row) || !Object.hasOwn(KEYWORDS, row.keyword) ? undefined : KEYWORDS[row.keyword];
    row.endAt(translate && Object.hasOwn(WIDTHS, row.keyword) ? WIDTHS[row.keyword]! : Infinity);
    if (translate) translate(row, drafts, after);
    else row.error(describesFire(row) ? 'this line must follow its FIRE' : `CFAST 6 has no keyword ${row.text(0)}`);
  }
  drafts.consultDatabase();
  return drafts.all.map(recordOf);
}
