// Choices of model and method that hold for the whole domain.
import type { Feature } from '../site.ts';

export const SETTINGS: readonly Feature[] = [
  {
    name: 'mode',
    build(site) {
      const SIMULATION_MODE = site.dice.pick(['LES', 'LES', 'SVLES', 'DNS']);
      site.add('MISC', { SIMULATION_MODE });
    },
  },
  {
    name: 'turbulence',
    build(site) {
      const { dice } = site;
      const models = [
        { C_DEARDORFF: dice.between(0.05, 0.2) },
        { TURBULENCE_MODEL: 'CONSTANT SMAGORINSKY', ...dice.some({ C_SMAGORINSKY: 0.15 }) },
        { TURBULENCE_MODEL: 'DYNAMIC SMAGORINSKY' },
        { TURBULENCE_MODEL: 'VREMAN', ...dice.some({ C_VREMAN: 0.1 }) },
        { TURBULENCE_MODEL: 'WALE', ...dice.some({ C_WALE: 0.4 }) },
      ];
      const width = dice.pick([{}, {}, { LES_FILTER_TYPE: 'MAX' }, { FIXED_LES_FILTER_WIDTH: 0.2 }]);
      site.add('MISC', { ...dice.pick(models), ...width, ...dice.some({ PR: 0.8, SC: 0.9 }) });
      site.measureAll('local', 'VISCOSITY', 'VOLUME MEAN');
    },
  },
  {
    name: 'numerics',
    build(site) {
      const { dice } = site;
      const limits = { CFL_VELOCITY_NORM: dice.integer(0, 2), CHECK_HT: true, CONSTANT_SPECIFIC_HEAT_RATIO: true, PARTICLE_CFL: true };
      const courant = dice.chance(0.3) && { CFL_MAX: 0.5, CFL_MIN: 0.4, VN_MAX: 0.5, VN_MIN: 0.4 };
      site.add('MISC', {
        FLUX_LIMITER: dice.pick(['CHARM', 'GODUNOV', 'MINMOD', 'MP5', 'SUPERBEE']),
        ...dice.some(limits, 0.25),
        ...courant,
      });
      site.add('PRES', dice.some({ BAROCLINIC: false }, 0.2));
    },
  },
  {
    name: 'radiation',
    build(site) {
      const { dice } = site;
      site.radiate();
      const gas = dice.pick([
        {},
        { KAPPA0: dice.between(0, 2) },
        { OPTICALLY_THIN: true },
        { PATH_LENGTH: 1 },
        { RADTMP: 1100 },
        { WSGG_MODEL: true },
      ]);
      const renewal = { TIME_STEP_INCREMENT: 1, ANGLE_INCREMENT: 1, RADIATION_ITERATIONS: 2, INITIAL_RADIATION_ITERATIONS: 5 };
      site.add('RADI', { ...gas, ...dice.some({ ...renewal, QR_CLIP: 1, C_MIN: 0.5, C_MAX: 20 }) });
      site.measureAll('bulk', 'INCIDENT HEAT FLUX', 'SURFACE INTEGRAL');
    },
  },
];
