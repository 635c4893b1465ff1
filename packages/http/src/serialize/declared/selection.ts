import type { Groups } from '../../compile/input/groups';
import { ClassShapes } from '../../compile/output/class-shapes';
import { listOf, unionOf } from '../../compile/output/written-types';
import { membersOf, type Shape, type ShapeOf } from '../../types/shape';
import type { TypeTable } from '../../types/type-table';
import { Layout } from './layout';
import { elementsOf } from './shape-kinds';

/** A function of the context may make groups from what a client sent, so an app keeps only this many selections. */
const MOST_SELECTIONS = 64;

/** One selection of groups in one app, and all that has been compiled for it. Routes share it. */
export class Selection {
  static readonly #byApp = new WeakMap<ClassShapes, Map<string, Selection>>();
  readonly groups: Groups;
  readonly classes: ClassShapes;
  readonly #types: TypeTable | undefined;
  readonly #layouts = new WeakMap<Shape, Layout>();
  readonly #members = new WeakMap<Shape, readonly Shape[]>();
  /** Merging the same shapes again gives the same one, so a recursive type makes no new ones as it goes down. */
  readonly #merged = new WeakMap<Shape, Map<string, Shape>>();
  readonly #ids = new WeakMap<Shape, number>();
  #idCount = 0;

  static of(types: TypeTable | undefined, groups: Groups): Selection {
    const classes = ClassShapes.of(types);
    let selections = this.#byApp.get(classes);
    if (!selections) this.#byApp.set(classes, (selections = new Map()));
    const sorted = groups?.length ? [...new Set(groups)].sort() : undefined;
    const key = sorted ? JSON.stringify(sorted) : '';
    if (!selections.has(key)) {
      if (selections.size >= MOST_SELECTIONS) selections.clear();
      selections.set(key, new Selection(types, sorted));
    }
    return selections.get(key)!;
  }

  private constructor(types: TypeTable | undefined, groups: Groups) {
    this.groups = groups;
    this.classes = ClassShapes.of(types);
    this.#types = types;
  }

  layoutOf(shape: ShapeOf<'object'>): Layout {
    let layout = this.#layouts.get(shape);
    if (!layout) this.#layouts.set(shape, (layout = Layout.of(shape, this.groups, this.#types)));
    return layout;
  }

  membersOf(shape: Shape): readonly Shape[] {
    let members = this.#members.get(shape);
    if (!members) this.#members.set(shape, (members = membersOf(shape)));
    return members;
  }

  /** One shape for a value that may be any of these, which are all objects or all collections. */
  merge(shapes: readonly Shape[], keeps: 'each' | 'common'): Shape {
    const first = shapes[0]!;
    if (shapes.length === 1) return first;
    let known = this.#merged.get(first);
    if (!known) this.#merged.set(first, (known = new Map()));
    const key = `${keeps} ${shapes.map((shape) => this.#idOf(shape)).join()}`;
    if (!known.has(key)) known.set(key, this.#mergeNow(shapes, keeps));
    return known.get(key)!;
  }

  #mergeNow(shapes: readonly Shape[], keeps: 'each' | 'common'): Shape {
    const objects = shapes.filter((shape) => shape.kind === 'object');
    if (objects.length === 0) {
      const element = unionOf(shapes.flatMap(elementsOf));
      return shapes[0]!.kind === 'map' ? { kind: 'map', key: { kind: 'string' }, element } : listOf(element);
    }
    const merged: Shape = { kind: 'object', fields: [] };
    const layouts = objects.map((shape) => this.layoutOf(shape));
    this.#layouts.set(merged, Layout.merge(layouts, keeps));
    return merged;
  }

  #idOf(shape: Shape): number {
    if (!this.#ids.has(shape)) this.#ids.set(shape, this.#idCount++);
    return this.#ids.get(shape)!;
  }
}
