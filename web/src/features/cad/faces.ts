// This file finds the faces of a scene, and turns them into bodies, lines and labels for the 3D view.

import type { SceneFace, SceneFaceOf, SceneScene, Vector } from "../../api/types";
import { plain, text } from "../../figures/format";
import { t } from "../../language/language";
import type { Model } from "../../state/model";
import type { Body, Label } from "../../ui/scene/body";
import { basis, cross, distance, dot, plus, scaled } from "../frames/vector";

export type Scene = SceneScene;
export type FaceOf = SceneFaceOf;

export function keyOf({ instance, face }: FaceOf): string {
  return `${instance} ${face}`;
}

export function faceOfKey(key: string): FaceOf {
  const [instance = 0, face = 0] = key.split(" ").map(Number);
  return { instance, face };
}

export function facesOf(scene: Scene, instance: number): SceneFace[] {
  return scene.parts[scene.instances[instance]?.part ?? -1]?.faces ?? [];
}

/** Returns the key of the first face that is one surface with a given one. */
export function surfaceKey(scene: Scene, { instance, face }: FaceOf): string {
  return keyOf({ instance, face: facesOf(scene, instance)[face]?.group ?? face });
}

function bytesOf(base64: string): ArrayBuffer {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < letters.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes.buffer;
}

/** Returns a body for each instance. The name of its part is its place among the instances. */
export function bodiesOf(scene: Scene): Body[] {
  const meshes = scene.parts.map(({ positions, indices, edges }) => ({
    positions: new Float32Array(bytesOf(positions)),
    indices: new Uint32Array(bytesOf(indices)),
    edges: edges ? new Float32Array(bytesOf(edges)) : undefined,
  }));
  return scene.instances.flatMap(({ part, matrix }, instance): Body[] => {
    const faces = facesOf(scene, instance).map(({ first_triangle: first, triangles: count }, face) => ({
      key: keyOf({ instance, face }),
      first,
      count,
    }));
    const mesh = meshes[part];
    return mesh ? [{ ...mesh, part: String(instance), faces, placement: [...matrix], look: "closed" }] : [];
  });
}

interface Surface {
  point: Vector;
  /** The direction is the normal of a plane, or the axis of a cylinder. */
  direction: Vector;
  round: boolean;
}

/** Returns where a plane or a cylinder lies in the assembly. */
function surfaceOf(scene: Scene, { instance, face }: FaceOf): Surface | undefined {
  const { plane, cylinder } = facesOf(scene, instance)[face] ?? {};
  const matrix: number[] = scene.instances[instance]?.matrix ?? [];
  const column = (i: number): Vector => [matrix[4 * i] ?? 0, matrix[4 * i + 1] ?? 0, matrix[4 * i + 2] ?? 0];
  const turned = ([x, y, z]: Vector): Vector => plus(plus(scaled(column(0), x), column(1), y), column(2), z);
  if (plane) return { point: plus(column(3), turned(plane.point)), direction: turned(plane.normal), round: false };
  if (!cylinder) return undefined;
  return {
    point: plus(column(3), turned(plus(cylinder.start, cylinder.axis, cylinder.length / 2))),
    direction: turned(cylinder.axis),
    round: true,
  };
}

/** Describes a face in words, for a list. */
export function faceTitle(scene: Scene, of: FaceOf): string {
  const { cylinder } = facesOf(scene, of.instance)[of.face] ?? {};
  const surface = surfaceOf(scene, of);
  const rounded = surface?.point.map((x) => plain(Number(x.toFixed(2)))) ?? [];
  const at = rounded.join("; ");
  const axis = surface?.direction.findIndex((component) => Math.abs(component) > 1 - 1e-9) ?? -1;
  if (!cylinder)
    return surface
      ? t("{0}: plane at {1}", of.face + 1, axis < 0 ? at : `${"xyz"[axis]} = ${rounded[axis]}`)
      : t("{0}: another kind of face", of.face + 1);
  const diameter = plain(2 * cylinder.radius, 5);
  return cylinder.hole ? t("{0}: hole Ø{1} at {2}", of.face + 1, diameter, at) : t("{0}: pin Ø{1} at {2}", of.face + 1, diameter, at);
}

/** Returns the faces of a feature of the model, given as part.feature or as a member of a pattern. */
export function facesOfFeature(scene: Scene, model: Model, name: string): FaceOf[] {
  const [part, feature, member] = name.split(".");
  const instance = scene.instances.findIndex((placed) => placed.name === text(model.get(`parts/${part}`)?.cad_instance));
  const faces = model.get(`parts/${part}/features/${feature}`)?.cad_faces;
  if (instance < 0 || !Array.isArray(faces)) return [];
  return faces.filter((_, i) => !member || i + 1 === Number(member)).map((face) => ({ instance, face: Number(face) }));
}

/** Holds one dimension of a chain. */
export interface Span {
  from: FaceOf;
  to: FaceOf;
  text: string;
  lit?: boolean;
}

function unit(v: Vector): Vector {
  return scaled(v, 1 / (Math.hypot(...v) || 1));
}

function across(v: Vector, direction: Vector): Vector {
  return plus(v, direction, -dot(v, direction));
}

/** Returns the direction in which two surfaces are measured, or none if they are in line. */
function directionOf(a: Surface, b: Surface): Vector | undefined {
  const apart = across(plus(b.point, a.point, -1), a.direction);
  if (!a.round || !b.round) return (a.round ? b : a).direction;
  return Math.hypot(...apart) > 1e-3 ? unit(apart) : undefined;
}

/** Draws dimensions one beside another, clear of the parts, each with a line to its two faces. They lie across the direction of a view. */
export function dimensionLines(scene: Scene, spans: Span[], view: Vector): { lines: [Vector, Vector][]; labels: Label[] } {
  const boxes = spans.flatMap(({ from, to }) => [from, to].flatMap(({ instance }) => scene.instances[instance]?.box ?? []));
  const corners = boxes.flatMap(({ min, max }) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((i): Vector => [(i & 1 ? max : min)[0], (i & 2 ? max : min)[1], (i & 4 ? max : min)[2]]),
  );
  const pitch = Math.max(0, ...corners.map((corner) => distance(corner, corners[0] ?? corner))) / 11;
  const lines: [Vector, Vector][] = [];
  const labels: Label[] = [];
  for (const [row, span] of spans.entries()) {
    const [a, b] = [surfaceOf(scene, span.from), surfaceOf(scene, span.to)];
    if (!a || !b) continue;
    const direction = directionOf(a, b);
    const sideways =
      direction && [cross(direction, view), ...basis.map((axis) => cross(direction, axis))].find((v) => Math.hypot(...v) > 0.3);
    if (!direction || !sideways) {
      labels.push({ part: "", at: b.point, text: span.text, kind: span.lit ? "link lit" : "link" });
      continue;
    }
    const out = scaled(unit(sideways), Math.sign(dot(sideways, [0.5, 0.2, 1])) || 1);
    const level = Math.max(...corners.map((corner) => dot(corner, out))) + (row + 0.7) * pitch;
    const start = plus(a.point, out, level - dot(a.point, out));
    const end = plus(start, direction, dot(plus(b.point, a.point, -1), direction));
    lines.push([a.point, start], [start, end], [end, plus(end, out, dot(plus(b.point, end, -1), out))]);
    labels.push({ part: "", at: scaled(plus(start, end), 0.5), text: span.text, kind: span.lit ? "link lit" : "link" });
  }
  return { lines, labels };
}
