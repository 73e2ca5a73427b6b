import { expect, test } from 'vitest';
import { GROUPS } from '../src/groups/index.ts';
import { knowsName } from '../src/reading/index.ts';
import { OTHER_VERSIONS } from '../src/versions/names.ts';
import { load, MESH, messagesOf, modelOf } from './load.ts';

/** The Case without what tells of its text, or the messages if it is refused. */
function meaningOf(text) {
  const { model } = load(text);
  const isText = (key) => ['source', 'origin', 'viscosity', 'conductivity', 'diffusivity', 'enthalpy'].includes(key);
  return model
    ? JSON.stringify(model, (key, value) => (isText(key) ? undefined : key === 'specificHeat' ? value[300] : value))
    : messagesOf(text);
}

const FIRE = "&SURF ID='fire', HRRPUA=100 /";
const PROBE = '&DEVC XYZ=.5,.5,0, IOR=3';
const HELIUM = "&SPEC ID='ARGON' /\n&SPEC ID='HELIUM' /";

test.each([
  ['&TIME TWFIN=7, SYNCHRONIZE=.FALSE. /', '&TIME T_END=7 /'],
  [
    '&MISC DNS=.TRUE., BAROCLINIC=F, RADIATION=F, U0=2 /',
    "&MISC SIMULATION_MODE='DNS' /\n&PRES BAROCLINIC=F /\n&RADI RADIATION=F /\n&WIND U0=2 /",
  ],
  ['&MISC DNS=F, LES=T, CO_PRODUCTION=F, C_VERTICAL=1.31 /', ''],
  ['&MISC FLUX_LIMITER=4, PR_T=0.6 /', "&MISC FLUX_LIMITER='CHARM', PR=0.6 /"],
  ["&PRES SOLVER='ULMAT HYPRE', SCARC_METHOD='KRYLOV' /", "&PRES SOLVER='ULMAT' /"],
  ["&SURF ID='a', VOLUME_FLUX=2, H_FIXED=5, SLIP_FACTOR=1. /", "&SURF ID='a', VOLUME_FLOW=2, HEAT_TRANSFER_COEFFICIENT=5, FREE_SLIP=T /"],
  ["&MISC H_FIXED=5 /\n&SURF ID='a' /", "&SURF ID='a', HEAT_TRANSFER_COEFFICIENT=5 /"],
  [
    "&RADI RADIATIVE_FRACTION=0.2 /\n&REAC FUEL='PROPANE', X_O2_LL=0.15, Y_O2_INFTY=0.2, SUPPRESSION=F, HRRPUA_SHEET=200 /",
    "&REAC FUEL='PROPANE', LOWER_OXYGEN_LIMIT=0.15, RADIATIVE_FRACTION=0.2 /\n&MISC Y_O2_INFTY=0.2 /\n&COMB SUPPRESSION=F /",
  ],
  [
    "&REAC FUEL='PROPANE', SOOT_YIELD=0.1, SOOT_H_FRACTION=0.25, MASS_EXTINCTION_COEFFICIENT=7600 /",
    "&REAC FUEL='PROPANE', SOOT_YIELD=0.1 /\n&SPEC ID='SOOT', C=0.75, H=0.25, MASS_EXTINCTION_COEFFICIENT=7600, LUMPED_COMPONENT_ONLY=T /",
  ],
  [`&TIME TWFIN=1 /\n${FIRE}`, `&REAC FUEL='PROPANE', SOOT_YIELD=0.01 /\n${FIRE}`],
  ["&TIME TWFIN=1 /\n&REAC ID='sofa', SOOT_YIELD=0.1 /", "&REAC ID='sofa', FUEL='PROPANE', SOOT_YIELD=0.1 /"],
  [`&TIME TWFIN=1 /\n${HELIUM}\n&SURF ID='a', MASS_FLUX(2)=1 /`, `${HELIUM}\n&SURF ID='a', MASS_FLUX=1, SPEC_ID='HELIUM' /`],
  ["&MISC BACKGROUND_SPECIES='gas', MW=40 /", "&SPEC ID='gas', MW=40, BACKGROUND=T /"],
  [`${PROBE}, ID='q', QUANTITY='RADIATIVE_FLUX' /`, `${PROBE}, ID='q', QUANTITY='RADIATIVE HEAT FLUX' /`],
  ["&SLCF PBX=.5, QUANTITY='MASS FRACTION', SPEC_ID='oxygen' /", "&SLCF PBX=.5, QUANTITY='MASS FRACTION', SPEC_ID='OXYGEN' /"],
  [
    "&PROP ID='p', BEAD_DIAMETER=0.003 /\n&DEVC XYZ=.5,.5,.5, QUANTITY='THERMOCOUPLE', PROP_ID='p' /",
    "&PROP ID='p', DIAMETER=0.003 /\n&DEVC XYZ=.5,.5,.5, QUANTITY='THERMOCOUPLE', PROP_ID='p' /",
  ],
  ["&PART ID='dots', MASSLESS=T /\n&SURF ID='a' /", "&SURF ID='a' /"],
  [
    `&MESH ID='floor', IJK=8,8,1, EVACUATION=.TRUE., EVAC_HUMANS=.TRUE. /\n${MESH}\n&PERS ID='adult' /\n&MISC EVACUATION_DRILL=F /
     &OBST XB=0,1,0,1,0,.2, EVACUATION=.TRUE. /\n&OBST XB=0,1,0,1,0,.3, MESH_ID='floor' /\n&OBST XB=0,1,0,1,0,.4, EVACUATION=.FALSE. /
     &SLCF PBX=.5, QUANTITY='TEMPERATURE', MESH_NUMBER=2 /`,
    "&OBST XB=0,1,0,1,0,.4 /\n&SLCF PBX=.5, QUANTITY='TEMPERATURE', MESH_NUMBER=1 /",
  ],
  [
    "&MESH ID='a' /\n&MESH ID='b', XB=1,2,0,1,0,1 /\n&OBST XB=.5,1.5,0,1,0,.2, MESH_ID='b' /",
    "&MESH ID='a' /\n&MESH ID='b', XB=1,2,0,1,0,1 /\n&OBST XB=1,1.5,0,1,0,.2 /",
  ],
])('%s', (old, present) => {
  expect(load(present).model).toBeDefined();
  expect(meaningOf(old)).toBe(meaningOf(present));
  expect(messagesOf(old)).toMatch(/note|warning/);
});

test('a name gets one note, however often it stands', () => {
  expect(messagesOf(...Array(3).fill('&OBST XB=0,1,0,1,0,.2, SAWTOOTH=.FALSE. /'))).toMatch(
    /^1 note: SAWTOOTH .* \(here and in 2 more places\) $/,
  );
});

test.each([
  ['&MISC CO_PRODUCTION=.TRUE. /', /CO_PRODUCTION on &MISC, from FDS 5, is not supported/],
  ["&PART ID='drops', DIAMETER=500 /\n&INIT PART_ID='drops' /", /^1 error: &PART 'drops' needs SPEC_ID/],
  ['&MESH EVACUATION=T /', /no fire to run/],
  [FIRE, /needs a fuel/],
])('%s is refused', (text, message) => expect(meaningOf(text)).toMatch(message));

test('OTHER leaves the flame as inert gas of the same mass', () => {
  const { gases } = modelOf("&REAC ID='f', C=1, H=4, OTHER=0.5, MW_OTHER=36 /");
  expect(gases.tracked[1].molarMass).toBeCloseTo(16.04246 + 18, 4);
});

test('every name is moved to one that FDS 6.9.1 has, and has one row', () => {
  const isUnknown = ({ to, newName }) => GROUPS.some((group) => group.name === to && !knowsName(group, newName));
  expect(OTHER_VERSIONS.filter((row) => row.kind === 'moved' && isUnknown(row))).toEqual([]);
  expect(new Set(OTHER_VERSIONS.map(({ group, name }) => `${group} ${name}`)).size).toBe(OTHER_VERSIONS.length);
});
