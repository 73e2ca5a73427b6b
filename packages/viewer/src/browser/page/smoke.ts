// Smoke and flame, as each mesh's grid planes across the line of sight, drawn from the back. Solids then hide them of themselves.
import { type Patch, sizeOf, startsOf } from '@firemesh/readers/patches';
import * as three from 'three';
import { attribute, quadrilaterals, type Shown } from './stage.ts';

const VERTEX_SHADER = `
  attribute vec3 node;
  attribute float thickness;
  varying vec3 place, sight;
  varying float depth;
  void main() {
    place = node;
    depth = thickness;
    sight = position - cameraPosition;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

// Soot is its opacity over one cell along x, and so 1 - (1 - soot)^cells along a path. Flame glows from red to yellow with its heat.
const FRAGMENT_SHADER = `
  uniform highp sampler3D soot, heat;
  uniform vec3 across;
  uniform float cell, threshold;
  varying vec3 place, sight;
  varying float depth;
  void main() {
    float cells = depth / (cell * max(abs(dot(normalize(sight), across)), 0.3));
    float smoke = 1.0 - pow(max(1.0 - texture(soot, place).r * 255.0 / 254.0, 1e-4), cells);
    float strength = texture(heat, place).r / threshold;
    float flame = 1.0 - pow(1.0 - 0.7 * smoothstep(0.5, 1.5, strength), cells);
    vec3 glow = mix(vec3(0.95, 0.3, 0.05), vec3(1.0, 0.88, 0.35), smoothstep(1.0, 6.0, strength));
    float opacity = 1.0 - (1.0 - smoke) * (1.0 - flame);
    gl_FragColor = vec4(mix(vec3(0.2, 0.2, 0.21), glow, flame / max(opacity, 1e-4)), opacity);
  }`;

/** The planes along an axis, with the lowest first or last. They are divided wherever a stretched grid changes its step. */
function stack({ lines }: Patch, axis: number, isRising: boolean): three.BufferGeometry {
  const corners = [] as number[];
  const nodes = [] as number[];
  const thicknesses = [] as number[];
  const [first, second] = [1, 2].map((turn) => {
    const along = lines[(axis + turn) % 3];
    return [...along.keys()].filter((line) => !(Math.abs(along[line + 1] - 2 * along[line] + along[line - 1]) < 1e-4));
  });
  const planes = [...lines[axis].keys()];
  for (const plane of isRising ? planes : planes.toReversed()) {
    const thickness = ((lines[axis][plane + 1] ?? lines[axis][plane]) - (lines[axis][plane - 1] ?? lines[axis][plane])) / 2;
    for (let tile = 0; tile < (first.length - 1) * (second.length - 1); tile++) {
      for (const corner of [0, 1, 3, 2]) {
        const own = [
          plane,
          first[(tile % (first.length - 1)) + (corner & 1)],
          second[Math.floor(tile / (first.length - 1)) + (corner >> 1)],
        ];
        lines.forEach(
          (along, each) => corners.push(along[own[(each - axis + 3) % 3]]) && nodes.push((own[(each - axis + 3) % 3] + 0.5) / along.length),
        );
        thicknesses.push(thickness);
      }
    }
  }
  return quadrilaterals(corners).setAttribute('node', attribute(nodes, 3)).setAttribute('thickness', attribute(thicknesses, 1));
}

function drawBlock(patch: Patch, threshold: number): three.Mesh {
  const textures = [0, 1].map(() => {
    const texture = new three.Data3DTexture(new Uint8Array(sizeOf(patch)), ...patch.lines.map(({ length }) => length));
    return Object.assign(texture, {
      format: three.RedFormat,
      minFilter: three.LinearFilter,
      magFilter: three.LinearFilter,
      unpackAlignment: 1,
    });
  });
  const values = {
    soot: textures[0],
    heat: textures[1],
    across: new three.Vector3(),
    cell: patch.lines[0][1] - patch.lines[0][0],
    threshold,
  };
  const material = new three.ShaderMaterial({
    ...{
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      transparent: true,
      depthWrite: false,
      side: three.DoubleSide,
      forceSinglePass: true,
    },
    uniforms: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])),
  });
  const block = new three.Mesh(undefined, material);
  const centre = new three.Vector3(...patch.lines.map((along) => (along[0] + along.at(-1)!) / 2));
  let side = NaN;
  const turnTo = (camera: three.Camera): void => {
    const sight = camera.getWorldDirection(new three.Vector3()).toArray();
    const axis = sight.map(Math.abs).indexOf(Math.max(...sight.map(Math.abs)));
    block.renderOrder = 1 + 1 / (1 + camera.position.distanceTo(centre));
    const seen = 2 * axis + Number(sight[axis] < 0);
    if (seen === side) return;
    side = seen;
    block.geometry.dispose();
    block.geometry = stack(patch, axis, sight[axis] < 0);
    values.across.set(0, 0, 0).setComponent(axis, 1);
  };
  return Object.assign(block, { userData: { textures, turnTo } });
}

export class Smoke implements Shown {
  readonly object = new three.Group();
  readonly #starts: readonly number[];

  /** `threshold` is the share of the scale of heat release from which there is flame. */
  constructor(patches: readonly Patch[], threshold: number) {
    this.#starts = startsOf(patches);
    for (const patch of patches) this.object.add(drawBlock(patch, threshold));
  }

  /** The levels of soot and of heat release. */
  update(frames: readonly (Uint8Array | undefined)[]): void {
    this.object.children.forEach(({ userData }, patch) =>
      userData.textures.forEach((texture: three.Data3DTexture, which: number) => {
        const data = texture.image.data as Uint8Array;
        data.set(frames[which]?.subarray(this.#starts[patch], this.#starts[patch] + data.length) ?? []);
        texture.needsUpdate = true;
      }),
    );
  }
}
