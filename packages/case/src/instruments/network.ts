// Devices in the ducts. The network is read after the devices that switch it, so it checks what they ask of it then.
import type { Device, Sensor, Ventilation } from '../model/index.ts';
import type { Context } from '../reading/index.ts';
import type { DeviceEntry } from './device-request.ts';

/** The IDs of the network, in its order. */
export interface NetworkNames {
  readonly ducts: readonly string[];
  readonly nodes: readonly string[];
}

export function networkSensor(entry: DeviceEntry, name: string, { ducts, nodes }: NetworkNames): Sensor | undefined {
  const { DUCT_ID, NODE_ID, CELL_L } = entry.values;
  if (/^(NODE|FILTER)/.test(name)) {
    const ids = name.endsWith('DIFFERENCE') ? [NODE_ID[0], NODE_ID[1]] : [NODE_ID[0]];
    if (ids.includes(undefined)) return entry.error('QUANTITY', `'${name}' needs ${ids.length > 1 ? 'two nodes' : 'a node'} in NODE_ID`);
    const found = ids.flatMap((id) => entry.lookUp('NODE_ID', id!, 'HVAC node', nodes) ?? []);
    return found.length === ids.length ? { kind: 'node', nodes: found } : undefined;
  }
  if (DUCT_ID === undefined) return entry.error('QUANTITY', `'${name}' needs DUCT_ID`);
  if (name.includes('CELL') && CELL_L === undefined) return entry.error('QUANTITY', `'${name}' needs CELL_L`);
  const duct = entry.lookUp('DUCT_ID', DUCT_ID, 'HVAC duct', ducts);
  return duct === undefined ? undefined : { kind: 'duct', duct, along: CELL_L ?? 0 };
}

export function checkNetworkDevices(devices: readonly Device[], { ducts, nodes }: Ventilation, { diagnostics }: Context): void {
  for (const { sensor, quantity, origin } of devices) {
    const lacks = (prefix: string, has: unknown, owner: string, what: string): void =>
      void (quantity.name.startsWith(prefix) && !has && diagnostics.error(origin, `'${owner}' has no ${what} for '${quantity.name}'`));
    if (sensor.kind === 'node') lacks('FILTER', nodes[sensor.nodes[0]].filter, nodes[sensor.nodes[0]].id, 'filter');
    if (sensor.kind !== 'duct') continue;
    const { id, fan, coil, cells, length } = ducts[sensor.duct];
    lacks('FAN', fan, id, 'fan');
    lacks('AIRCOIL', coil, id, 'coil');
    lacks('DUCT CELL', cells && sensor.along <= length, id, `cell at ${sensor.along} m`);
  }
}
