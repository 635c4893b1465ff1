import type { AbstractClass } from '@tramline/core';
import type { AppTypes, ClassTypes, MethodTypes, TypeNode } from './app-types';
import type { Shape } from './shape';
import type { Structure } from './structure';

/** Looks things up in an app's `types`, and links its nodes into shapes when they are first asked for. */
export class TypeTable {
  readonly #classes: ReadonlyMap<AbstractClass, ClassTypes>;
  readonly #shapes = new Map<TypeNode, Shape>();
  readonly #named = new Map<string, Shape>();

  constructor(readonly source: AppTypes) {
    this.#classes = new Map(source.classes.map((each) => [each.class, each]));
  }

  classOf(type: AbstractClass): ClassTypes | undefined {
    return this.#classes.get(type);
  }

  methodOf(type: AbstractClass, method: string | symbol): MethodTypes | undefined {
    const methods = this.#classes.get(type)?.methods;
    return methods && Object.hasOwn(methods, method) ? methods[method as string] : undefined;
  }

  /** The shape of a class's instances. */
  instanceOf(type: AbstractClass): Shape | undefined {
    const node = this.#classes.get(type)?.instance;
    return node && this.shapeOf(node);
  }

  /** What an interceptor, a function or a class, answers with. */
  resultOfInterceptor(interceptor: object): Shape | undefined {
    const node = this.source.interceptors?.find((each) => each.interceptor === interceptor)?.returns;
    return node && this.shapeOf(node);
  }

  shapeOf(node: TypeNode): Shape {
    if (typeof node === 'object' && 'ref' in node) return this.#namedShape(node.ref);
    let shape = this.#shapes.get(node);
    if (!shape) this.#shapes.set(node, (shape = typeof node === 'string' ? { kind: node } : this.#link(node)));
    return shape;
  }

  #namedShape(name: string): Shape {
    const known = this.#named.get(name);
    if (known) return known;
    const { type, description } = this.source.named[name]!;
    // The shape is stored before it is filled in, so that a type can contain itself.
    const shape = {} as Shape;
    this.#named.set(name, shape);
    return Object.assign(shape, this.shapeOf(type), { name, description });
  }

  #link(node: Structure<TypeNode>): Shape {
    const link = (each: TypeNode): Shape => this.shapeOf(each);
    switch (node.kind) {
      case 'list':
      case 'set':
        return { kind: node.kind, element: link(node.element) };
      case 'map':
        return { kind: 'map', key: link(node.key), element: link(node.element) };
      case 'tuple': {
        const { elements, required, rest, tail } = node;
        return {
          kind: 'tuple',
          elements: elements.map(link),
          required,
          rest: rest && link(rest),
          tail: tail?.map(link),
        };
      }
      case 'object':
        return {
          kind: 'object',
          class: node.class,
          fields: node.fields.map((field) => ({ ...field, type: link(field.type) })),
          indexes: node.indexes?.map(({ key, element }) => ({ key: link(key), element: link(element) })),
        };
      case 'union':
        return { kind: 'union', members: node.members.map(link) };
      case 'toJson':
        return { ...node, json: link(node.json), own: node.own && link(node.own) };
      case 'events':
        return { kind: 'events', data: link(node.data) };
      default:
        return node;
    }
  }
}
