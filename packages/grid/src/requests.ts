/** Elements of an array on one mesh that are to be filled from an array on another, or on the same. */
export interface Request {
  readonly targetMesh: number;
  readonly sourceMesh: number;
  readonly targets: number[];
  /** As many for each target as `arity` says. */
  readonly sources: number[];
  readonly arity: number;
  /** One for each source, if the arity is more than 1. */
  readonly weights: number[];
}

/** Collects requests, one for each pair of meshes and arity. */
export class Requests {
  private readonly groups = new Map<string, Request>();
  private last?: Request;

  get list(): Request[] {
    return [...this.groups.values()];
  }

  copy(targetMesh: number, target: number, sourceMesh: number, source: number): void {
    const request = this.group(targetMesh, sourceMesh, 1);
    request.targets.push(target);
    request.sources.push(source);
  }

  /** The target becomes the weighted sum of the sources. */
  mix(targetMesh: number, target: number, sourceMesh: number, sources: readonly number[], weights: readonly number[]): void {
    if (sources.length === 1 && weights[0] === 1) return this.copy(targetMesh, target, sourceMesh, sources[0]);
    const single = sources.length === 1;
    const request = this.group(targetMesh, sourceMesh, single ? 2 : sources.length);
    request.targets.push(target);
    request.sources.push(...sources, ...(single ? sources : []));
    request.weights.push(...weights, ...(single ? [0] : []));
  }

  private group(targetMesh: number, sourceMesh: number, arity: number): Request {
    const { last } = this;
    if (last?.targetMesh === targetMesh && last.sourceMesh === sourceMesh && last.arity === arity) return last;
    const key = `${targetMesh} ${sourceMesh} ${arity}`;
    if (!this.groups.has(key)) this.groups.set(key, { targetMesh, sourceMesh, arity, targets: [], sources: [], weights: [] });
    return (this.last = this.groups.get(key)!);
  }
}
