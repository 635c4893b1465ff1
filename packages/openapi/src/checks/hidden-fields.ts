import { describeDto, documentWarnings, type DtoPlan, type RoutePlan, type ValuePlan } from '@tramline/http';
import { noteOn } from '../decorators/property';
import { declaredResponses } from '../decorators/declared-responses';
import { returnTypeOf } from '../document/result-type';
import { described } from '../schema/described';
import { mayBe } from '../schema/shape-parts';
import { oncePerApp } from './once-per-app';

type Class = DtoPlan['type'];

/** Warns, once for each class, where a response's class hides fields and nothing applies that to a plain object. */
export const checkHiddenFields = oncePerApp((app, report) => {
  const classesIn = remembered((type: unknown) => dtosIn(described(type)));
  const hidden = new Map<Class, string[]>();
  const exposed = new Map<Class, { root: Class; plans: Set<RoutePlan> }>();

  for (const plan of app.routes) {
    // A declared result is cut down to its own type, whatever the document says.
    if (isCut(plan)) continue;
    const returned = returnTypeOf(plan);
    for (const { status = 200, type: documented } of declaredResponses(plan.route)) {
      const dtos = documented && String(status).startsWith('2') ? classesIn(documented) : [];
      const root = dtos[0]?.type;
      if (!root || returned === root || returned?.prototype instanceof root) continue;
      for (const dto of dtos) {
        const { type } = dto;
        if (!hidden.has(type)) hidden.set(type, hiddenBy(dto));
        if (hidden.get(type)!.length === 0) continue;
        if (!exposed.has(type)) exposed.set(type, { root, plans: new Set() });
        exposed.get(type)!.plans.add(plan);
      }
    }
  }
  for (const [type, { root, plans }] of exposed) {
    const places = [...plans].map(({ place }) => place);
    const routes = [...new Set(places.map(({ where }) => where))];
    report.warn(documentWarnings.DOCUMENTED_ONLY(type.name, hidden.get(type)!, routes, root.name), places[0]!);
  }
});

function isCut({ result }: RoutePlan): boolean {
  if (result?.kind !== 'shape') return result !== undefined;
  let { shape } = result;
  // `any[]` says no more of its rows than `any` does.
  while (shape.kind === 'list' && !shape.name) shape = shape.element;
  return !mayBe(shape, 'any', 'nonPrimitive', 'nonNull');
}

/** The classes in a type, at any depth. The outermost comes first. */
function dtosIn(root: ValuePlan | undefined): DtoPlan[] {
  const found = new Map<Class, DtoPlan>();
  const visit = (value: ValuePlan | undefined): void => {
    if (value?.kind === 'list' || value?.kind === 'map') visit(value.element);
    if (value?.kind === 'union') for (const { dto } of value.variants) visit({ kind: 'dto', dto });
    if (value?.kind !== 'dto' || found.has(value.dto.type)) return;
    found.set(value.dto.type, value.dto);
    for (const field of value.dto.fields.filter(({ readable }) => readable)) {
      visit(field.value);
      const { type } = noteOn(value.dto.type, field.property);
      if (type) visit(described(type));
    }
  };
  visit(root);
  return [...found.values()];
}

function hiddenBy({ type, fields }: DtoPlan): string[] {
  const names = fields.filter(({ readable }) => !readable).map(({ property }) => property);
  return names.length === 0 && hidesByDefault(type) ? ['every field without @Expose'] : names;
}

/** Under `@Exclude()` on the class, a subclass's field that has no decorator is hidden too. */
function hidesByDefault(type: Class): boolean {
  const property = 'a field without decorators';
  class Extended {
    [property] = 0;
  }
  // Unlike `extends`, this does not run the class's own constructor, which may need arguments.
  Object.setPrototypeOf(Extended.prototype, type.prototype);
  return describeDto(Extended).fields.some((field) => field.property === property && !field.readable);
}

function remembered<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}
