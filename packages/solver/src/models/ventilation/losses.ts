// The pressure that ducts and junctions take and that fans give (FDS Technical Reference Guide, "Heating, Ventilation, and Air
// Conditioning").
import { type Duct, type Filter, interpolate, type Ventilation } from '@firemesh/case';

/** Pa from the first node to the second, at a flow (m3/s) that way. A fan of fixed flow has no curve. */
export function fanPressure({ curve, direction }: NonNullable<Duct['fan']>, flow: number): number {
  if (curve.kind === 'table') return direction * interpolate(curve.table, direction * flow);
  return curve.kind === 'quadratic' ? curve.pressure * (direction - (flow * Math.abs(flow)) / curve.flow ** 2) : 0;
}

export function filterLoss({ species, cleanLoss, loadedLoss }: Filter, loadings: ArrayLike<number>): number {
  const loading = species.reduce((total, { weight }, index) => total + weight * loadings[index], 0);
  return typeof loadedLoss === 'number' ? cleanLoss + loadedLoss * loading : interpolate(loadedLoss, loading);
}

/** K rho u |u| / 2 (Pa). The area of a leak grows as drop^(exponent - 1/2), and its speed here is that in the area of reference. */
export function lostPressure({ leak }: Duct, loss: number, density: number, speed: number): number {
  const plain = 0.5 * loss * density * speed * Math.abs(speed);
  if (!leak) return plain;
  const { referencePressure, discharge, exponent } = leak;
  return Math.sign(speed) * referencePressure * (Math.abs(plain) / (discharge ** 2 * referencePressure)) ** (0.5 / exponent);
}

/**
 * What a node adds to the loss coefficient of each of its ducts, given their flows (kg/s) into it. As in FDS, each outlet bears the mean
 * of the losses from the inlets, by their flows. A filter's loss falls on its inlet.
 */
export function nodeLosses({ nodes, ducts }: Ventilation, node: number, inflows: readonly number[], ofFilter: number): number[] {
  const { losses, filter } = nodes[node];
  const between = (from: number, to: number): number => losses[from]?.[to] ?? 0;
  if (inflows.length === 1) return [between(inflows[0] > 0 ? 1 : 0, 0)];
  const areas = nodes[node].ducts.map((duct) => ducts[duct].area);
  const inlets = [...inflows.keys()].filter((place) => inflows[place] > 0);
  const total = inlets.reduce((sum, place) => sum + inflows[place], 0);
  return inflows.map((inflow, own) => {
    const filtered = filter && own === (inlets[0] ?? 0) ? ofFilter * (areas[own] / (filter.area ?? (areas[0] + areas[1]) / 2)) ** 2 : 0;
    if (inflow > 0) return filtered;
    if (total > 0) return inlets.reduce((sum, from) => sum + (inflows[from] / total) * between(from, own), 0);
    return filtered + inflows.reduce((sum, _, from) => sum + between(from, own), 0) / (inflows.length - 1);
  });
}
