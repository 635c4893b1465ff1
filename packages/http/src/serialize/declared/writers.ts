// A writer cuts a value and writes its JSON in one pass. It takes only values of the declared kind, and gives any other
// to the Cutter, so the text is always that of the Cutter's result.
import type { Shape, ShapeOf } from '../../types/shape';
import { UNWATCHED_DEPTH } from '../cycles';
import { isOrdinaryDate } from '../json/iso-date';
import type { JsonBuffer } from '../json/json-buffer';
import type { WriteMembers } from '../json/members';
import { writeData } from '../json/write-data';
import { isRecordLike } from '../unsendable';
import type { Cutter } from './cutter';
import type { Layout } from './layout';
import type { Data } from './member';
import { membersWriter, type Writer } from './members-writer';
import type { Selection } from './selection';
import { isOpen } from './shape-kinds';

const known = new WeakMap<Selection, WeakMap<Shape, Writer>>();

/** The writers of a type's parts are made when a value first gets there, so a type can contain itself. */
export function writerOf(shape: Shape, selection: Selection): Writer {
  let writers = known.get(selection);
  if (!writers) known.set(selection, (writers = new WeakMap()));
  let writer = writers.get(shape);
  if (!writer) writers.set(shape, (writer = compile(shape, selection)));
  return writer;
}

function compile(shape: Shape, selection: Selection): Writer {
  if (isOpen(shape) && !selection.groups) return writeData;
  const writeAny: Writer = (out, value, key, cutter) => writeData(out, cutter.cut(value, shape, key), key);
  if (shape.kind === 'list') return listWriter(shape, selection, writeAny);
  if (shape.kind === 'object' && !isOpen(shape)) return objectWriter(shape, selection, writeAny);
  if (shape.kind === 'union') return unionWriter(shape, selection, writeAny);
  return writeAny;
}

function listWriter({ element }: ShapeOf<'list' | 'set'>, selection: Selection, otherwise: Writer): Writer {
  let writeElement: Writer | undefined;
  return (out, list, key, cutter) => {
    if (!Array.isArray(list) || !isShallowData(out, list)) return otherwise(out, list, key, cutter);
    const write = (writeElement ??= writerOf(element, selection));
    const start = out.open();
    for (let index = 0; index < list.length; index++) {
      out.comma();
      if (!write(out, list[index], index, cutter)) out.ascii('null');
    }
    out.closeList(start);
    return true;
  };
}

function objectWriter(shape: ShapeOf<'object'>, selection: Selection, otherwise: Writer): Writer {
  const byLayout = new WeakMap<Layout, WriteMembers<Cutter>>();
  const byPrototype = new WeakMap<object, WriteMembers<Cutter> | null>();
  const compileFor = (object: object): WriteMembers<Cutter> | null => {
    const layout = selection.layoutOf(shape).for(object);
    if (layout.indexes.length > 0 || !isRecordLike(object)) return null;
    if (!byLayout.has(layout))
      byLayout.set(
        layout,
        membersWriter(layout, (type) => writerOf(type, selection)),
      );
    return byLayout.get(layout)!;
  };
  // The objects of one place in a result are nearly always of one class.
  let lastPrototype: object | undefined;
  let lastWriter: WriteMembers<Cutter> | null = null;

  return (out, value, key, cutter) => {
    if (typeof value !== 'object' || value === null || !isShallowData(out, value))
      return otherwise(out, value, key, cutter);
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype !== lastPrototype) {
      if (prototype === null) return otherwise(out, value, key, cutter);
      if (!byPrototype.has(prototype))
        byPrototype.set(prototype, compileFor(prototype === Object.prototype ? {} : value));
      [lastPrototype, lastWriter] = [prototype, byPrototype.get(prototype)!];
    }
    if (lastWriter === null) return otherwise(out, value, key, cutter);
    const start = out.open();
    lastWriter(out, value as Data, cutter);
    out.closeObject(start);
    return true;
  };
}

function unionWriter(shape: Shape, selection: Selection, otherwise: Writer): Writer {
  const holders = selection.membersOf(shape).filter((member) => isOpen(member) || !isScalar(member));
  // As in `User | null`, where there is nothing to choose.
  const only = holders.length === 1 && ['object', 'list'].includes(holders[0]!.kind) ? holders[0] : undefined;
  let writeOnly: Writer | undefined;
  return (out, value, key, cutter) => {
    if (typeof value !== 'object' || value === null || isOrdinaryDate(value)) return otherwise(out, value, key, cutter);
    const write = only ? (writeOnly ??= writerOf(only, selection)) : writerOf(cutter.choose(value, shape), selection);
    return write(out, value, key, cutter);
  };
}

function isScalar({ kind }: Shape): boolean {
  return ['string', 'number', 'boolean', 'bigint', 'date', 'null', 'undefined', 'literal', 'template'].includes(kind);
}

/** Further down, the Cutter looks for a cycle. */
function isShallowData(out: JsonBuffer, object: object): boolean {
  return out.depth <= UNWATCHED_DEPTH && (object as Data).toJSON === undefined;
}
