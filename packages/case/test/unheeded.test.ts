// Input that FDS takes, and that does less here than it seems to.
import { expect, test } from 'vitest';
import { messagesOf, modelOf } from './load.ts';

const RING = "&VENT MB='XMIN', SURF_ID='PERIODIC' /\n&VENT MB='XMAX', SURF_ID='PERIODIC' /";
const DROPS = "&SPEC ID='WATER VAPOR' /\n&INIT PART_ID='p', N_PARTICLES=1 /\n&PART ID='p', SPEC_ID='WATER VAPOR', DIAMETER=500";
const CHAR = `&MATL ID='char', DENSITY=100, CONDUCTIVITY=0.1, SPECIFIC_HEAT=1, A=400, E=6e4, N_O2=1, HEAT_OF_REACTION=-2e4,
  SPEC_ID='CARBON DIOXIDE', NU_SPEC=1 /\n&SPEC ID='CARBON DIOXIDE' /\n&SURF ID='a', MATL_ID='char', THICKNESS=0.01, DEFAULT=T /`;

test.each([
  [`&PRES FISHPAK_BC=0,0,-1 /\n${RING}`, `&PRES FISHPAK_BC(1)=0 /\n${RING}`, /^1 warning: FISHPAK_BC has no effect along y,/],
  ['&DUMP CLIP_RESTART_FILES=F /', '&DUMP CLIP_RESTART_FILES=T /', /^1 warning: .*CLIP_RESTART_FILES/],
  [`${DROPS}, RUNNING_AVERAGE_FACTOR=0.9 /`, `${DROPS}, RUNNING_AVERAGE_FACTOR=0 /`, /^3 warning: .*RUNNING_AVERAGE_FACTOR /],
  [`${DROPS}, RUNNING_AVERAGE_FACTOR_WALL=0.9 /`, `${DROPS}, RUNNING_AVERAGE_FACTOR_WALL=0 /`, /^3 warning: .*FACTOR_WALL/],
  [CHAR, `${CHAR}\n&DUMP HRR_GAS_ONLY=T /`, /^1 note: the HRR column leaves out the heat of solids that oxidise/],
])('%s is told of, and its like that FDS treats as we do is not', (text, alike, message) => {
  expect(messagesOf(text)).toMatch(message);
  expect(messagesOf(alike)).toBe('');
});

test('a species of an INIT that has no fraction leaves the composition alone, but a list that lacks one is refused', () => {
  const gases = "&SPEC ID='HELIUM' /\n&SPEC ID='ARGON' /";
  const region = "&INIT TEMPERATURE=80, SPEC_ID='HELIUM' /";
  expect(messagesOf(region, gases)).toMatch(/^1 warning: SPEC_ID has no effect without a fraction/);
  expect(modelOf(region, gases).initialRegions).toMatchObject([{ temperature: 353.15, massFractions: undefined }]);
  expect(messagesOf("&INIT SPEC_ID='HELIUM','ARGON', MASS_FRACTION=0.1 /", gases)).toMatch(/^1 error: .*'ARGON' has no MASS_FRACTION/);
});
