import { expect, test } from 'vitest';
import { GROUPS } from '../src/groups/index.ts';
import { otherNames } from '../src/reading/index.ts';
import { load, messagesOf } from './load.ts';

const FUEL = "&REAC FUEL='PROPANE' /";
const BRICK = "&MATL ID='B', DENSITY=1600, CONDUCTIVITY=0.7, SPECIFIC_HEAT=0.8 /";

test.each([
  ["&SURF ID='A', HRRPAU=1 /", /^1 error: .*HRRPAU Did you mean HRRPUA\?$/],
  ["&SURF ID='BURNER' /\n&VENT MB='ZMIN', SURF_ID='BURNRE' /", /^2 error: .*'BURNRE'.* Did you mean 'BURNER'\?$/],
  ['&OBTS XB=0,1,0,1,0,1 /', /^1 error: .*Did you mean &OBST\?/],
  ['&MISC CC_IBM=T /', /^1 error: CC_IBM on &MISC is not supported/],
  ['&MISC PERIODIC_TEST=21 /', /^1 error: PERIODIC_TEST=21 is not supported/],
  ["&MISC SIMULATION_MODE='VELS' /", /Did you mean 'VLES'/],
  ['&MISC HUMIDITY=140 /', /HUMIDITY must be from 0 to 100 %/],
  ['&MISC TMPA=20,5 /', /TMPA takes one value/],
  ['&MISC GVEC(4)=1 /', /does not fit GVEC\(1:3\)/],
  ['&MISC TAU_DEFAULT=1e200 /', /beyond any physical size/],
  ["&TIME T_END='ten' /", /T_END takes a number/],
  ['&TIME T_BEGIN=5, T_END=2 /', /comes before T_BEGIN/],
  ['&OBST XB=0,1,0,1,0 /', /^1 error: XB needs 6 values[^\n]*$/],
  ["&OBST XB=,, SURF_ID='INERT' /", /&OBST needs XB/],
  ["&OBST XB=0,1,0,1,0,1, SURF_ID='OPEN' /", /obstruction cannot have/],
  ["&OBST XB=0,1,0,1,0,1, DEVC_ID='none' /", /'none' is not the ID of any &DEVC/],
  ["&VENT XB=0,1,0,1,0,1, SURF_ID='OPEN' /", /must be flat/],
  ["&VENT PBX=0.5, SURF_ID='OPEN' /", /must lie on the exterior/],
  ["&VENT MB='XMIN', SURF_ID='PERIODIC' /", /must cover both ends/],
  ["&SURF ID='A', HRRPUA=100 /", /needs a fuel/],
  [`&SURF ID='A', HRRPUA=100, VEL=-1 /\n${FUEL}`, /HRRPUA and VEL cannot both/],
  [`&SURF ID='A', MATL_ID='B' /\n${BRICK}`, /layer 1 has no THICKNESS/],
  [`&SURF ID='A', MATL_ID='B', THICKNESS=0.1, NET_HEAT_FLUX=5 /\n${BRICK}`, /MATL_ID and NET_HEAT_FLUX cannot both/],
  ["&SURF ID='A' /\n&SURF ID='A' /", /^2 error: .*already defined on line 1/],
  ["&SURF ID='A', VEL=-1, SPEC_ID='OXYGEN', MASS_FRACTION=1 /", /only a component/],
  ["&MATL ID='B', DENSITY=1 /", /needs CONDUCTIVITY.*\n.*needs SPECIFIC_HEAT/],
  ["&RAMP ID='r', T=2, F=0 /\n&RAMP ID='r', T=1, F=1 /", /^2 error: T goes back/],
  ["&REAC FUEL='PROPAN' /", /^1 error: .*Did you mean 'PROPANE'\?$/],
  ["&REAC FUEL='METHANE', SOOT_YIELD=0.9 /", /more carbon than the fuel holds/],
  ["&SPEC ID='X', FORMULA='C2(H' /", /cannot read the formula/],
  ["&SPEC ID='ARGON', MASS_FRACTION_0=0.6 /\n&SPEC ID='HELIUM', MASS_FRACTION_0=0.6 /", /^2 error: .*more than 1/],
  ['&MESH IJK=20000,20000,3000 /', /^1 error: .*cells.*memory/],
  ["&MULT ID='m', I_UPPER=9999, J_UPPER=9999 /\n&HOLE XB=0,1,0,1,0,1, MULT_ID='m' /", /^2 error: .*number of copies/],
  ['nothing but a word on &MESH', /no &MESH/],
])('%s is refused', (text, message) => {
  expect(load(text).model).toBeUndefined();
  expect(messagesOf(text)).toMatch(message);
});

test.each(['../up', '/root', 'a\\b', 'C:x', '-rf', '.hidden', 'x'.repeat(300)])('the CHID %s is refused', (chid) => {
  expect(messagesOf(`&HEAD CHID='${chid}' /`)).toMatch(/^1 error: CHID/);
});

test.each([
  ['&xOBST XB=0,1,0,1,0,1 /', /^1 warning: .*comment/],
  ['&TAIL /\n&TIME T_END=2 /', /^2 warning: .*still read/],
  ['&time t_end=2 /', /^1 warning: .*capitals/],
  ["&SPEC ID='HELUIM' /", /^1 warning: .*nitrogen Did you mean 'HELIUM'/],
  ["&SURF ID='A', COLOR='GREEEN' /", /^1 warning: .*Did you mean 'GREEN'/],
  ['&VENT XB=0.4,0.6,0.4,0.6,0.5,0.5 /', /^1 warning: .*touches no solid surface/],
  ['&VENT XB=0.4,0.6,0.4,0.6,0.5,0.5 /\n&OBST XB=0,1,0,1,0.2,0.8 /', /^1 warning: .*touches no solid surface/],
  ['&VENT XB=4,6,4,6,0,0 /', /^1 warning: .*no surface inside the meshes/],
  ['&VENT XB=0.4,0.6,0.4,0.6,0.52,0.52 /\n&OBST XB=0,1,0,1,0.2,0.48 /', /^$/],
  ["&MISC RESTART=.FALSE., C_DEARDORFF=1d-1, RAMP_GX='null', VERBOSE=T /", /^$/],
])('%s loads', (text, message) => {
  expect(load(text).model).toBeDefined();
  expect(messagesOf(text)).toMatch(message);
});

test('all the errors of a file come in one pass', () => {
  const { diagnostics } = load('&TIME T_EDN=1 /', "&SURF ID='A', RAMP_V='r', VEL=1 /", '&HVAC /', "&HOLE XB=0,1,0,1,0,1, MULT_ID='m' /");
  expect(diagnostics.map(({ line, severity }) => `${line} ${severity}`)).toEqual(['1 error', '2 error', '3 error', '4 error']);
});

test('every parameter that is not built is refused by name, and none is listed twice', () => {
  for (const group of GROUPS) {
    const others = [...otherNames(group)];
    expect(others.filter(([name]) => name in group.parameters)).toEqual([]);
    const unbuilt = others.filter(([, { status }]) => status === 'notBuilt').map(([name]) => name);
    // Particles that nothing releases are set aside unread.
    const use = group.name === 'PART' ? "ID='p' /\n&INIT PART_ID='p', N_PARTICLES=1 " : '';
    const messages = messagesOf(`&${group.name} ${unbuilt.map((name) => `${name}=12345`).join(' ')} ${use}/`);
    for (const name of unbuilt) expect(messages).toContain(`1 error: ${name} on &${group.name} is not supported`);
  }
});
