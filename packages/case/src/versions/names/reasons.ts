// Why a name is set aside, as the end of a sentence.
export const METHOD = 'it tunes a numerical method that is not used here';
export const DISPLAY = 'it only bears on how results are shown';
export const DIAGNOSTIC = "it asks for that version's own diagnostics";
export const IN_STEP = 'all meshes take the same time step';
export const SOLIDS = "it tunes that version's own treatment of solids that react";
export const PARTICLES = "it tunes that version's own treatment of particles";
export const MIXING = 'the rate of burning follows from the mixing time';
export const NUDGING = 'the wind enters through the open boundaries, and is not forced inside the domain';
export const GEOMETRY = 'it bears only on unstructured geometry';
export const INTEGRATOR = "it tunes that version's own integration of the chemistry";

// What to do about a name that is refused.
export const REMOVE = 'Remove it, if the case can do without it.';
export const EXPERIMENT = 'It chose an experimental model, which FDS 6.9.1 does not have either. Remove it.';
export const PYROLYSIS = 'Describe the reactions as FDS 6.9.1 does, with SPEC_ID, NU_SPEC, MATL_ID and NU_MATL.';
export const CHEMISTRY = 'State the reaction as FDS 6.9.1 does, with SPEC_ID_NU, NU, A and E.';
export const WILDLAND = 'Wildland spread is not supported yet.';
export const CONDUCTION = 'Conduction in 3-D is not supported yet.';
export const CONVECTION = 'Give HEAT_TRANSFER_COEFFICIENT, or NUSSELT_C0 and its kin, on a &SURF.';
