import type { SwitchReader } from '../geometry/switches.ts';
import type { Duct, Ventilation, Vent } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import type { Context } from '../reading/index.ts';
import type { SettingRecords } from '../settings/flow.ts';
import { readDuct } from './ducts.ts';
import { localLeak, zoneLeak } from './leaks.ts';
import { Mouths, readNodes } from './nodes.ts';
import { readCoil, readFan, readFilter } from './parts.ts';
import type { NetworkRecords } from './records.ts';
import { checkNetwork } from './soundness.ts';

/** m of gas that a leak has to accelerate. */
const LEAK_LENGTH = 0.1;

/** Undefined if there is no duct or leak, or after an error. */
export function readVentilation(
  context: Context & { readonly readSwitch: SwitchReader },
  records: NetworkRecords,
  vents: readonly Vent[],
  settingsRecord: SettingRecords['misc'],
): Ventilation | undefined {
  const { diagnostics, surfaces } = context;
  const misc = settingsRecord.values;
  const errors = diagnostics.errorCount;
  const parts = { ...context, timeConstant: () => misc.TAU_DEFAULT };
  const mouths = new Mouths(context, vents);
  const nodes = readNodes(
    context,
    records,
    mouths,
    records.FILTER.map((entry) => readFilter(entry, parts)),
  );
  const fans = records.FAN.map((entry) => readFan(entry, parts));
  const coils = records.AIRCOIL.map((entry) => readCoil(entry, parts));
  const settings = { ...parts, records, nodes, fans, coils, cellLength: misc.HVAC_MASS_TRANSPORT_CELL_L ?? 0 };
  const ducts: Duct[] = records.DUCT.flatMap((entry) => readDuct(entry, settings) ?? []);
  const leaks = [
    ...records.LEAK.flatMap((entry) => localLeak(entry, mouths) ?? []),
    ...records.zoneLeaks.map((each) => zoneLeak(each, surfaces)),
  ];
  mouths.refuseLoose();
  for (const { leakPath, origin } of surfaces) {
    if (!leakPath || records.zoneLeaks.some(({ zones }) => zones.join() === leakPath.join())) continue;
    diagnostics.warning(origin!, `this surface does not leak: no &ZONE has a LEAK_AREA between zones ${leakPath.join(' and ')}`);
  }
  for (const { ends, loss, ...leak } of leaks) {
    const shape = { length: LEAK_LENGTH, diameter: Math.sqrt(leak.area), cells: 0, hasDamper: false, lossRamp: CONSTANT_RAMP };
    ducts.push({ id: records.ducts[ducts.length], nodes: [nodes.length, nodes.length + 1], losses: [loss, loss], ...shape, ...leak });
    for (const end of ends)
      nodes.push({ id: records.nodes[nodes.length], origin: leak.origin, ducts: [ducts.length - 1], losses: [], ...end });
  }
  if (diagnostics.errorCount > errors || ducts.length === 0 || ducts.length < records.ducts.length) return undefined;
  const network = {
    ducts,
    nodes,
    relaxation: misc.HVAC_PRES_RELAX,
    usesLocalPressure: misc.HVAC_LOCAL_PRESSURE,
    ratesFansAlone: misc.HVAC_QFAN,
  };
  if (misc.HVAC_QFAN && ducts.filter(({ fan }) => fan).length > 1) {
    const message = 'as in FDS, HVAC_QFAN rates each fan as if the others gave no pressure';
    settingsRecord.warning('HVAC_QFAN', message, 'Remove it to have all the fans on their curves together.');
  }
  checkNetwork(network, diagnostics);
  return network;
}
