// Obstructions, vents, meshes and devices.
import { type Box, boxOf, type Colour, facesOf, hasArea, isThere, type Mesh, rowAt, type Scene, type Vent } from '@firemesh/readers/scene';
import * as three from 'three';
import { attribute, colourOf, outlineOf, quadrilaterals, segments, type Shown, type Stage } from './stage.ts';

/** Surfaces are drawn paler than their colours, so that the results stand out. */
const PALENESS = 0.45;
const SIDES_OF_A_CIRCLE = 32;
/** Beyond so many faces, their edges would be a grey blur. */
const MOST_OUTLINED = 60_000;

class Faces {
  readonly corners: number[] = [];
  readonly colours: number[] = [];

  add(corners: readonly (readonly number[])[], colour: Colour, paleness: number): void {
    const pale = colourOf(colour.map((part) => part + paleness * (0.97 - part))).toArray();
    for (const corner of corners) this.corners.push(...corner);
    for (let corner = 0; corner < corners.length; corner++) this.colours.push(...pale);
  }

  mesh(look: three.MeshLambertMaterialParameters, depth: number): three.Mesh {
    const offset = { polygonOffset: true, polygonOffsetFactor: depth, polygonOffsetUnits: depth };
    const material = new three.MeshLambertMaterial({ vertexColors: true, flatShading: true, ...offset, ...look });
    const geometry = quadrilaterals(this.corners).setAttribute('color', attribute(this.colours, 3));
    geometry.computeVertexNormals();
    return new three.Mesh(geometry, material);
  }
}

/** That of a wall faces into its mesh, so that the near walls of a domain are not seen. */
function cornersOf({ box, isRound }: Vent, mesh: Mesh): number[][][] {
  const axis = Math.max(
    [0, 1, 2].findIndex((each) => box[2 * each] === box[2 * each + 1]),
    0,
  );
  const corners = facesOf(box)[2 * axis + Number(box[2 * axis] <= mesh.lines[axis][0])];
  if (!isRound) return [corners];
  const centre = [0, 1, 2].map((each) => (box[2 * each] + box[2 * each + 1]) / 2);
  const rim = (side: number): number[] => {
    const angle = (2 * Math.PI * side) / SIDES_OF_A_CIRCLE;
    return centre.map(
      (at, each) =>
        at + (Math.cos(angle) * (corners[1][each] - corners[0][each]) + Math.sin(angle) * (corners[3][each] - corners[0][each])) / 2,
    );
  };
  return Array.from({ length: SIDES_OF_A_CIRCLE / 2 }, (_, pair) => [centre, ...[0, 1, 2].map((step) => rim(2 * pair + step))]);
}

const isFiery = ([red, green, blue]: Colour): boolean => red - Math.max(green, blue) > 0.5;

export function drawSolids({ meshes }: Scene, time: number, { clipping: clippingPlanes }: Stage): Shown {
  const solid = new Faces();
  const glass = new Faces();
  const walls = new Faces();
  const vents = new Faces();
  const edges = [] as number[];
  const openings = [] as number[];
  for (const mesh of meshes) {
    for (const { box, colours, isOutline } of mesh.blocks.filter((block) => isThere(block, time))) {
      facesOf(box).forEach((corners, face) => {
        if (!hasArea(box, face) || colours[face][3] === 0) return;
        if (!isOutline) (colours[face][3] < 1 ? glass : solid).add(corners, colours[face], isFiery(colours[face]) ? 0.1 : PALENESS);
        edges.push(...outlineOf(corners));
      });
    }
    for (const vent of [...mesh.vents, ...mesh.circles].filter((each) => each.kind !== 'hidden' && isThere(each, time))) {
      for (const corners of cornersOf(vent, mesh)) {
        if (vent.kind === 'open') openings.push(...outlineOf(corners));
        else if (vent.colour[3] > 0)
          (vent.kind === 'wall' ? walls : vents).add(
            corners,
            vent.colour,
            isFiery(vent.colour) ? 0.1 : vent.kind === 'wall' ? 0.7 : PALENESS,
          );
      }
    }
  }
  const object = new three.Group().add(
    solid.mesh({ clippingPlanes }, 3),
    // Where a solid is cut, its inside is seen as a dark section.
    solid.mesh({ clippingPlanes, side: three.BackSide, color: 0x70767c }, 6),
    glass.mesh({ clippingPlanes, transparent: true, opacity: 0.3, depthWrite: false }, 3),
    walls.mesh({ clippingPlanes }, 4),
    vents.mesh({ clippingPlanes, side: three.DoubleSide }, 2),
    segments(edges.length < 24 * MOST_OUTLINED ? edges : [], { clippingPlanes, color: 0x4a545e, transparent: true, opacity: 0.35 }),
    segments(openings, { color: 0x1f8fd6 }),
  );
  return { object, describe: () => undefined };
}

/** The edges of each mesh or room, and with `grid` the lines on the floor and two sides of each mesh. */
export function drawOutlines({ meshes, rooms }: Scene, grid: boolean): Shown {
  const boxes = rooms.length ? rooms.map(({ box }) => box) : meshes.map(boxOf);
  const lines = (grid && !rooms.length ? meshes : []).flatMap((mesh) =>
    [1, 3, 4].flatMap((face) =>
      mesh.lines.flatMap((along, axis) => {
        const side = boxOf(mesh).map((at, end, box) => (end >> 1 === face >> 1 ? box[face] : at));
        return axis === face >> 1
          ? []
          : along.flatMap((line) => [0, 1].flatMap((end) => [0, 1, 2].map((each) => (each === axis ? line : side[2 * each + end]))));
      }),
    ),
  );
  const edges = segments(
    boxes.flatMap((box) => facesOf(box).flatMap(outlineOf)),
    { color: rooms.length ? 0x4a545e : 0x9aa6b2 },
  );
  return { object: new three.Group().add(edges, segments(lines, { color: 0x6b7783, transparent: true, opacity: 0.3 })) };
}

/** `read` gives a device's value as text. One that has tripped is red. */
export function drawDevices({ devices }: Scene, time: number, { size }: Stage, read: (id: string) => string): Shown {
  const object = new three.InstancedMesh(new three.IcosahedronGeometry(size / 190, 1), new three.MeshLambertMaterial(), devices.length);
  devices.forEach((device, index) => {
    object.setMatrixAt(index, new three.Matrix4().setPosition(new three.Vector3(...device.position)));
    object.setColorAt(index, new three.Color(isThere(device, time, false) ? 0xe02a1a : 0x1fa36b));
  });
  return {
    object,
    describe: ({ instanceId }) => `${devices[instanceId!].id}: ${read(devices[instanceId!].id) || devices[instanceId!].quantity}`,
  };
}

/** How many of its switches have acted, which tells one state of a scene from another. */
export function changesUntil({ meshes, devices }: Scene, time: number): number {
  const items = [...devices, ...meshes.flatMap(({ blocks, vents, circles }) => [...blocks, ...vents, ...circles])];
  return items.reduce((count, { changes }) => count + changes.filter(([when]) => when <= time).length, 0);
}

/** The height just under the highest ceiling that would hide a good part of the plan, or else the top. */
export function heightToCutAt({ meshes }: Scene, { min, max }: three.Box3): number {
  const area = (box: Box): number => (box[1] - box[0]) * (box[3] - box[2]);
  const covers = new Map<number, number>();
  for (const { box } of meshes.flatMap(({ blocks }) => blocks)) covers.set(box[4], (covers.get(box[4]) ?? 0) + area(box));
  const plan = (max.x - min.x) * (max.y - min.y);
  const ceilings = [...covers].filter(([z, covered]) => covered > 0.2 * plan && z > min.z + 0.25 * (max.z - min.z)).map(([z]) => z);
  if (ceilings.length === 0) return max.z;
  const ceiling = Math.max(...ceilings);
  const heights = meshes.flatMap(({ lines }) => lines[2]).sort((a, b) => a - b);
  return (ceiling + heights[rowAt(heights, ceiling - 1e-4)]) / 2;
}
