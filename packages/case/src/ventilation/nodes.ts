import { readComposition } from '../geometry/initial-regions.ts';
import { INIT } from '../groups/geometry.ts';
import type { DuctNode, Filter, Vent } from '../model/index.ts';
import { boundingBox, type Context, vectorOf } from '../reading/index.ts';
import { kelvin } from '../units.ts';
import { type HvacEntry, idOf, type NetworkRecords } from './records.ts';

/** Gives each vent to one node. */
export class Mouths {
  private readonly context: Context;
  private readonly vents: readonly Vent[];
  private readonly ids: readonly string[];
  private readonly taken = new Set<string>();

  constructor(context: Context, vents: readonly Vent[]) {
    this.context = context;
    this.vents = vents;
    this.ids = vents.map(({ id }) => id);
  }

  /** The mouth of a duct has the surface 'HVAC', and that of a leak has one of its own. */
  take(entry: HvacEntry, name: 'VENT_ID' | 'VENT2_ID'): Pick<DuctNode, 'outlet' | 'position'> | undefined {
    const id = entry.values[name];
    if (id === undefined) return entry.error(undefined, 'a leak needs VENT_ID and VENT2_ID', "VENT2_ID may be 'AMBIENT'.");
    const first = entry.lookUp(name, id, 'VENT', this.ids);
    if (first === undefined) return undefined;
    const { kind, isDucted, flow, leakPath } = this.context.surfaces[this.vents[first].surface];
    if (this.taken.has(id)) entry.error(name, `the vent '${id}' belongs to another node or leak`);
    this.taken.add(id);
    if (entry.values.TYPE_ID === 'NODE') {
      if (!isDucted) entry.error(name, `the vent '${id}' needs SURF_ID='HVAC'`);
    } else if (kind !== 'solid' || isDucted || leakPath || flow.kind !== 'closed') {
      entry.error(name, `the vent '${id}' needs a solid surface with no flow or LEAK_PATH of its own`);
    }
    const vents = [...this.ids.keys()].filter((vent) => this.ids[vent] === id);
    const { lower, upper } = boundingBox(vents.map((vent) => this.vents[vent].box));
    return { outlet: { vents }, position: vectorOf((axis) => (lower[axis] + upper[axis]) / 2) };
  }

  refuseLoose(): void {
    for (const { id, surface, origin } of this.vents) {
      if (!this.context.surfaces[surface].isDucted || this.taken.has(id)) continue;
      this.context.diagnostics.error(origin, 'this HVAC vent belongs to no node', 'Give it an ID, and name that in the VENT_ID of a node.');
    }
  }
}

/** What the &INIT records give to nodes, by their IDs. */
function readInitialStates({ input, gases }: Context, ids: readonly string[]): Map<string, DuctNode['initial']> {
  const states = new Map<string, DuctNode['initial']>();
  for (const entry of input.all(INIT)) {
    const { NODE_ID, TEMPERATURE } = entry.values;
    if (NODE_ID === undefined || entry.lookUp('NODE_ID', NODE_ID, 'HVAC node', ids) === undefined) continue;
    for (const name of entry.given('XB', 'DB', 'DENSITY', 'HRRPUV', 'SHAPE')) entry.exclusive('NODE_ID', name);
    states.set(NODE_ID, { temperature: kelvin(TEMPERATURE), massFractions: readComposition(entry, gases) });
  }
  return states;
}

export function readNodes(context: Context, records: NetworkRecords, mouths: Mouths, filters: readonly Filter[]): DuctNode[] {
  const initials = readInitialStates(context, records.NODE.map(idOf));
  const ductIds = records.DUCT.map(idOf);
  return records.NODE.map((entry) => {
    const { DUCT_ID, XYZ, VENT_ID, AMBIENT, FILTER_ID, LOSS } = entry.values;
    const id = idOf(entry);
    const named = DUCT_ID.filter((duct) => duct !== undefined);
    if (VENT_ID !== undefined) entry.warnOfIdle(['XYZ'], 'on a node at a vent, which gives its place');
    if (AMBIENT) entry.exclusive('VENT_ID', 'AMBIENT');
    if (AMBIENT || VENT_ID !== undefined) {
      if (named.length !== 1) entry.error('DUCT_ID', `the node '${id}' ends the network, so it needs exactly one duct`);
    } else if (named.length < 2) entry.error('DUCT_ID', `the node '${id}' leads nowhere`, 'Give it VENT_ID, AMBIENT=T or a second duct.');
    if (named.length === 1 && (LOSS[0]?.[0] ?? 0) !== (LOSS[1]?.[0] ?? 0)) {
      entry.note('LOSS', "the first LOSS is for flow into the network, as in FDS's guide; FDS 6.9.1 itself takes it for flow out");
    }
    if (FILTER_ID !== undefined && named.length !== 2) entry.error('FILTER_ID', `the node '${id}' needs two ducts to hold a filter`);
    return {
      id,
      origin: entry.origin,
      position: vectorOf((axis) => XYZ[axis] ?? 0),
      ...(VENT_ID !== undefined && mouths.take(entry, 'VENT_ID')),
      ducts: named.flatMap((duct) => entry.lookUp('DUCT_ID', duct, 'HVAC duct', ductIds) ?? []),
      losses: LOSS.slice(0, Math.max(named.length, 2)).map((row) => row.slice(0, named.length)),
      filter:
        FILTER_ID === undefined ? undefined : filters[entry.lookUp('FILTER_ID', FILTER_ID, 'HVAC filter', records.FILTER.map(idOf)) ?? -1],
      initial: initials.get(id),
    };
  });
}
