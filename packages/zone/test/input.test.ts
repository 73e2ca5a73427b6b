import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { door, fire, GYPSUM, LINED, load, messagesOf, room, run, scenarioOf } from './harness.ts';

const BASE = `${GYPSUM}\n${room('A', LINED)}\n`;
const device = (type, rest) => `&DEVC TYPE='${type}', COMP_ID='A', LOCATION=1,1,2, ${rest} /`;
const tabled = (...rows) =>
  [
    "&FIRE ID='f', COMP_ID='A', FIRE_ID='f', LOCATION=2,2 /\n&CHEM ID='f', CARBON=1, HYDROGEN=4 /",
    ...["ID='f', LABELS='TIME','HRR'", ...rows].map((row) => `&TABL ${row} /`),
  ].join('\n');

test.each([
  [door('A', 'B'), /:3 error: COMP_IDS 'B' is not the ID of any &COMP/],
  [door('A', 'OUTSIDE', 'WIDHT=1'), /:3 error: &VENT has no parameter WIDHT.*WIDTH/],
  ["&VENT TYPE='WALL', COMP_IDS='A','OUTSIDE', WIDTH=1, TOP=3 /", /:3 error: the vent reaches beyond/],
  [`${room('B')}\n${door('A', 'B', 'WIND_COEFFICIENT=0.5')}`, /:4 warning: WIND_COEFFICIENT has no effect/],
  [
    `&FIRE ID='f', COMP_ID='A', FIRE_ID='f', LOCATION=2,2 /\n&CHEM ID='f', CARBON=1, HYDROGEN=4 /
    &TABL ID='f', LABELS='TIME','HRR','HCL_YIELD' /\n&TABL ID='f', DATA=0,10,0.1 /`,
    /:5 warning: as in CFAST, 'HCL_YIELD' has no effect/,
  ],
  [door('A', 'OUTSIDE', "DEVC_ID='t', SETPOINT=60, PRE_FRACTION=0"), /:3 warning: DEVC_ID has no effect without CRITERION/],
  [door('A', 'OUTSIDE', 'T=0,1, F=0,1, POST_FRACTION=0.5'), /:3 warning: POST_FRACTION has no effect/],
  [fire(10, '', "DEVC_ID='t', SETPOINT=60"), /:3 warning: DEVC_ID has no effect without IGNITION_CRITERION/],
  ["&DEVC TYPE='HEAT_DETECTOR', COMP_ID='A', LOCATION=1,1,2, SPRAY_DENSITY=1e-4 /", /:3 warning: SPRAY_DENSITY has no effect/],
  ["&DEVC TYPE='PLATE', COMP_ID='A', LOCATION=1,1,2, MATL_ID='G', SETPOINT=60 /", /:3 warning: SETPOINT has no effect on a target/],
  [device('SMOKE_DETECTOR', 'RTI=5'), /:3 warning: RTI has no effect: it acts only on a heat detector/],
  [device('SMOKE_DETECTOR', 'SETPOINT=0'), /:3 warning: the air meets this SETPOINT before any fire/],
  [
    device('SPRINKLER', "MATL_ID='H', NORMAL=1,0,0"),
    /'H' is not the ID of any &MATL[^]*:3 warning: MATL_ID has no effect[^]*NORMAL has no/,
  ],
  [tabled("ID='f', DATA=0,0", "ID='F', DATA=9,50"), /:7 error: this &TABL belongs to no fire.*Did you mean 'f'/],
  [tabled("ID='f', DATA=0,0", "ID='f', DATA=,50"), /:7 error: this row has no value for 'TIME'/],
  [tabled("ID='f', DATA=0,1,500"), /:6 error: this row needs 2 values.*comma between thousands/],
  [tabled("ID='f', DATA=0,5", "ID='f', LABELS='HRR','TIME'"), /:7 error: this table has other LABELS at line 5/],
  [tabled("ID='f', DATA=0,5").replace("'HRR'", "'AREA'"), /:5 error: the fire has no heat release/],
  [tabled("ID='f', DATA=0,5").replace('CARBON', 'HRR=9, CARBON'), /:4 warning: HRR has no effect where the &TABL has a column/],
  [tabled("ID='f', DATA=0,5", "ID='g', LABELS='TIME', DATA=0"), /:7 warning: the table 'g' has no effect/],
  [fire(10, "TABLE_ID='t'"), /:4 error: no &TABL with the ID 't'/],
  [fire(10, 'HCN_YIELD=0.01'), /:4 warning: the fuel's nitrogen limits HCN_YIELD to 0/],
  ["&CHEM ID='spare', CARBON=1 /", /:3 warning: the fuel 'spare' has no effect/],
  [GYPSUM.replace("'G'", "'H'"), /:3 warning: this &MATL has no effect/],
  [room('B', "WALL_MATL_ID='G', WALL_THICKNESS=0,016"), /:3 warning: WALL_THICKNESS\(2\) has no effect/],
  ['&INIT WIND_SPEED=5 /', /:3 warning: WIND_SPEED has no effect without WIND_COEFFICIENT/],
  [door('A', 'OUTSIDE', 'SETPOINT=60'), /:3 warning: SETPOINT has no effect while PRE_FRACTION and POST_FRACTION are the same/],
  [door('A', 'OUTSIDE', 'T=0,1, F=1'), /:3 error: T and F need the same number/],
  [door('A', 'OUTSIDE', "CRITERION='FLUX'"), /:3 error: .*DEVC_ID and SETPOINT/],
  [fire(10).replace('2,2', '5,2'), /:3 error: this place is outside 'A'/],
  [fire(10, 'SOOT_YIELD=0.9'), /:4 error: the yields need more carbon/],
  [room('A'), /:3 error: another &COMP/],
  ["&DIAG RADIATION_SUB_MODEL='OFF' /", /:3 error: RADIATION_SUB_MODEL .* not supported/],
  ['&MESH IJK=1,1,1 /', /:3 error: .*firemesh run/],
])('refuses %s', (line, message) => expect(messagesOf(BASE + line)).toMatch(message));

test("a target that faces a fire has the normal of the example in CFAST 6's guide", () => {
  const { targets } = scenarioOf(`${GYPSUM}\n&COMP ID='A', WIDTH=4, DEPTH=4, HEIGHT=6 /\n${fire(1).replace('2,2', '1.5,2')}
    &TABL ID='f', LABELS='TIME','HEIGHT' /\n&TABL ID='f', DATA=0,5 /
    &DEVC TYPE='PLATE', COMP_ID='A', MATL_ID='G', LOCATION=1.5,2,1, SURFACE_ORIENTATION='f' /`);
  expect(targets[0].normal).toEqual([0, 0, 1]);
});

test('overrides replace a value or one element of it, and are checked as the input is', () => {
  const vary = (override) => [BASE + fire(10), {}, [{ group: 'FIRE', id: 'f', ...override }]];
  expect(scenarioOf(...vary({ name: 'LOCATION', element: 2, value: '3' })).fires[0].location).toEqual([2, 3]);
  expect(scenarioOf(...vary({ name: 'PLUME', value: 'McCaffrey' })).fires[0].plume).toBe('MCCAFFREY');
  expect(messagesOf(...vary({ name: 'HRR_FACTOR', value: '-1' }))).toMatch(/:3 error: HRR_FACTOR/);
  expect(messagesOf(...vary({ id: 'g', name: 'HRR_FACTOR', value: '1' }))).toMatch(/no &FIRE with the ID 'g'/);
});

describe("CFAST 6's commas", () => {
  const COMMAS = `VERSN,6,"A room, and a door"
    TIMES,120,60,0,0,30\nEAMB,293.15,101325,0\nTAMB,293.15,101325,0,50\nLIMO2,15\nCJET,WALLS
    HVENT,1,2,1,1,2,0,0,0,0,1,1\nEVENT,H,1,2,1,60,0.5,10
    COMPA,A,4,4,2.5,0,0,0,G,G,G\nDETECT,2,1,341.15,3,3,2.45,50,1,1e-4\nTARGET,1,3,2,1,-1,0,0,G,IMPLICIT,PDE\n`;
  const DATABASE = { 'thermal.csv': 'Short Name,Conductivity\nG,0.16,900,790,0.016,0.9\n' };
  const INLINE = 'FIRE,1,2,2,0,1,1,0,0,0,1,f\nCHEMI,1,4,0,0,0,0.3,5E+07,G\nTIME,0,100\nHRR,200000,200000\nAREA,0.2,0.2\n';
  const properties = [2, 0.016043, 493, 393, 0, 0.3, 1e4, 1, 1, 1, 5e7, 'G'];
  const rows = properties.map((first, row) =>
    row < 2 ? `${first},${100 * row},2e5,0.004,0,0.2,0,${(4 * 1.00794) / 12.0107},0,0,0,0,1` : first,
  );
  const OBJECT = { 'f.o': ['f', ...rows].join('\n') };

  test.each([
    ['in the input', INLINE, DATABASE],
    ['in an object file', 'OBJECT,f,1,-1,-1,0,1,1,0,0,0,1', { ...DATABASE, ...OBJECT }],
  ])('give what the namelists do, with the fire %s', (_, lines, files) => {
    const expected = run(`&TIME SIMULATION=120, SPREADSHEET=30 /\n${BASE}${door('A', 'OUTSIDE', 'T=60,70, F=1,0.5')}
      ${fire(200, '', "PLUME='MCCAFFREY'")}
      &DEVC TYPE='SPRINKLER', COMP_ID='A', LOCATION=3,3,2.45, SETPOINT=68, RTI=50, SPRAY_DENSITY=1e-4 /
      &DEVC TYPE='PLATE', COMP_ID='A', LOCATION=3,2,1, NORMAL=-1,0,0, MATL_ID='G' /`).last;
    const { last } = run(COMMAS + lines, files);
    for (const name of ['ULT_1', 'HGT_1', 'HRR_1', 'ULCO2_1', 'TRGSURT_1', 'SENST_1'])
      expect(last[name] / expected[name], name).toBeCloseTo(1, 2);
  });

  test('point to the line and the file of a fault', () => {
    expect(messagesOf(`${COMMAS}HVENT,1,5,1,1,2,0\nFOO,1`, DATABASE)).toMatch(
      /case.in:12 error: there is no compartment 5[^]*:13 error: .*FOO/,
    );
    expect(messagesOf(COMMAS)).toMatch(/:9 error: cannot read 'thermal.csv'/);
    expect(messagesOf(COMMAS, { 'thermal.csv': '\nG,-1,900,790,0.016,0.9' })).toMatch(/thermal.csv:2 error: CONDUCTIVITY/);
  });

  const CLEAN = (COMMAS + INLINE).replace('"A room, and a door"', 'A room').replaceAll('    ', '');
  const SAVED = {
    quotes: (text) => text.replace(/[^,\n]+/g, '"$&"'),
    tabs: (text) => text.replaceAll(',', '\t'),
    'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', ';;\r\n'),
  };

  test.each(Object.keys(SAVED))('may be saved with %s, and so may their files', (name) => {
    const text = CLEAN + 'OBJECT,f,1,1,1,0,1,1,0,0,0,1';
    const files = { ...DATABASE, ...OBJECT };
    const saved = Object.fromEntries(Object.entries(files).map(([file, contents]) => [file, SAVED[name](contents)]));
    expect(scenarioOf(SAVED[name](text), saved)).toEqual(scenarioOf(text, files));
  });

  test("follow the database's headings, and check their units", () => {
    const database = (unit) => ({
      'thermal.csv': `Note,Emissivity,Thickness (${unit}),Density,Specific Heat (J/kg K),Conductivity,Name\nBoard,0.9,0.016,790,900,0.16,G`,
    });
    expect(scenarioOf(CLEAN, database('m'))).toEqual(scenarioOf(CLEAN, DATABASE));
    expect(scenarioOf(CLEAN, database('-'))).toEqual(scenarioOf(CLEAN, DATABASE));
    expect(messagesOf(CLEAN, database('mm'))).toMatch(/thermal.csv:1 error: column 3 must be in m, not in mm/);
  });

  test.each([
    ['HRR,200000,200000', '', /:12 error: this fire has no HRR line/],
    ['HRR,200000,200000', 'HRR,200000,250,000', /:15 error: the comma in 250,000 parts two cells/],
    ['HRR,200000,200000', 'HRR,200000,1,500', /:15 error: the comma in 1,500/],
    ['HRR,200000,200000', 'HRR,200,000', /:15 error: the comma in 200,000/],
    ['HRR,200000,200000', 'HRR,,200000', /:15 error: a number is needed in place 2 of this line, but it is empty/],
    ['HRR,200000,200000', 'HRR,0,0\nHRR,1,1', /:16 error: this fire has a second HRR line/],
    ['TIME,0,100', 'TIME,0,1,200', /:14 error: the comma in 1,200/],
    ['TIMES,120,60', 'TIMES,3,600,60', /:2 error: the comma in 3,600/],
    ['AREA,0.2,0.2', 'AREA,0,2,0,2', /:16 error: AREA takes 2 values here, but more follow/],
    ['FIRE,1,2,2,0,1,1', 'FIRE,1,2,2,0,3,1', /:12 error: place 6 of this line must be from 1 to 2/],
    ['FIRE,1,2,2,0,1,1', 'FIRE,1,2,2,0,1,4', /:12 error: place 7 of this line must be 1 \(time\)/],
    ['101325,0,50', '101325,800,50', /:4 warning: the elevation of the station has no effect/],
    ['0,G,G,G', '0,g,G,G', /:9 error: thermal.csv has no material 'g'/],
  ])('do not take %s as %j in silence', (old, changed, message) =>
    expect(messagesOf(CLEAN.replace(old, changed), DATABASE)).toMatch(message),
  );

  test('name the comma that splits a number of the database', () => {
    expect(messagesOf(CLEAN, { 'thermal.csv': 'G,0.04,1,100,50,0.05,0.9' })).toMatch(/thermal.csv:1 error: the comma in 1,100/);
  });

  test('damage to either format is reported, and never thrown', () => {
    const texts = [COMMAS + INLINE, `${BASE}${door('A')}\n${fire(10)}\n&TABL ID='f', LABELS='TIME','HRR' /\n&TABL ID='f', DATA=0,5 /`];
    const pieces = ['', ',', '-1', '0', '1e30', '/', "'", '\n', '99999999'];
    fc.assert(
      fc.property(fc.constantFrom(...texts), fc.nat(), fc.nat(8), fc.constantFrom(...pieces), (text, place, length, piece) => {
        const at = place % text.length;
        const { scenario, diagnostics } = load(text.slice(0, at) + piece + text.slice(at + length), DATABASE);
        expect(scenario === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
      }),
      { seed: 11, numRuns: 2000 },
    );
  });
});
