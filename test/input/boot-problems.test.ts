import { Type } from 'class-transformer';
import {
  Allow,
  IsArray,
  IsInt,
  IsOptional,
  IsString,
  Validate,
  ValidateNested,
  ValidatorConstraint,
} from 'class-validator';
import {
  Body,
  BodyOptions,
  Controller,
  Get,
  Inject,
  Int,
  Param,
  PartialType,
  Post,
  Query,
  RawBody,
  ResolveParam,
  ResolvedParam,
  UploadedFile,
  oneOf,
} from 'tramline';
import { boot, bootProblems, serve } from '../support/serve';

class Line {
  @IsString() sku!: string;
}
interface Shape {
  sides: number;
}

/** A controller as a compiler that emits no metadata leaves it. */
function withoutMetadata(...decorators: ParameterDecorator[]) {
  class Bare {
    handle(value: unknown) {
      return value;
    }
  }
  for (const decorate of decorators) decorate(Bare.prototype, 'handle', 0);
  Post('/:id')(Bare.prototype, 'handle', Object.getOwnPropertyDescriptor(Bare.prototype, 'handle')!);
  Controller()(Bare);
  return { controllers: [Bare] };
}

const codesOf = async (...decorators: ParameterDecorator[]) =>
  (await bootProblems(withoutMetadata(...decorators))).map(({ code, where }) => `${code} ${where}`);

test('every erased type is reported at once, with its place and the fix', async () => {
  @Controller()
  class Erased {
    @Post('/a') list(@Body() _lines: Line[]) {}
    @Post('/b') shape(@Body() _shape: Shape) {}
    @Get('/c') union(@Query('id') _id: string | number) {}
    @Get('/d') bare(@Query('q') _q: string, @Query('limit') _limit = 20) {}
    @Get('/e') whole(@Query() _query: Shape) {}
  }
  const problems = await bootProblems({ controllers: [Erased] });
  expect(problems.map(({ code, where }) => `${code} ${where}`)).toEqual([
    'ERASED_TYPE Erased.list, parameter 1',
    'ERASED_TYPE Erased.shape, parameter 1',
    'ERASED_TYPE Erased.union, parameter 1',
    'ERASED_TYPE Erased.bare, parameter 2',
    'ERASED_TYPE Erased.whole, parameter 1',
  ]);
  expect(problems[0]).toMatchObject({
    fix: expect.stringContaining('@Body([TheDto])'),
    position: expect.stringMatching(/boot-problems\.test\.ts:\d+:\d+$/),
  });
});

test('without metadata, explicit types work and the others say why they do not', async () => {
  const [problem] = await bootProblems(withoutMetadata(Param('id')));
  expect(problem).toMatchObject({ code: 'NO_TYPE_METADATA', message: expect.stringContaining('tsx') });

  class Bare {}
  IsInt()(Bare.prototype, 'count');
  await (await serve(withoutMetadata(Param('id', Int)))).http.post('/7').expect(200, '7');
  await (await serve(withoutMetadata(Query(Bare)))).http.post('/7?count=2').expect(200, { count: 2 });
});

test('a misspelt name gets the nearest one', async () => {
  class Ids {
    @IsInt() user!: number;
  }
  @Controller('/users/:userId')
  @ResolveParam('userId', (id: string) => id)
  class Users {
    @Get('/a') text(@Param('userid') _id: string) {}
    @Get('/b') resolved(@ResolvedParam('user') _user: object) {}
    @Get('/c') all(@Param() _ids: Ids) {}
  }
  const fix = expect.stringContaining("Did you mean 'userId'?");
  expect(await bootProblems({ controllers: [Users] })).toMatchObject([
    { code: 'UNKNOWN_PATH_PARAMETER', fix },
    { code: 'NO_RESOLVER', fix },
    { code: 'UNKNOWN_PATH_PARAMETER', fix },
  ]);
});

test('a parameter needs a decorator, even if its method is wrapped', async () => {
  const Wrapped: MethodDecorator = (_target, _key, descriptor: PropertyDescriptor) => {
    const original = descriptor.value;
    descriptor.value = (...args: unknown[]) => original(...args);
  };
  @Controller()
  class Forgetful {
    @Get('/a') plain(_id: string) {}
    @Get('/b') @Wrapped wrapped(@Query('q') _q: string, _id: string) {}
  }
  expect(await bootProblems({ controllers: [Forgetful] })).toMatchObject([
    { code: 'UNBOUND_PARAMETER', where: 'Forgetful.plain, parameter 1' },
    { code: 'UNBOUND_PARAMETER', where: 'Forgetful.wrapped, parameter 2' },
  ]);
});

class Trim {
  transform(value: string) {
    return value.trim();
  }
}
const loosely = (decorator: unknown, ...args: unknown[]) =>
  (decorator as (...args: unknown[]) => ParameterDecorator)(...args);

test.each<[string, string, ParameterDecorator[]]>([
  ['BAD_TYPE', 'an enum without oneOf', [loosely(Query, 'a', { Red: 'red' })]],
  ['BAD_TYPE', 'an empty choice', [Query('a', oneOf([]))]],
  ['BAD_TYPE', 'a list of two types', [loosely(Query, 'a', [String, Number])]],
  ['BAD_TYPE', 'a list of an undefined type', [loosely(Body, [undefined])]],
  ['BAD_TYPE', "a body's field", [loosely(Body, 'title')]],
  ['BAD_TYPE', "a pipe's instance", [loosely(Query, 'a', new Trim())]],
  ['BAD_TYPE', 'a function', [loosely(Query, 'a', () => 1)]],
  ['BAD_TYPE', 'Object', [Body(Object)]],
  ['BAD_TYPE', 'Buffer', [loosely(Body, Buffer)]],
  ['BAD_PARAMETER', 'two types', [loosely(Query, 'a', String, Trim)]],
  ['BAD_PARAMETER', 'a scalar without a name', [Query(Int)]],
  ['BAD_PARAMETER', 'two decorators', [Query('a', Int), Query('b', Int)]],
  ['BAD_PARAMETER', 'a decorator beside @Inject', [Query('a', Int), Inject(Trim)]],
  ['BAD_PARAMETER', 'a size in words', [loosely(UploadedFile, 'a', { maxSize: '1mb' })]],
  ['BAD_PARAMETER', 'a misspelt option', [loosely(UploadedFile, 'a', { type: ['image/png'] })]],
  ['DTO_WITHOUT_RULES', 'a class without rules', [Body(class Empty {})]],
])('%s: %s', async (code, _, decorators) => {
  expect(await codesOf(...decorators)).toEqual([`${code} Bare.handle, parameter 1`]);
});

test('a body that is left unread cannot be bound', async () => {
  @Controller()
  class Streams {
    @Post('/') @BodyOptions({ parse: false }) take(@RawBody() _bytes: Buffer) {}
  }
  expect(await bootProblems({ controllers: [Streams] })).toMatchObject([{ code: 'BODY_NOT_READ' }]);
});

test("a DTO's mistakes are reported by field", async () => {
  class Unmarked {
    validate = () => false;
  }
  class Order {
    @IsOptional() unvalidated?: Line;
    @IsArray() @Type(() => Line) unvalidatedList!: Line[];
    @ValidateNested({ each: true }) untyped!: Line[];
    @Validate(Unmarked) code!: string;
    @Allow() allowed!: Line;
    forgotten!: string;
  }
  expect(await codesOf(Body([Order]))).toEqual([
    'NESTED_NOT_VALIDATED Order.unvalidated',
    'NESTED_NOT_VALIDATED Order.unvalidatedList',
    'NESTED_WITHOUT_TYPE Order.untyped',
    'UNREGISTERED_CONSTRAINT Order.code',
    'FIELD_WITHOUT_RULE Order.forgotten',
  ]);
  expect(await codesOf(Body(PartialType(Order)))).toContain('FIELD_WITHOUT_RULE PartialOrder.forgotten');
});

test('a DTO must be constructible without arguments', async () => {
  class Demanding {
    @IsString() name: string;
    constructor(line: Line) {
      this.name = line.sku;
    }
  }
  expect(await codesOf(Body(Demanding))).toEqual(['DTO_NOT_CONSTRUCTIBLE Bare.handle, parameter 1']);
});

test("a constraint's missing dependency stops the boot", async () => {
  @ValidatorConstraint()
  class Needy {
    constructor(readonly line: Line) {}
    validate = () => true;
  }
  class Order {
    @Validate(Needy) code!: string;
  }
  expect(await codesOf(Body(Order))).toEqual(['NO_PROVIDER Needy.constructor, parameter 1']);
});

test('a field that takes anything is warned of, unless it says so', async () => {
  class Loose {
    @IsOptional() note?: string | null;
    @IsArray() lines!: Line[];
    @Allow() extra?: Shape;
    @IsOptional() @IsString() fine?: string | null;
  }
  const { logs } = await boot(withoutMetadata(Body(Loose)));
  const warnings = logs.filter(({ level }) => level === 'warn').map((line) => JSON.stringify(line));
  expect(warnings).toEqual([
    expect.stringMatching(/UNCHECKED_FIELD.*Loose\.note/),
    expect.stringMatching(/UNCHECKED_FIELD.*Loose\.lines/),
  ]);
});
