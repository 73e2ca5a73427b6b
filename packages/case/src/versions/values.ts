// Values that other versions spell differently, or that FDS 6.9.1 lacks.
import type { Assignment } from '@firemesh/namelist';
import { LISTINGS } from '../instruments/catalogue.ts';
import { describeRelease, type Release } from './names/releases.ts';
import { assign, find, type Revision, textOf, withAssignments, withoutNames } from './revision.ts';

/** The quantities of FDS 5 whose names have changed. A species' name as a quantity is read with the other quantities. */
export const OLD_QUANTITIES: ReadonlyMap<string, string> = new Map([
  ...`ABSORPTION_COEFFICIENT ADIABATIC_SURFACE_TEMPERATURE BACK_WALL_TEMPERATURE BURNING_RATE GAS_TEMPERATURE GAUGE_HEAT_FLUX
    HEAT_TRANSFER_COEFFICIENT INCIDENT_HEAT_FLUX INSIDE_WALL_TEMPERATURE MIXTURE_FRACTION NORMAL_VELOCITY PRESSURE_COEFFICIENT
    RADIATION_LOSS SOLID_DENSITY SURFACE_DENSITY WALL_TEMPERATURE WALL_THICKNESS`
    .split(/\s+/)
    .map((name) => [name, name.replaceAll('_', ' ')] as const),
  ...['aspiration', 'extinction coefficient', 'optical density', 'path obscuration', 'visibility'].map(
    (name) => [name, name.toUpperCase()] as const,
  ),
  ['HEAT_FLUX', 'TOTAL HEAT FLUX'],
  ['HEAT FLUX', 'TOTAL HEAT FLUX'],
  ['CONVECTIVE_FLUX', 'CONVECTIVE HEAT FLUX'],
  ['RADIATIVE_FLUX', 'RADIATIVE HEAT FLUX'],
  ['RADIATIVE_FLUX_GAS', 'RADIATIVE HEAT FLUX GAS'],
  ['RADIANT_INTENSITY', 'INTEGRATED INTENSITY'],
  ['optical depth', 'OPTICAL DENSITY'],
  ['spot obscuration', 'CHAMBER OBSCURATION'],
]);

/** Quantities of other versions that go by another name in FDS 6.9.1. */
const RENAMED_QUANTITIES: ReadonlyMap<string, string> = new Map([
  ...OLD_QUANTITIES,
  ...['X', 'Y', 'Z'].flatMap((axis) =>
    [`DROPLET FLUX ${axis}`, `DROPLET_FLUX_${axis}`].map((name) => [name, `PARTICLE FLUX ${axis}`] as const),
  ),
  ['WATER RADIATION LOSS', 'PARTICLE RADIATION LOSS'],
  ['C_DYNSMAG', 'C_SMAG'],
  ['YPLUS', 'VISCOUS WALL UNITS'],
  ['DUCT ENERGY FLOW', 'DUCT ENTHALPY FLOW'],
  ['ASSUMED GAS TEMPERATURE', 'GAS TEMPERATURE'],
]);

type ByRelease = Partial<Record<Release, string>>;

const releasesOf = (lists: ByRelease): ReadonlyMap<string, Release> =>
  new Map(Object.entries(lists).flatMap(([release, names]) => names.split(/,\s*/).map((name) => [name, release as Release] as const)));

/** Quantities of other versions that FDS 6.9.1 has no counterpart of, by the last release that had each. */
export const RETIRED_QUANTITIES = releasesOf({
  '5.5': 'AVERAGE SPECIFIC HEAT, UBAR, CABLE TEMPERATURE, HRRPUM, SOOT SURFACE DENSITY',
  '6.2': 'TURBULENCE RESOLUTION, SCALAR RESOLUTION',
  '6.3': 'CPU TIME PER STEP',
  '6.5': 'EQUILIBRIUM VAPOR FRACTION, EQUILIBRIUM TEMPERATURE',
  '6.6': 'MASS FLUX WALL CELL, ZETA SOURCE TERM',
  '6.7.0': 'SUBGRID TEMPERATURE CORRECTION',
  '6.7.3': 'U MASK, V MASK, W MASK, P MASK',
  '6.7.5': 'U MEAN FORCING, V MEAN FORCING, W MEAN FORCING',
  '6.7.6': 'TRI CORRECTION, FLAME TEMPERATURE, FLAME INDEX, DIVERGENCE CORRECTION',
  '6.7.7': `TURBULENT PRANDTL NUMBER, OBUKHOV LENGTH, HUMAN_ACCELERATION, HUMAN_ANGULAR_SPEED, HUMAN_COLOR, HUMAN_CONTACT_LINEFORCE,
    HUMAN_DENSITY, HUMAN_FED_DOSE, HUMAN_MOTIVE_ACCELERATION, HUMAN_MOTIVE_ANGLE, HUMAN_NERVOUSNESS, HUMAN_SPEED, HUMAN_TOTAL_LINEFORCE`,
  '6.7.9': `SCARC RESIDUAL, SCARC ITERATIONS, SCARC CONVERGENCE RATE, INCAPACITATION TIME, AUTO IGNITION TEMPERATURE, H PRIME, DUDT, DVDT,
    DWDT, MEAN FORCING CELL, PYRO3D IOR, SOLID CELL Q_S, SOLID CELL DENSITY, SOLID CELL VOLUME RATIO, SOLID CELL CONDUCTIVITY,
    SOLID CELL SPECIFIC HEAT`,
  '6.9.0': 'SOLID CELL TEMPERATURE',
  later: `BULK DENSITY, LAYER DIVIDE DEPTH, SURFACE OXYGEN MASS FRACTION, SURFACE OXYGEN ITERATIONS, OXIDATIVE HRRPUA,
    SOLID OXYGEN MASS FRACTION, BLOWING CORRECTION, FIRE ARRIVAL TIME, FIRE RESIDENCE TIME, LS SPREAD RATE, U_LS, V_LS,
    BI-DIRECTIONAL PROBE, ELEMENT MASS FRACTION, EQUIVALENCE RATIO, INSIDE AVERAGE TEMPERATURE, TOTAL NUMBER OF PARTICLES,
    SCALAR UNKNOWN NUMBER, F_X UNKNOWN NUMBER, F_Y UNKNOWN NUMBER, F_Z UNKNOWN NUMBER`,
});

/** The integrals over XB that had names of their own are read with the other quantities. */
export const releaseOfQuantity = (name: string): Release | undefined =>
  /^((VOLUME|MASS|HEAT) FLOW|HRR$)/.test(name) ? '6.7.7' : RETIRED_QUANTITIES.get(name);

/** Models that FDS 6.9.1 lacks, by the parameter that chose them. */
export const RETIRED_CHOICES: ReadonlyMap<string, ReadonlyMap<string, Release>> = new Map([
  ['TURBULENCE_MODEL', releasesOf({ '6.7.5': 'RNG' })],
  ['NEAR_WALL_TURBULENCE_MODEL', releasesOf({ '6.7.4': 'QUADRATIC INTERPOLATION' })],
  ['EXTINCTION_MODEL', releasesOf({ '6.5': 'EXTINCTION 4, EXTINCTION 5', '6.7.4': 'EXTINCTION 3' })],
  [
    'HEAT_TRANSFER_MODEL',
    releasesOf({
      '6.5': 'HEDDY, H_EDDY, H EDDY',
      '6.7.4': 'BLOWING SPHERE, BLOWING PLATE',
      '6.7.7': 'ABL, YUAN, FREE HORIZONTAL CYLINDER, BOUNDARY FUEL HTC MODEL',
    }),
  ],
  ['GEOMETRY', releasesOf({ '6.7.4': 'BLOWING PLATE' })],
  ['PROFILE', releasesOf({ '6.1': '1D-PARABOLIC' })],
  ['FUNCTION_TYPE', releasesOf({ '6.7.6': 'CYCLING' })],
  ['STATISTICS', releasesOf({ '6.7.0': 'TENSOR SURFACE INTEGRAL' })],
]);

/** The values of STATISTICS that are of time, beside those that its own table has. */
const TEMPORAL_STATISTICS = new Map([
  ['TIME MIN', 'MIN'],
  ['TIME MAX', 'MAX'],
  ...['INSTANT VALUE', 'TIME AVERAGE', 'RUNNING AVERAGE', 'FAVRE AVERAGE', 'FAVRE RMS', 'MIN TIME', 'MAX TIME', 'SMOOTHED'].map(
    (name) => [name, name] as const,
  ),
]);

/** Choices that only say that another parameter is given. */
const IMPLIED_CHOICES = [
  { name: 'DRAG_LAW', value: 'USER', by: 'DRAG_COEFFICIENT' },
  { name: 'LES_FILTER_TYPE', value: 'FIXED', by: 'FIXED_LES_FILTER_WIDTH' },
];

const LIMITERS = new Map(
  ['CENTRAL', 'CENTRAL', 'GODUNOV', 'SUPERBEE', 'MINMOD', 'CHARM', 'MP5'].map((name, index) => [`${index - 1}`, name]),
);

/** Each solved the pressure over all meshes, or differs from a present one only in its library. */
const SOLVERS = new Map([
  ['SCARC', 'GLMAT'],
  ['USCARC', 'UGLMAT'],
  ['GLMAT IBM', 'GLMAT'],
  ...['ULMAT', 'GLMAT', 'UGLMAT'].flatMap((name) => ['HYPRE', 'PARDISO'].map((library) => [`${name} ${library}`, name] as const)),
]);

/** By parameter, on whichever group has it. */
const OLD_VALUES: ReadonlyMap<string, ReadonlyMap<string, string>> = new Map([
  ['QUANTITY', RENAMED_QUANTITIES],
  ['QUANTITY2', RENAMED_QUANTITIES],
  ['PLOT3D_QUANTITY', RENAMED_QUANTITIES],
  ['FLUX_LIMITER', LIMITERS],
  ['SOLVER', SOLVERS],
  ['NEAR_WALL_TURBULENCE_MODEL', new Map([['CONSMAG', 'CONSTANT SMAGORINSKY']])],
]);

/** Replaces the values that a parameter's table has. */
export function replaceValues(revision: Revision, groups: readonly string[] | 'all', tables: typeof OLD_VALUES): void {
  const translate = (assignment: Assignment): Assignment => {
    const table = tables.get(assignment.name);
    if (!table) return assignment;
    const values = assignment.values.map((value) => {
      const text = value && table.get(value.text.trim());
      if (text === undefined) return value;
      revision.note(
        assignment,
        `${assignment.name}=${value!.quoted ? `'${value!.text}'` : value!.text}, from another version of FDS, is read as '${text}'`,
      );
      return { ...value!, text, quoted: true };
    });
    return { ...assignment, values };
  };
  revision.edit(groups, (record) =>
    record.assignments.some(({ name }) => tables.has(name)) ? { ...record, assignments: record.assignments.map(translate) } : record,
  );
}

/** An output that nothing else depends on is left out, and the fire runs. */
function dropRetiredQuantities(revision: Revision): void {
  const isNamed = (id: string | undefined): boolean =>
    revision.records.some(({ assignments }) =>
      assignments.some(({ name, values }) => /(DEVC|INPUT|PROP)_ID/.test(name) && values.some((value) => value?.text.trimEnd() === id)),
    );
  revision.edit(['DEVC', 'PROP', 'SLCF', 'BNDF', 'ISOF', 'SM3D', 'PROF'], (record) => {
    const name = textOf(record, 'QUANTITY') ?? '';
    const release = RETIRED_QUANTITIES.get(name);
    if (!release || LISTINGS.has(name)) return record;
    const at = find(record, 'QUANTITY')!;
    const subject = `the quantity '${name}', from ${describeRelease(release)}, is not computed`;
    const id = textOf(record, 'ID');
    if (!find(record, 'SETPOINT') && (id === undefined || !isNamed(id)))
      return revision.warn(at, `${subject}, so this &${record.group} is set aside`);
    revision.diagnostics.error(at, subject, 'Something depends on it. Use another quantity: docs/devices.md lists them.');
    return withAssignments(record, assign(at, 'QUANTITY', 'TIME'));
  });
}

function reviseChoices(revision: Revision): void {
  revision.edit('all', (whole) => {
    let record = whole;
    for (const at of whole.assignments) {
      const text = at.values[0]?.text.trim().toUpperCase() ?? '';
      const release = RETIRED_CHOICES.get(at.name)?.get(text);
      const statistic = at.name === 'STATISTICS' ? TEMPORAL_STATISTICS.get(text) : undefined;
      if (release) {
        const message = `${at.name}='${text}', from ${describeRelease(release)}, is not supported`;
        revision.diagnostics.error(at, message, 'FDS 6.9.1 does not have it either. Remove it, or choose from docs/input.md.');
        record = withoutNames(record, at.name);
      } else if (statistic) {
        revision.note(at, `STATISTICS='${text}' is read as TEMPORAL_STATISTIC='${statistic}'`);
        record = withAssignments(withoutNames(record, at.name), assign(at, 'TEMPORAL_STATISTIC', statistic));
      } else if (IMPLIED_CHOICES.some(({ name, value, by }) => name === at.name && value === text && find(whole, by))) {
        record = withoutNames(record, at.name);
      }
    }
    return record;
  });
}

export function translateValues(revision: Revision): void {
  replaceValues(revision, 'all', OLD_VALUES);
  dropRetiredQuantities(revision);
  reviseChoices(revision);
}
