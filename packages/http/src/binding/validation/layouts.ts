import type { DtoPlan, ShapePlan, ValuePlan } from '../../compile/input';
import { membersOf, partsOf, withoutNull, type Shape as Type } from '../../types/shape';
import type { Layout } from '../text/dotted-names';
import { choicesOf, elementShapes, fieldShapes, shapeOf, takes, type Shape } from './schema-shape';

/** Where a type has nested values, for reading names with dots. Undefined if it has no parts. */
export function layoutOf(plan: ValuePlan, known = new Map<object, Layout>()): Layout | undefined {
  switch (plan.kind) {
    case 'dto':
      return dtoLayout(plan.dto, [plan.dto], known);
    case 'union':
      return dtoLayout(
        plan,
        plan.variants.map(({ dto }) => dto),
        known,
      );
    case 'list':
    case 'map':
      return { fields: new Map(), element: layoutOf(plan.element, known) };
    case 'shape':
      return typeLayout(plan.shape, plan, known);
    case 'schema':
      return shapeLayout([shapeOf(plan.schema)], new Map(), new Map());
    default:
      return undefined;
  }
}

/** The layout of a whole query or form, if any name in it could be split at a dot. */
export function dottedLayout(layout: Layout | undefined): Layout | undefined {
  return layout && [...layout.fields.values()].some(Boolean) ? layout : undefined;
}

/** The layout of a class that is not known until the request. Every dot below it separates two names. */
const ANY_OBJECT: Layout = { fields: new Map() };
ANY_OBJECT.element = ANY_OBJECT;

function dtoLayout(key: object, dtos: readonly DtoPlan[], known: Map<object, Layout>): Layout {
  if (known.has(key)) return known.get(key)!;
  const layout: Layout = { fields: new Map() };
  known.set(key, layout);
  for (const { name, value, late, writable } of dtos.flatMap(({ fields }) => fields)) {
    if (writable) layout.fields.set(name, merged(layout.fields.get(name), late ? ANY_OBJECT : layoutOf(value, known)));
  }
  return layout;
}

/** Two variants of a union may nest different things under one name. */
function merged(earlier: Layout | undefined, later: Layout | undefined): Layout | undefined {
  return earlier && later && earlier !== later ? ANY_OBJECT : (earlier ?? later);
}

function typeLayout(type: Type, plan: ShapePlan, known: Map<object, Layout>): Layout | undefined {
  const members = membersOf(withoutNull(type)).filter(
    (each) => each.kind === 'object' || each.kind === 'tuple' || 'element' in each,
  );
  if (members.length === 0) return undefined;
  if (known.has(type)) return known.get(type);
  const layout: Layout = { fields: new Map() };
  known.set(type, layout);
  const of = (part: Type): Layout | undefined => typeLayout(part, plan, known);
  const addField = (name: string, part: Layout | undefined): void =>
    void layout.fields.set(name, merged(layout.fields.get(name), part));

  for (const member of members) {
    const dto = plan.dtos.get(member);
    if (dto) for (const [name, part] of dtoLayout(dto, [dto], known).fields) addField(name, part);
    else if (member.kind === 'object') for (const { name, type: part } of member.fields) addField(name, of(part));
    const elements = member.kind === 'object' ? (member.indexes ?? []).map(({ element }) => element) : partsOf(member);
    for (const element of dto ? [] : elements) layout.element = merged(layout.element, of(element));
  }
  return layout;
}

function shapeLayout(
  shapes: readonly Shape[],
  ids: Map<Shape, number>,
  known: Map<string, Layout>,
): Layout | undefined {
  const choices = [...new Set(shapes.flatMap(choicesOf))].filter(
    (each) => takes(each, 'object') || takes(each, 'array'),
  );
  if (choices.length === 0) return undefined;
  // A schema that holds itself comes back to the same choices.
  const key = choices.map((choice) => ids.get(choice) ?? ids.set(choice, ids.size).get(choice)).join();
  if (known.has(key)) return known.get(key);
  const layout: Layout = { fields: new Map() };
  known.set(key, layout);

  for (const name of choices.flatMap(({ properties = {} }) => Object.keys(properties))) {
    layout.fields.set(name, shapeLayout(fieldShapes(choices, name), ids, known));
  }
  layout.element = shapeLayout([...elementShapes(choices), ...fieldShapes(choices)], ids, known);
  return layout;
}
