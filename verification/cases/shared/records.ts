// Constants, and lines that many inputs have.

/** J/(kmol K), Pa, K, m/s2 and W/(m2 K4). */
export const GAS_CONSTANT = 8314.462618;
export const AMBIENT_PRESSURE = 101325;
export const ZERO_CELSIUS = 273.15;
export const AMBIENT = ZERO_CELSIUS + 20;
export const GRAVITY = 9.80665;
export const STEFAN_BOLTZMANN = 5.670374419e-8;

export const guide = (section: string): string => `FDS 6.9.1 Verification Guide, "${section}".`;

export const lines = <Item>(items: readonly Item[], write: (item: Item, index: number) => string): string => items.map(write).join('\n');

/** A surface on whole sides of the domain, named as `XMIN ZMAX`; `X` stands for both of its sides. */
export const sides = (names: string, surface: string): string =>
  lines(
    names.split(' ').flatMap((name) => (name.length === 1 ? [`${name}MIN`, `${name}MAX`] : [name])),
    (side) => `&VENT DB='${side}', SURF_ID='${surface}' /`,
  );

/** No gravity, noise or radiation, and with DNS no turbulence model. `more` goes on &MISC, and `wind` on &WIND. */
export const plain = (more = '', mode = 'DNS', wind = ''): string =>
  `&MISC SIMULATION_MODE='${mode}', NOISE=F, GVEC=0,0,0${more && `, ${more}`} /
  &WIND STRATIFICATION=F${wind && `, ${wind}`} /
  &RADI RADIATION=F /`;

export const fixedSteps = (end: number, steps: number): string => `&TIME T_END=${end}, DT=${end / steps}, LOCK_TIME_STEP=T /`;

/** The baroclinic term takes the last step's pressure, which is of first order in time. This renews it until it no longer lags. */
export const NO_LAG = '&PRES PRESSURE_TOLERANCE=1e-4, MAX_PRESSURE_ITERATIONS=100 /';

/** For a study of a flame, which magnifies what the pressure solver leaves over. The second is how a user asks for round-off. */
export const TOLERANCES = [
  { id: 'default', name: 'default tolerance', pressure: '' },
  { id: 'round_off', name: 'pressure to round-off', pressure: "&PRES SOLVER='UGLMAT' /" },
];

/** Rows and frames at the start and at so many times after it, with all the figures that a number has. */
export const frames = (count: number, more = ''): string => `&DUMP NFRAMES=${count}, SIG_FIGS=15${more && `, ${more}`} /`;

interface Properties {
  /** kg/m3, at ambient temperature and pressure. */
  readonly density?: number;
  /** kg/(m s), W/(m K), m2/s and kJ/(kg K). */
  readonly viscosity?: number;
  readonly conductivity?: number;
  readonly diffusivity?: number;
  readonly specificHeat?: number;
}

export const molarMass = (density: number): number => (density * GAS_CONSTANT * AMBIENT) / AMBIENT_PRESSURE;

/** A gas of constant properties. The one called GAS is the background. */
export const gas = (
  { density = 1, viscosity = 0, conductivity = 0, diffusivity = 0, specificHeat = 1 }: Properties = {},
  id = 'GAS',
): string =>
  `&SPEC ID='${id}', MW=${molarMass(density)}, VISCOSITY=${viscosity}, CONDUCTIVITY=${conductivity}, DIFFUSIVITY=${diffusivity}, ` +
  `SPECIFIC_HEAT=${specificHeat}${id === 'GAS' ? ', BACKGROUND=T' : ''} /`;

/** A device that shows its latest reading. `place` is a point or a box. */
export const device = (id: string, place: readonly number[], quantity: string, more = ''): string =>
  `&DEVC ID='${id}', ${place.length === 3 ? 'XYZ' : 'XB'}=${place}, QUANTITY='${quantity}', TIME_AVERAGED=F${more && `, ${more}`} /`;

export const statistic = (id: string, box: readonly number[], quantity: string, kind: string, more = ''): string =>
  device(id, box, quantity, `SPATIAL_STATISTIC='${kind}'${more && `, ${more}`}`);
