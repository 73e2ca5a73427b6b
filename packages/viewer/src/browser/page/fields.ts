// Slices, boundary values, vectors, particles and the layers of a zone run.
import { flatAxisOf, forCorners, join, type Patch, pointsOf, startsOf } from '@firemesh/readers/patches';
import { facesOf, rowAt, type Scene } from '@firemesh/readers/scene';
import * as three from 'three';
import { type Scale, type Series, spell } from '../../messages.ts';
import { colourAt } from '../colours.ts';
import { attribute, colourOf, quadrilaterals, segments, type Shown, type Stage } from './stage.ts';

const SHADES = 256;
const ARROWS_ACROSS = 36;

export interface Cut {
  readonly axis: number;
  readonly at: number;
}

/** Flat patches, each with the place in a frame of each of its values. Of a volume, they are those on the cutting plane. */
function flatten(patches: readonly Patch[], cut: Cut): { patch: Patch; placeOf: (value: number) => number }[] {
  const starts = startsOf(patches);
  return patches.flatMap((patch, index) => {
    const plane = flatAxisOf(patch) < 0 ? join([patch], cut) : undefined;
    return plane?.sources[0] === -1
      ? []
      : { patch: plane ?? patch, placeOf: (value: number) => starts[index] + (plane?.sources[value] ?? value) };
  });
}

/** A face's first texture coordinate is its value's share of the scale, so that values, and not colours, are blended across it. */
export class Sheet implements Shown {
  readonly object: three.Mesh<three.BufferGeometry, three.MeshBasicMaterial>;
  readonly #places: number[] = [];
  #scale?: Scale;

  constructor(patches: readonly Patch[], cut: Cut, isReversed: boolean, { clipping }: Stage) {
    const corners: number[] = [];
    for (const { patch, placeOf } of flatten(patches, cut)) {
      forCorners(patch, (position, place) => {
        corners.push(...position);
        this.#places.push(placeOf(place));
      });
    }
    const shades = Uint8Array.from(
      Array.from({ length: SHADES }, (_, shade) => [...colourAt(shade / (SHADES - 1), isReversed), 255]).flat(),
    );
    // The second row is clear, for where a mesh lacks the frame.
    const rows = Uint8Array.from([...shades, ...shades.map(() => 0)]);
    const map = Object.assign(new three.DataTexture(rows, SHADES, 2), { colorSpace: three.SRGBColorSpace, needsUpdate: true });
    const look = patches[0]?.facing ? { clippingPlanes: clipping } : { side: three.DoubleSide };
    const geometry = quadrilaterals(corners).setAttribute('uv', attribute(new Float32Array(2 * this.#places.length), 2));
    this.object = new three.Mesh(
      geometry,
      new three.MeshBasicMaterial({ map, alphaTest: 0.5, polygonOffset: true, polygonOffsetFactor: 0.5, ...look }),
    );
  }

  update(values: Float32Array, scale: Scale): void {
    const shares = this.object.geometry.attributes.uv;
    const [least, most] = scale.range;
    this.#scale = scale;
    this.#places.forEach((place, corner) => {
      const share = (values[place] - least) / (most - least);
      shares.setXY(corner, share || 0, Number(Number.isNaN(share)));
    });
    shares.needsUpdate = true;
  }

  describe({ uv }: three.Intersection): string {
    const {
      label,
      range: [least, most],
    } = this.#scale!;
    return `${label}: ${uv!.y > 0.5 ? 'no value' : spell(least + uv!.x * (most - least))}`;
  }
}

/** The longest arrow of a frame spans two of the gaps between them. */
export function drawVectors(
  patches: readonly Patch[],
  cut: Cut,
  components: readonly (Float32Array | undefined)[],
  { size }: Stage,
): Shown & { fastest: number } {
  const gap = size / ARROWS_ACROSS;
  const arrows = flatten(patches, cut).flatMap(({ patch, placeOf }) => {
    const points = pointsOf(patch);
    const [alongX, alongY, alongZ] = points.map((along) =>
      [...along.keys()].filter((index) => along.length === 1 || Math.floor(along[index] / gap) > Math.floor(along[index - 1] / gap)),
    );
    const arrowAt = (i: number, j: number, k: number) => {
      const place = placeOf((k * points[1].length + j) * points[0].length + i);
      const velocity = new three.Vector3(...components.map((values) => values?.[place] || 0));
      return {
        foot: new three.Vector3(points[0][i], points[1][j], points[2][k]),
        velocity,
        normal: new three.Vector3().setComponent(flatAxisOf(patch), 1),
      };
    };
    return alongZ.flatMap((k) => alongY.flatMap((j) => alongX.map((i) => arrowAt(i, j, k))));
  });
  const fastest = arrows.reduce((most, { velocity }) => Math.max(most, velocity.length()), 0);
  const ends = arrows.flatMap(({ foot, velocity, normal }) => {
    const shaft = velocity.projectOnPlane(normal).multiplyScalar((2 * gap) / (fastest || 1));
    const tip = foot.clone().add(shaft);
    const barbs = [2.75, -2.75].map((angle) => tip.clone().addScaledVector(shaft.clone().applyAxisAngle(normal, angle), 0.35));
    return [foot, tip, tip, barbs[0], tip, barbs[1]].flatMap((end) => end.toArray());
  });
  return { object: segments(ends, { color: 0xffffff }), fastest };
}

export function drawParticles({ kinds }: Scene, particles: Float32Array, origin: readonly number[]): Shown {
  const colours = kinds.map(({ colour }) => colourOf(colour).toArray());
  const positions = particles.filter((_, place) => place % 4 < 3).map((at, place) => at - origin[place % 3]);
  const geometry = new three.BufferGeometry().setAttribute('position', attribute(positions, 3));
  geometry.setAttribute(
    'color',
    attribute(
      positions.map((_, place) => colours[particles[4 * Math.floor(place / 3) + 3]]?.[place % 3] ?? 0),
      3,
    ),
  );
  return {
    object: new three.Points(
      geometry,
      new three.PointsMaterial({ vertexColors: true, size: 3 * devicePixelRatio, sizeAttenuation: false }),
    ),
  };
}

/** Each room's upper layer, in the colour of its temperature. A shaft has no interface. */
export function drawLayers(
  { rooms }: Scene,
  table: readonly Series[],
  time: number,
  { range: [least, most] }: Scale,
  { clipping }: Stage,
): Shown {
  const row = rowAt(table[0].values as number[], time);
  const layers = rooms.map(({ id, box }, room) => {
    const [temperature, height] = ['ULT', 'HGT'].map(
      (start) => table.find(({ name }) => name === `${start}_${room + 1}`)?.values[row] ?? 0,
    );
    const color = colourOf(colourAt((temperature - least) / (most - least)).map((part) => part / 255));
    const geometry = quadrilaterals(facesOf(box.with(4, box[4] + height)).flat(2));
    geometry.computeVertexNormals();
    const opacity = box[5] - box[4] - height > 0.005 ? 0.7 : 0;
    const look = { color, opacity, transparent: true, depthWrite: false, clippingPlanes: clipping };
    // Where the cut has opened a layer, its inside is seen.
    const layer = new three.Mesh(geometry, new three.MeshLambertMaterial({ ...look, side: three.BackSide }));
    return Object.assign(layer, { name: `${id}: ${spell(temperature)} °C above ${spell(height, 3)} m` });
  });
  return { object: new three.Group().add(...layers), describe: ({ object }) => object.name };
}
