/**
 * Sensible records of each group, on which every parameter is set in turn. Each base is the record's own assignments and then the
 * other lines that it needs. The first base of a group is its plainest.
 */
const AT = 'XYZ=0.45,0.45,0.45';
const SOLID = 'DENSITY=500, CONDUCTIVITY=0.2, SPECIFIC_HEAT=1.5';
const FUEL = "&REAC FUEL='METHANE', SOOT_YIELD=0.01 /";
const BOARD = `&MATL ID='board', ${SOLID} /`;
const WOOD = `&MATL ID='wood', ${SOLID}, REFERENCE_TEMPERATURE=300, SPEC_ID='METHANE', NU_SPEC=1, HEAT_OF_REACTION=900 /`;
const PLACED = "&VENT XB=0.2,0.6,0.2,0.6,0,0, SURF_ID='it' /";
const LINED = "&SURF ID='lining', MATL_ID='it', THICKNESS=0.02, DEFAULT=T /";
const WATER = "&SPEC ID='WATER VAPOR' /\n&PART ID='drops', SPEC_ID='WATER VAPOR', DIAMETER=500 /";
const DRIZZLE = `${WATER}\n&INIT PART_ID='drops', ${AT}, N_PARTICLES=1 /`;
const RAIN = "&INIT PART_ID='it', XB=0,1,0,1,0.8,0.9, N_PARTICLES=10 /";
const BALL = "&SURF ID='ball', GEOMETRY='SPHERICAL', MATL_ID='board', THICKNESS=0.01 /";
const TIMER = `&DEVC ID='timer', ${AT}, QUANTITY='TIME', SETPOINT=0.5 /`;
const FAN = "&SURF ID='fan', VEL=-1 /";
const INLET = "&HVAC TYPE_ID='NODE', ID='in', DUCT_ID='it', AMBIENT=T, XYZ=0,0,1 /";
const ENDS = `${INLET}\n&HVAC TYPE_ID='NODE', ID='out', DUCT_ID='it', AMBIENT=T, XYZ=0,0,5 /`;
const duct = (rest = '') => `&HVAC TYPE_ID='DUCT', ID='it', NODE_ID='in','out', AREA=0.1, LENGTH=4, LOSS=1,1, ${rest} /`;
const device = (rest) => `&DEVC ${AT}, PROP_ID='it', ${rest} /`;
const control = (type, rest = '') => [`ID='it', FUNCTION_TYPE='${type}', INPUT_ID='timer', ${rest}`, TIMER];
const stretching = [['CC=0.5, PC=0.4'], ['CC=0.5, PC=0.45, IDERIV=0']];

export const BASES = {
  HEAD: [['']],
  CATF: [['']],
  TIME: [[''], ['DT=0.1, LOCK_TIME_STEP=T']],
  MISC: [[''], ["SIMULATION_MODE='DNS'"], ['', FUEL, DRIZZLE, "&SPEC ID='dust', MW=30, AEROSOL=T, MEAN_DIAMETER=1e-6 /", ENDS, duct()]],
  WIND: [[''], ['SPEED=3'], ['SPEED=3, L=-100'], ['U0=1'], ['PRESSURE_GRADIENT_FORCE=0.1']],
  PRES: [['']],
  RADI: [['', FUEL], ['RADIATION=F'], ['KAPPA0=1'], ['WIDE_BAND_MODEL=T', FUEL]],
  CLIP: [['']],
  MESH: [['IJK=4,4,4']],
  TRNX: stretching,
  TRNY: stretching,
  TRNZ: stretching,
  MULT: ['DX=0.2, I_UPPER=2', 'DZ=0.2, N_UPPER=2'].map((rest) => [`ID='it', ${rest}`, "&OBST XB=0,0.1,0,0.1,0,0.1, MULT_ID='it' /"]),
  OBST: [['XB=0.2,0.6,0.2,0.6,0,0.3'], ["XB=0.2,0.6,0.2,0.6,0,0.3, SURF_IDS='fan','INERT','INERT'", FAN]],
  HOLE: [['XB=0.2,0.6,0.2,0.6,0,0.3', '&OBST XB=0,1,0.3,0.4,0,1 /']],
  VENT: [
    ["XB=0.2,0.6,0.2,0.6,0,0, SURF_ID='fan'", FAN],
    ["MB='ZMAX', SURF_ID='OPEN'"],
    ["PBX=0, SURF_ID='hot'", "&SURF ID='hot', TMP_FRONT=70 /"],
  ],
  ZONE: [[AT], [`${AT}, LEAK_AREA(0)=0.01`, "&SURF ID='wall', LEAK_PATH=0,1, DEFAULT=T /"]],
  HVAC: [
    ["TYPE_ID='DUCT', ID='it', NODE_ID='in','out', AREA=0.1", ENDS.replace('XYZ', 'LOSS=1,1, XYZ')],
    ["TYPE_ID='DUCT', ID='it', NODE_ID='in','out', DIAMETER=0.3, LENGTH=3, VOLUME_FLOW=0.1", ENDS],
    ["TYPE_ID='NODE', ID='out', DUCT_ID='it', VENT_ID='v'", INLET, duct(), "&VENT ID='v', PBZ=1, SURF_ID='HVAC' /"],
    ["TYPE_ID='FAN', ID='fan', VOLUME_FLOW=1", ENDS, duct("FAN_ID='fan'")],
    ["TYPE_ID='AIRCOIL', ID='coil', FIXED_Q=1", ENDS, duct("AIRCOIL_ID='coil'")],
    ["TYPE_ID='LEAK', ID='it', VENT_ID='v', VENT2_ID='AMBIENT', AREA=0.01", "&VENT ID='v', PBZ=1 /"],
  ],
  INIT: [
    ['XB=0,1,0,1,0,0.5, TEMPERATURE=50'],
    ["PART_ID='drops', XB=0,1,0,1,0,0.5, N_PARTICLES=5", WATER],
    ["PART_ID='drops', XB=0,1,0,1,0,0.5, N_PARTICLES_PER_CELL=1, MASS_PER_VOLUME=1", WATER],
    [`PART_ID='drops', SHAPE='CONE', ${AT}, RADIUS=0.2, HEIGHT=0.3, N_PARTICLES=5`, WATER],
    ["NODE_ID='in', TEMPERATURE=50", ENDS, duct()],
  ],
  CSVF: [['']],
  SURF: [
    ["ID='it'", PLACED],
    ["ID='it', HRRPUA=300", PLACED, FUEL],
    ["ID='it', VEL=-1", PLACED],
    ["ID='it', VEL=1, TMP_FRONT=50", PLACED],
    ["ID='it', ADIABATIC=T", PLACED],
    ["ID='it', MATL_ID='board', THICKNESS=0.02", PLACED, BOARD],
    ["ID='it', MATL_ID='board', THICKNESS=0.02, BACKING='INSULATED'", PLACED, BOARD],
    ["ID='it', MATL_ID='wood', THICKNESS=0.02", PLACED, FUEL, WOOD],
    ["ID='it', MATL_ID='board', THICKNESS=0.02, GEOMETRY='SPHERICAL'", BOARD, "&PART ID='it', SURF_ID='it' /", RAIN],
    ["ID='it', PART_ID='drops', VEL=-1", PLACED, WATER],
  ],
  MATL: [
    [`ID='it', ${SOLID}`, LINED],
    [`ID='it', ${SOLID}, A=1e8, E=1e5, SPEC_ID='METHANE', NU_SPEC=1, HEAT_OF_REACTION=900`, LINED, FUEL],
    [`ID='it', ${SOLID}, BOILING_TEMPERATURE=80, SPEC_ID='METHANE', NU_SPEC=1, HEAT_OF_REACTION=900`, LINED, FUEL],
  ],
  RAMP: [["ID='it', T=0, F=1", "&SURF ID='fan', VEL=-1, RAMP_V='it', DEFAULT=T /"]],
  SPEC: [
    ["ID='HELIUM'"],
    ["ID='blend', SPEC_ID='HELIUM','ARGON', MASS_FRACTION=0.5,0.5"],
    ["ID='WATER VAPOR'", ...DRIZZLE.split('\n').slice(1)],
    ["ID='dust', MW=30, AEROSOL=T, MEAN_DIAMETER=1e-6"],
  ],
  REAC: [
    ["FUEL='METHANE'"],
    ...['', 'A=1e9, E=1e5'].map((rate) => [
      `FUEL='METHANE', EQUATION='2*O2+CH4=CO2+2*H2O', ${rate}`,
      ...['METHANE', 'OXYGEN', 'CARBON DIOXIDE', 'WATER VAPOR'].map((id) => `&SPEC ID='${id}' /`),
    ]),
  ],
  COMB: [['', FUEL], [''], ['SUPPRESSION=F, FIXED_MIX_TIME=0.1', FUEL]],
  PART: [
    ["ID='it', SPEC_ID='WATER VAPOR', DIAMETER=500", "&SPEC ID='WATER VAPOR' /", RAIN],
    ["ID='it', MASSLESS=T", RAIN],
    ["ID='it', SURF_ID='ball', STATIC=T", BALL, BOARD, RAIN],
  ],
  TABL: [
    [
      "ID='it', TABLE_DATA=0,90,0,360,5,1",
      WATER,
      "&PROP ID='it', PART_ID='drops', FLOW_RATE=1, SPRAY_PATTERN_TABLE='it' /",
      device("QUANTITY='TIME', SETPOINT=0"),
    ],
  ],
  DUMP: [['']],
  DEVC: [
    [`${AT}, QUANTITY='TEMPERATURE'`],
    ["XYZ=0.45,0.45,0, IOR=3, QUANTITY='WALL TEMPERATURE', SETPOINT=50"],
    ["XB=0,1,0,1,0,1, QUANTITY='TEMPERATURE', SPATIAL_STATISTIC='VOLUME INTEGRAL', TEMPORAL_STATISTIC='MAX'"],
    ["ID='tree', XBP=0.5,0.5,0.5,0.5,0.1,0.9, POINTS=3, QUANTITY='TEMPERATURE'"],
    ["QUANTITY='DUCT VELOCITY', DUCT_ID='it'", ENDS, duct()],
    ["XB=0.5,0.5,0.5,0.5,0,1, QUANTITY='LAYER HEIGHT'"],
  ],
  CTRL: [
    control('ANY'),
    control('TIME_DELAY'),
    ["ID='it', FUNCTION_TYPE='SUM', INPUT_ID='timer','timer'", TIMER],
    control('PID'),
    control('DEADBAND', 'SETPOINT=1,2, LATCH=F'),
  ],
  PROP: [
    ["ID='it'", device("QUANTITY='TEMPERATURE'")],
    ["ID='it'", device("QUANTITY='LINK TEMPERATURE'")],
    ["ID='it'", device("QUANTITY='THERMOCOUPLE'")],
    ["ID='it'", device("QUANTITY='CHAMBER OBSCURATION'"), FUEL],
    ["ID='it', PART_ID='drops', FLOW_RATE=50, PARTICLE_VELOCITY=5", device("QUANTITY='SPRINKLER LINK TEMPERATURE'"), WATER],
    ["ID='it', PDPA_RADIUS=0.1", device("QUANTITY='PDPA'"), DRIZZLE],
  ],
  MOVE: ['DX=0.1', 'ROTATION_ANGLE=10, AXIS=1,2,3'].map((rest) => [
    `ID='it', ${rest}`,
    `&DEVC ${AT}, QUANTITY='TEMPERATURE', MOVE_ID='it' /`,
  ]),
  SLCF: [["PBY=0.5, QUANTITY='TEMPERATURE'"]],
  BNDF: [["QUANTITY='WALL TEMPERATURE'"]],
  ISOF: [["QUANTITY='TEMPERATURE', VALUE=60"]],
  SM3D: [["QUANTITY='TEMPERATURE'"]],
  PROF: [["XYZ=0.45,0.45,0, IOR=3, QUANTITY='TEMPERATURE'", LINED.replace("'it'", "'board'"), BOARD]],
};

/** For each kind of reference: lines that define such a record, and its ID if that is not 'other'. */
export const TARGETS = {
  RAMP: ["&RAMP ID='other', T=0, F=0.5 /\n&RAMP ID='other', T=9, F=0.9 /"],
  DEVC: [TIMER.replace('timer', 'other')],
  CTRL: [`${TIMER.replace('timer', 'clock')}\n&CTRL ID='other', FUNCTION_TYPE='SUM', INPUT_ID='clock','clock' /`],
  SURF: ["&SURF ID='other', TMP_FRONT=70 /"],
  MATL: [BOARD.replace('board', 'other')],
  MULT: ["&MULT ID='other', DX=0.1, I_UPPER=1 /"],
  PROP: ["&PROP ID='other' /"],
  PART: [`&PART ID='other', MASSLESS=T /\n&INIT PART_ID='other', ${AT}, N_PARTICLES=1 /`],
  MOVE: ["&MOVE ID='other', DY=0.1 /"],
  OBST: ["&OBST ID='other', XB=0.8,1,0.8,1,0,0.2 /"],
  SPEC: ["&SPEC ID='ARGON' /", 'ARGON'],
};
