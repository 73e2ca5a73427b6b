import { Diagnostics } from '@firemesh/namelist';
import { expect, test } from 'vitest';
import { loadCase } from '../src/index.ts';
import { GROUPS } from '../src/groups/index.ts';
import { knowsName } from '../src/reading/index.ts';
import { readRecords } from '../src/records.ts';
import { OTHER_VERSIONS } from '../src/versions/names/index.ts';
import { describeRelease } from '../src/versions/names/releases.ts';
import { RETIRED_CHOICES, RETIRED_QUANTITIES } from '../src/versions/values.ts';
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

const FIVE = '&MISC CSMAG=0.2 /';
const PROPANE = "&REAC FUEL='PROPANE', SOOT_YIELD=0.01 /";
const BOARD = 'DENSITY=500, CONDUCTIVITY=0.2, SPECIFIC_HEAT=1';
const CHAR = `&MATL ID='char', ${BOARD} /`;
const WOOD = `${CHAR}\n&SURF ID='a', MATL_ID='wood', THICKNESS=0.01, BACKING='VOID' /\n&MATL ID='wood', ${BOARD}`;
const PEAKS = 'N_REACTIONS=2, REFERENCE_TEMPERATURE=250,350';
const CLOUD = "&INIT PART_ID='p', N_PARTICLES=5 /";
const WATER = "&SPEC ID='WATER VAPOR' /";
const TWO = "&MESH ID='a' /\n&MESH ID='b', XB=1,2,0,1,0,1 /";
const OPEN = "&VENT MB='XMIN', SURF_ID='OPEN' /";
const GUST = "&RAMP ID='r', T=0, F=0 /\n&RAMP ID='r', T=9, F=1 /";
const SHEAR = "&RAMP ID='z', Z=0, F=0 /\n&RAMP ID='z', Z=1, F=1 /";
const LINE = "&DEVC ID='l', XB=.5,.5,.5,.5,.1,.9, POINTS=3, QUANTITY='TEMPERATURE'";
const NEEDLES = `${CHAR}\n&SURF ID='n', MATL_ID='char', THICKNESS=0.001, GEOMETRY='CYLINDRICAL', LENGTH=0.1 /\n&PART ID='p', SURF_ID='n' /`;
const CONE = `${PROPANE}\n${CHAR}\n${GUST}\n&SURF ID='a', MATL_ID='char', THICKNESS=0.02, HRRPUA=100, RAMP_Q='r',
  IGNITION_TEMPERATURE=300, REFERENCE_HEAT_FLUX=50`;
const SPREADING = `${TWO}\n${PROPANE}\n${FIRE}\n&VENT SURF_ID='fire', XYZ=.7,.5,0, SPREAD_RATE=0.1`;
const DRUM = "&OBST XB=.5,.75,0,.25,0,.25, MULT_ID='m', SHAPE='CYLINDER', XYZ=1,.5,0, RADIUS=0.45, HEIGHT=0.5";
const VOXELS = "&MULT ID='m', DX=0.25, DY=0.25, DZ=0.25, I_UPPER=3, J_UPPER=3, K_UPPER=1";
const each = (text) => ['U', 'V', 'W'].map((letter) => text.replace('#', letter)).join(', ');
const times = (id) => `&RAMP ID='${id}_TIMER', T=0.2 /\n&RAMP ID='${id}_TIMER', T=0.7 /\n&DUMP RAMP_${id}='${id}_TIMER' /`;

/** An input of another version, and one for FDS 6.9.1 that means the same. */
const EQUIVALENTS = [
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
    "&RADI RADIATIVE_FRACTION=0.2 /\n&REAC FUEL='PROPANE', SOOT_YIELD=0, X_O2_LL=0.15, Y_O2_INFTY=0.2, SUPPRESSION=F, HRRPUA_SHEET=200 /",
    "&REAC FUEL='PROPANE', LOWER_OXYGEN_LIMIT=0.15, RADIATIVE_FRACTION=0.2 /\n&MISC Y_O2_INFTY=0.2 /\n&COMB SUPPRESSION=F /",
  ],
  [
    "&REAC FUEL='PROPANE', SOOT_YIELD=0.1, SOOT_H_FRACTION=0.25, MASS_EXTINCTION_COEFFICIENT=7600 /",
    "&REAC FUEL='PROPANE', SOOT_YIELD=0.1 /\n&SPEC ID='SOOT', C=0.75, H=0.25, MASS_EXTINCTION_COEFFICIENT=7600, LUMPED_COMPONENT_ONLY=T /",
  ],
  [`&TIME TWFIN=1 /\n${FIRE}`, `&REAC FUEL='PROPANE', SOOT_YIELD=0.01 /\n${FIRE}`],
  ["&TIME TWFIN=1 /\n&REAC ID='sofa', SOOT_YIELD=0.1 /", "&REAC ID='sofa', FUEL='PROPANE', SOOT_YIELD=0.1 /"],
  [`${FIVE}\n&REAC ID='f', O=1 /`, "&REAC ID='f', C=3, H=8, O=1, SOOT_YIELD=0.01 /"],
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
  [
    `${TWO}\n&MULT ID='m', DX=0.6, I_UPPER=2 /\n&OBST XB=.2,.6,0,1,0,.2, MULT_ID='m', MESH_ID='b' /\n&HOLE XB=0,2,0,.2,0,.2, MESH_ID='b' /`,
    `${TWO}\n&OBST XB=1,1.2,0,1,0,.2 /\n&OBST XB=1.4,${0.6 + 0.6 * 2},0,1,0,.2 /\n&HOLE XB=1,2,0,.2,0,.2 /`,
  ],
  [`${TWO}\n&VENT MB='ZMAX', SURF_ID='OPEN', MESH_ID='b' /`, `${TWO}\n&VENT XB=1,2,0,1,1,1, SURF_ID='OPEN' /`],
  [`${TWO}\n&DEVC XYZ=1.5,.5,.5, QUANTITY='DENSITY', MESH_ID='b' /`, `${TWO}\n&DEVC XYZ=1.5,.5,.5, QUANTITY='DENSITY' /`],
  [`${SPREADING}, XB=.5,1.5,0,1,0,0, MESH_ID='b' /`, `${SPREADING}, XB=1,1.5,0,1,0,0 /`],
  [`${CONE}, REFERENCE_CONE_THICKNESS=0.01 /`, `${CONE}, REFERENCE_THICKNESS=0.01 /`],
  [`${TWO}\n${VOXELS} /\n${DRUM}, MESH_ID='b' /`, `${TWO}\n${VOXELS}, I_LOWER=2 /\n${DRUM} /`],
  ['&ZONE XB=0,1,0,1,0,1, PERIODIC=F /', '&ZONE XYZ=.5,.5,.5 /'],
  [
    `${WOOD}, ${PEAKS}, RESIDUE(2)='char', NU_RESIDUE=0,0.2, NU_WATER=0.5, NU_FUEL(1:2)=0.5,0.8, HEAT_OF_COMBUSTION=9000,15000 /`,
    `${PROPANE}\n${WATER}\n${WOOD}, ${PEAKS}, MATL_ID(1,2)='char', NU_MATL(1,2)=0.2, SPEC_ID(1:2,1)='PROPANE','WATER VAPOR',
     NU_SPEC(1:2,1)=0.5,0.5, SPEC_ID(1,2)='PROPANE', NU_SPEC(1,2)=0.8, HEAT_OF_COMBUSTION(1,1:2)=9000,15000 /`,
  ],
  [
    `${HELIUM}\n${WOOD}, REFERENCE_TEMPERATURE=300, NU_GAS(1,1:2)=0,1 /`,
    `${HELIUM}\n${WOOD}, REFERENCE_TEMPERATURE=300, SPEC_ID='HELIUM', NU_SPEC=1 /`,
  ],
  [
    `&TIME SYNCHRONIZE=T /\n${PROPANE}\n${WOOD}, A=1e9, E=1e5, N_S=2, SPEC_ID='PROPANE', NU_SPEC=1 /`,
    `${PROPANE}\n${WOOD}, A=2e6, E=1e5, N_S=2, SPEC_ID='PROPANE', NU_SPEC=1 /`,
  ],
  [
    `${FIVE}\n${CHAR}\n&SURF ID='a', MATL_ID='char', THICKNESS=0.01, TMP_BACK=80 /`,
    `${CHAR}\n&SURF ID='a', MATL_ID='char', THICKNESS=0.01, BACKING='VOID', TMP_GAS_BACK=80 /`,
  ],
  [
    `&SURF ID='a', C_FORCED_CONSTANT=2, C_FORCED_RE=0.6, C_FORCED_RE_EXP=0.5, C_FORCED_PR_EXP=${1 / 3} /`,
    "&SURF ID='a', NUSSELT_C0=2, NUSSELT_C1=0.6, NUSSELT_C2=0, NUSSELT_M=0.5 /",
  ],
  [
    `${NEEDLES}\n&INIT PART_ID='p', N_PARTICLES=5, PACKING_RATIO=0.01 /`,
    `${NEEDLES}\n&INIT PART_ID='p', N_PARTICLES=5, MASS_PER_VOLUME=5 /`,
  ],
  [
    `${CHAR}\n&MATL ID='soil', ${BOARD} /\n&SURF ID='a', MATL_ID(1:2,1)='char','soil', THICKNESS=0.1,0.1,
     SURFACE_VOLUME_RATIO=5000, PACKING_RATIO=0.01 /`,
    `${CHAR}\n&MATL ID='soil', ${BOARD} /\n&SURF ID='a', MATL_ID(1:2,1)='char','soil', THICKNESS=0.1,0.1,
     SURFACE_VOLUME_RATIO=5000, MASS_PER_VOLUME=5 /`,
  ],
  [`&MISC CO_PRODUCTION=T /\n${PROPANE}`, "&REAC FUEL='PROPANE', SOOT_YIELD=0.01, N_SIMPLE_CHEMISTRY_REACTIONS=2 /"],
  [
    `&COMB RADIATIVE_FRACTION=0.2, SOOT_H_FRACTION=0.25 /\n${PROPANE}`,
    "&REAC FUEL='PROPANE', SOOT_YIELD=0.01, RADIATIVE_FRACTION=0.2 /\n&SPEC ID='SOOT', C=0.75, H=0.25, LUMPED_COMPONENT_ONLY=T /",
  ],
  [
    "&REAC FUEL='METHANE', AUTO_IGNITION_TEMPERATURE=600 /\n&INIT XB=0,1,0,1,0,.2, AUTO_IGNITION_TEMPERATURE=-273 /",
    "&REAC FUEL='METHANE', AUTO_IGNITION_TEMPERATURE=600, AIT_EXCLUSION_ZONE(1:6,1)=0,1,0,1,0,.2 /",
  ],
  [
    `&MISC BACKGROUND_SPECIES='NITROGEN' /\n&SPEC ID='HYDROGEN' /\n&SPEC ID='ARGON' /\n&SPEC ID='OXYGEN' /\n${WATER}
     &REAC FUEL='HYDROGEN', OXIDIZER='OXYGEN', BOF=1e9, E=1e5, NU=-1,0,-0.5,1, N_S=1,0,1,0, HEAT_OF_COMBUSTION=120000 /`,
    `&SPEC ID='HYDROGEN' /\n&SPEC ID='ARGON' /\n&SPEC ID='OXYGEN' /\n${WATER}\n&SPEC ID='NITROGEN', BACKGROUND=T /
     &REAC FUEL='HYDROGEN', A=1e9, E=1e5, SPEC_ID_NU='HYDROGEN','OXYGEN','WATER VAPOR', NU=-1,-0.5,1,
     SPEC_ID_N_S='HYDROGEN','OXYGEN', N_S=1,1, HEAT_OF_COMBUSTION=120000 /`,
  ],
  [
    "&MISC BACKGROUND_SPECIES='g', MW=40, VISCOSITY=1e-4, CONDUCTIVITY=1, SPECIFIC_HEAT=2, SPECIFIC_ENTHALPY=5, REFERENCE_TEMPERATURE=9 /",
    "&SPEC ID='g', BACKGROUND=T, MW=40, VISCOSITY=1e-4, CONDUCTIVITY=1, SPECIFIC_HEAT=2, REFERENCE_ENTHALPY=5, REFERENCE_TEMPERATURE=9 /",
  ],
  [
    "&SPEC ID='g', MW=40, ABSORBING=T /\n&SPEC ID='NITROGEN OXIDE' /",
    "&SPEC ID='g', MW=40, RADCAL_ID='METHANE' /\n&SPEC ID='NITRIC OXIDE' /",
  ],
  [
    "&SPEC ID='HELIUM', ALT_ID='He' /\n&BACK SPEC_ID='He', MASS_FRACTION=0.1 /\n&INIT SPEC_ID='He', MASS_FRACTION=0.5 /",
    "&SPEC ID='HELIUM', MASS_FRACTION_0=0.1 /\n&INIT SPEC_ID='HELIUM', MASS_FRACTION=0.5 /",
  ],
  [
    "&PART ID='p', WATER=T, NUMBER_INITIAL_DROPLETS=5, XB=0,1,0,1,0,.5, MASS_PER_VOLUME=2, USER_DRAG_COEFFICIENT=1 /",
    `${WATER}\n&PART ID='p', SPEC_ID='WATER VAPOR', DIAMETER=500, DRAG_COEFFICIENT=1 /
     &INIT PART_ID='p', N_PARTICLES=5, XB=0,1,0,1,0,.5, MASS_PER_VOLUME=2 /`,
  ],
  [
    `&REAC ID='oil', C=7, H=16, SOOT_YIELD=0 /\n${CLOUD}\n&PART ID='p', FUEL=T, DENSITY=700, SPECIFIC_HEAT=2, VAPORIZATION_TEMPERATURE=98,
     HEAT_OF_VAPORIZATION=316, MELTING_TEMPERATURE=-90, H_V_REFERENCE_TEMPERATURE=98, EVAPORATE=T, DIAMETER=900 /`,
    `&REAC ID='oil', C=7, H=16 /\n${CLOUD}\n&PART ID='p', SPEC_ID='oil', DIAMETER=900 /
     &SPEC ID='oil', C=7, H=16, DENSITY_LIQUID=700, SPECIFIC_HEAT_LIQUID=2, VAPORIZATION_TEMPERATURE=98,
     HEAT_OF_VAPORIZATION=316, MELTING_TEMPERATURE=-90, H_V_REFERENCE_TEMPERATURE=98 /`,
  ],
  [
    `&PART ID='p', WATER=T, DROPLETS_PER_SECOND=70 /\n&PROP ID='n', PART_ID='p', FLOW_RATE=9, DROPLET_VELOCITY=2 /
     &DEVC XYZ=.5,.5,.5, PROP_ID='n', QUANTITY='TIME', SETPOINT=0 /`,
    `${WATER}\n&PART ID='p', SPEC_ID='WATER VAPOR', DIAMETER=500 /\n&DEVC XYZ=.5,.5,.5, PROP_ID='n', QUANTITY='TIME', SETPOINT=0 /
     &PROP ID='n', PART_ID='p', FLOW_RATE=9, PARTICLE_VELOCITY=2, PARTICLES_PER_SECOND=70 /`,
  ],
  [
    "&PART ID='p', MASSLESS=T /\n&INIT PART_ID='p', N_PARTICLES=5, T_INSERT=3 /",
    `&PART ID='p', MASSLESS=T /\n&INIT PART_ID='p', N_PARTICLES=5, DEVC_ID='T_INSERT 1' /
     &DEVC ID='T_INSERT 1', XYZ=0,0,0, QUANTITY='TIME', SETPOINT=3 /`,
  ],
  [
    "&SURF ID='f', POROUS=T, VEL=-2, DUCT_PATH=1,2, MAX_PRESSURE=50 /\n&OBST XB=.5,.5,0,.5,0,.5, SURF_ID='f' /",
    `&SURF ID='f' /\n&OBST XB=.5,.5,0,.5,0,.5, SURF_ID='f' /
     &VENT ID='f 1 in', XB=.5,.5,0,.5,0,.5, SURF_ID='HVAC', IOR=1 /\n&HVAC TYPE_ID='NODE', ID='f 1 in', VENT_ID='f 1 in', DUCT_ID='f 1' /
     &VENT ID='f 1 out', XB=.5,.5,0,.5,0,.5, SURF_ID='HVAC', IOR=-1 /
     &HVAC TYPE_ID='NODE', ID='f 1 out', VENT_ID='f 1 out', DUCT_ID='f 1' /
     &HVAC TYPE_ID='DUCT', ID='f 1', NODE_ID='f 1 in','f 1 out', AREA=0.25, LENGTH=0.1, FAN_ID='f 1' /
     &HVAC TYPE_ID='FAN', ID='f 1', MAX_FLOW=0.5, MAX_PRESSURE=50 /`,
  ],
  [`&MISC MEAN_FORCING(1:2)=T,T, V0=-3 /\n${OPEN}`, `&WIND SPEED=3, DIRECTION=0 /\n${OPEN}`],
  [`&WIND MEAN_FORCING=T, U0=3 /\n${OPEN}`, `&WIND SPEED=3, DIRECTION=270 /\n${OPEN}`],
  [`&MISC U0=3, ${each("RAMP_#0='r'")} /\n${GUST}`, `&WIND SPEED=3, RAMP_SPEED_T='r' /\n${GUST}`],
  ['&WIND U0=3, INITIALIZATION_ONLY=T /', '&WIND INITIAL_SPEED=3, DIRECTION=270 /'],
  ...['MISC', 'WIND'].map((group) => [
    `&${group} U0=3, ${each("RAMP_#0_T='r'")}, ${each("RAMP_#0_Z='z'")} /\n${GUST}\n${SHEAR}`,
    `&WIND SPEED=3, RAMP_SPEED_T='r', RAMP_SPEED_Z='z' /\n${GUST}\n${SHEAR}`,
  ]),
  [
    `&DUMP SLCF_TIMER=0.2,0.7, SL3D_TIMER=0.2,0.7, BNDF_TIMER(1:2)=0.2,0.7, UVW_TIMER(2)=0.7, UVW_TIMER(1)=0.2 /`,
    ['SLCF', 'SL3D', 'BNDF', 'UVW'].map(times).join('\n'),
  ],
  [`&DUMP DT_DEVC_LINE=0.25, T_DEVC_LINE_END=0.75 /\n${LINE} /`, `${LINE}, STATISTICS_START=0.5, STATISTICS_END=0.75 /`],
  [
    `${HELIUM}\n&DUMP SMOKE3D_QUANTITY='MASS FRACTION', SMOKE3D_SPEC_ID='HELIUM' /`,
    `${HELIUM}\n&SM3D QUANTITY='DENSITY', SPEC_ID='HELIUM' /`,
  ],
  ["&SLCF PBX=.5, QUANTITY='U-VELOCITY', FACE_CENTERED=T /", "&SLCF PBX=.5, QUANTITY='U-VELOCITY', CELL_CENTERED=T /"],
  [
    `${PROBE}, ID='y', QUANTITY='YPLUS', STATISTICS='TIME MAX' /\n&SLCF PBX=.5, QUANTITY='TURBULENCE RESOLUTION' /`,
    `${PROBE}, ID='y', QUANTITY='VISCOUS WALL UNITS', TEMPORAL_STATISTIC='MAX' /`,
  ],
];

test.each(EQUIVALENTS)('%s', (old, present) => {
  expect(load(present).model).toBeDefined();
  expect(meaningOf(old)).toBe(meaningOf(present));
  expect(messagesOf(old)).toMatch(/note|warning/);
});

test.each([`${DRUM}, MESH_ID='b' /`, "&OBST XB=.5,.75,0,.25,0,.25, MULT_ID='m', MESH_ID='b' /"])('%s gets no warning', (line) => {
  expect(messagesOf(TWO, `${VOXELS} /`, line)).toMatch(/^4 note: MESH_ID[^\n]*$/);
});

test('a name gets one note, however often it stands', () => {
  expect(messagesOf(...Array(3).fill('&OBST XB=0,1,0,1,0,.2, SAWTOOTH=.FALSE. /'))).toMatch(
    /^1 note: SAWTOOTH .* \(here and in 2 more places\) $/,
  );
});

test.each([
  ['&MISC MEAN_FORCING=T, U0=2 /', /MEAN_FORCING on &MISC, from FDS 6.5 or earlier, is not supported in a domain with no OPEN/],
  [`&WIND U0=1, V0=1, RAMP_U0_Z='z' /\n${SHEAR}`, /where the components have different ramps/],
  ["&SURF ID='f', POROUS=T, VEL=2 /\n&VENT MB='XMIN', SURF_ID='f' /", /^2 error: POROUS .* needs to be the SURF_ID of an &OBST/m],
  [
    "&DEVC XYZ=.5,.5,.5, QUANTITY='CABLE TEMPERATURE', SETPOINT=400 /",
    /error: the quantity 'CABLE TEMPERATURE', from FDS 5, is not computed/,
  ],
  ["&PART ID='drops', DIAMETER=500 /\n&INIT PART_ID='drops' /", /^1 error: &PART 'drops' needs SPEC_ID/],
  ['&MESH EVACUATION=T /', /no fire to run/],
  [FIRE, /needs a fuel/],
])('%s is refused', (text, message) => expect(meaningOf(text)).toMatch(message));

test.each(['DROPLET_DIAMETER', 'DROPLET MASS'])('%s is a quantity of a particle, for a device and as a colour', (old) => {
  const text = (name) => `${WATER}\n&PART ID='p', SPEC_ID='WATER VAPOR', DIAMETER=500, QUANTITIES='${name}' /
    &INIT ID='i', PART_ID='p', N_PARTICLES=1 /\n&DEVC ID='d', INIT_ID='i', QUANTITY='${name}' /`;
  const present = text(old.replace(/DROPLET./, 'PARTICLE '));
  expect(load(present).model).toBeDefined();
  expect(meaningOf(text(old))).toBe(meaningOf(present));
});

test('OTHER leaves the flame as inert gas of the same mass', () => {
  const { gases } = modelOf("&REAC ID='f', C=1, H=4, OTHER=0.5, MW_OTHER=36 /");
  expect(gases.tracked[1].molarMass).toBeCloseTo(16.04246 + 18, 4);
});

test('an input that FDS 6.9.1 takes, or that has names of a later release, keeps the present meanings', () => {
  const wall = `${CHAR}\n&SURF ID='a', MATL_ID='char', THICKNESS=0.01, TMP_BACK=80 /`;
  expect(messagesOf(wall)).not.toMatch(/TMP_GAS_BACK/);
  expect(meaningOf(`&MISC DNS=F, PR_T=0.5 /\n${wall}`)).toBe(meaningOf(`&MISC PR=0.5 /\n${wall}`));
});

test('components with different histories become a wind that turns', () => {
  const { wind } = modelOf("&WIND U0=3, V0=4, RAMP_V0_T='r' /", GUST);
  const [speeds, directions] = [wind.inTime.table.values, wind.steering.inTime.table.values];
  expect([speeds[0], speeds.at(-1)].map((share) => share * Math.hypot(...wind.velocity))).toEqual(
    [3, 5].map((speed) => expect.closeTo(speed)),
  );
  expect([directions[0], directions.at(-1)]).toEqual([270, 270 - 53.13].map((angle) => expect.closeTo(angle)));
});

test.each([["&CSVF UVWFILE='u_m', PER_MESH=T /"], ["&CSVF UVWFILE='u_m001.csv' /\n&CSVF UVWFILE='u_m002.csv' /"]])(
  '%s gives each mesh its own file',
  (line) => {
    const encode = (text) => new TextEncoder().encode(text);
    const files = (path) => ({ path, bytes: encode(`1,1,1,1,1,1\n${/^u_m00(\d)\.csv$/.exec(path)[1]},0,0`) });
    const { model } = loadCase(encode(`${TWO}\n${line}`), 'case.fds', files);
    expect(model.initialFields.map(({ velocity }) => velocity.values[0])).toEqual([1, 2]);
  },
);

/** The names that are left in some records once they are up to date, and the messages. */
function revise(text) {
  const diagnostics = new Diagnostics('case.fds', text);
  const { everything } = readRecords(text, diagnostics).input;
  const names = everything.flatMap(({ group, assignments }) => assignments.map(({ name }) => `${group} ${name}`));
  return { names, messages: diagnostics.list().map(({ line, severity, message }) => `${line} ${severity}: ${message}`) };
}

test('every name meets its stated fate, with its line and its version', () => {
  const outcomes = {
    moved: ['note', 'is read as'],
    respelt: ['note', 'is read as'],
    aside: ['note', 'is set aside: '],
    missed: ['warning', 'has no effect'],
    refused: ['error', 'is not supported'],
  };
  const others = "&REAC FUEL='METHANE' /\n&SURF ID='s' /\n&PART ID='p', MASSLESS=T /\n&INIT PART_ID='p' /";
  for (const row of OTHER_VERSIONS.filter(({ kind }) => kind !== 'rewritten')) {
    const name = row.name.replace('*', 'X');
    const [value = '7', [meant, , home = row.group] = []] = Object.entries(row.meanings ?? {})[0] ?? [];
    const { names, messages } = revise(`&${row.group} ${name}=${value}, ID='p' /\n${others}`);
    const [severity, outcome] = outcomes[row.kind];
    const wanted = `1 ${severity}: ${name} on &${row.group}, from ${describeRelease(row.release)}, ${outcome}`;
    expect(messages.map((message) => message.slice(0, wanted.length))).toContain(wanted);
    expect(names).not.toContain(`${row.group} ${name}`);
    if (row.newName ?? meant) expect(names).toContain(`${row.to ?? home} ${row.newName ?? meant}`);
  }
});

test('every name that is rewritten is tried above', () => {
  const tried = [...EQUIVALENTS.map(([old]) => old), '&CSVF PER_MESH=T /', '&REAC OTHER=1, MW_OTHER=1 /'].join('\n');
  const isTried = ({ group, name }) => new RegExp(`&${group}( | [^&]*[ ,])${name}[=(]`).test(tried);
  expect(OTHER_VERSIONS.filter((row) => row.kind === 'rewritten' && !isTried(row))).toEqual([]);
});

test('every retired quantity and choice is named with its version', () => {
  for (const [name, release] of RETIRED_QUANTITIES) {
    expect(revise(`&SLCF QUANTITY='${name}' /`).messages.join()).toContain(`'${name}', from ${describeRelease(release)}, is not computed`);
  }
  for (const [name, choices] of RETIRED_CHOICES) {
    for (const [choice, release] of choices) {
      expect(revise(`&SURF ${name}='${choice}' /`).messages).toContain(
        `1 error: ${name}='${choice}', from ${describeRelease(release)}, is not supported`,
      );
    }
  }
});

test('every name is moved to one that FDS 6.9.1 has, and has one row', () => {
  const isUnknown = ({ to, newName }) => GROUPS.some((group) => group.name === to && !knowsName(group, newName));
  expect(OTHER_VERSIONS.filter((row) => row.kind === 'moved' && isUnknown(row))).toEqual([]);
  expect(new Set(OTHER_VERSIONS.map(({ group, name }) => `${group} ${name}`)).size).toBe(OTHER_VERSIONS.length);
});
