import { lineage, type AbstractClass, type Finding } from '@tramline/core';
import { inputProblems } from '../../errors/problems/input-problems';

const REPLACEMENTS = new Map([
  ['ParseIntPipe', "Give Int as the type, as in @Param('id', Int) or @Query('page', Int, { required: true })."],
  ['ParseFloatPipe', "Give Number as the type, as in @Query('price', Number, { required: true })."],
  ['ParseBoolPipe', "Give Boolean as the type, as in @Query('open', Boolean, { required: true })."],
  ['ParseDatePipe', "Give Date as the type, as in @Query('since', Date, { required: true })."],
  ['ParseUUIDPipe', "Give Uuid as the type, as in @Param('id', Uuid) or @Query('id', Uuid, { required: true })."],
  ['ParseEnumPipe', "Give oneOf(TheEnum) as the type, as in @Query('order', oneOf(Order), { required: true })."],
  [
    'ParseArrayPipe',
    "Give a list as the type, as in @Query('ids', [Int], { required: true }) or @Body([TheDto]). It takes ?ids=1&ids=2; to split 1,2 write a pipe.",
  ],
  ['ParseFilePipe', "Write @UploadedFile('name', { maxSize, types, required })."],
  ['DefaultValuePipe', "Give the parameter a default value, as in @Query('limit', Int) limit: number = 20."],
  ['ValidationPipe', 'Remove it: a DTO is always checked. Groups go in @Body(TheDto, { groups }).'],
]);

/** The metadata key that Nest's `@Injectable()` sets. A user's own pipe of the same name does not have it. */
const NEST_MARK = '__injectable__';

/** The problem with one of Nest's pipes, given as a class or an instance. Undefined for anything else. */
export function nestPipeProblem(given: unknown): Finding | undefined {
  const type = (typeof given === 'function' ? given : (given as object | undefined)?.constructor) as AbstractClass;
  if (typeof type?.prototype?.transform !== 'function') return undefined;
  // A subclass with a constructor of its own can be made by the container, and works.
  const pipe = (given === type ? [type] : lineage(type)).find(
    (each) => REPLACEMENTS.has(each.name) && Reflect.hasOwnMetadata(NEST_MARK, each),
  );
  return pipe && inputProblems.NEST_PIPE(pipe.name, REPLACEMENTS.get(pipe.name)!);
}
