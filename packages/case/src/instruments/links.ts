// What devices make of each other: aspiration systems, the count of sprinklers, and frozen readings.
import type { Device, Port, Sensor, Switch } from '../model/index.ts';
import type { DeviceEntry } from './device-request.ts';
import type { Properties } from './properties.ts';

function freezers(entry: DeviceEntry, deviceIds: readonly string[], controlIds: readonly string[]): Switch[] {
  const { NO_UPDATE_DEVC_ID: deviceId, NO_UPDATE_CTRL_ID: controlId } = entry.values;
  const device = deviceId === undefined ? undefined : entry.lookUp('NO_UPDATE_DEVC_ID', deviceId, 'DEVC', deviceIds);
  const control = controlId === undefined ? undefined : entry.lookUp('NO_UPDATE_CTRL_ID', controlId, 'CTRL', controlIds);
  return [
    ...(device === undefined ? [] : [{ kind: 'device', index: device } as const]),
    ...(control === undefined ? [] : [{ kind: 'control', index: control } as const]),
  ];
}

/** By the index of each aspiration detector, the devices that name it. A refused device has no sensor. */
function findPorts(devices: readonly Device[], entries: readonly DeviceEntry[], ids: readonly string[]): Map<number, Port[]> {
  const ports = new Map<number, Port[]>();
  devices.forEach(({ sensor, quantity, position }, index) => {
    const entry = entries[index];
    const { DEVC_ID, FLOWRATE: flowRate, DELAY: delay } = entry.values;
    const detector = DEVC_ID === undefined || !sensor ? undefined : entry.lookUp('DEVC_ID', DEVC_ID, 'DEVC', ids);
    if (detector === undefined || !devices[detector].sensor) return;
    const smoke = quantity.options.species;
    if (devices[detector].sensor.kind !== 'aspiration') {
      entry.warning('DEVC_ID', `'${DEVC_ID}' is no aspiration detector, so DEVC_ID has no effect`, 'Remove it.');
    } else if (quantity.name !== 'DENSITY' || !smoke || sensor.kind !== 'point') {
      entry.error('DEVC_ID', 'a port of an aspiration detector reads smoke at a point', "Give QUANTITY='DENSITY' and SPEC_ID='SOOT'.");
    } else if (delay < 0) {
      entry.error('DELAY', 'the smoke cannot reach the detector before the port', 'Give a DELAY of 0 or more.');
    } else {
      if (!ports.has(detector)) ports.set(detector, []);
      ports.get(detector)!.push({ position, smoke, flowRate, delay });
    }
  });
  return ports;
}

/** The heads that spray, whatever opens them. In a case without water, the bare links. */
function findSprinklers(devices: readonly Device[], properties: Properties): number[] {
  const makes = devices.map(({ property }) => properties.entry(property)?.written);
  const heads = [...devices.keys()].filter((index) =>
    [devices[index].quantity?.name, makes[index]?.QUANTITY?.trim().toUpperCase()].includes('SPRINKLER LINK TEMPERATURE'),
  );
  const spraying = heads.filter((index) => makes[index]?.PART_ID !== undefined);
  return spraying.length ? spraying : heads;
}

/** `entries` has the record of each device. */
export function linkDevices(
  devices: readonly Device[],
  entries: readonly DeviceEntry[],
  properties: Properties,
  controlIds: readonly string[],
): Device[] {
  const ids = devices.map(({ id }) => id);
  const portsOf = findPorts(devices, entries, ids);
  const sprinklers = findSprinklers(devices, properties);
  function linked(sensor: Sensor, index: number): Sensor {
    if (sensor?.kind === 'census') return { ...sensor, devices: sprinklers };
    if (sensor?.kind !== 'aspiration') return sensor;
    const ports = portsOf.get(index) ?? [];
    if (!ports.some(({ flowRate }) => flowRate > 0)) {
      const hint = `Add a &DEVC with QUANTITY='DENSITY', SPEC_ID='SOOT', a FLOWRATE and DEVC_ID='${ids[index]}'.`;
      entries[index].error('QUANTITY', 'this aspiration detector draws gas from no port', hint);
    }
    return { ...sensor, ports };
  }
  return devices.map((device, index) => ({
    ...device,
    sensor: linked(device.sensor, index),
    frozenBy: freezers(entries[index], ids, controlIds),
  }));
}
