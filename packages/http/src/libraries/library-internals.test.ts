import 'reflect-metadata';
import { Exclude, Expose, Transform, TransformationType, Type, plainToInstance } from 'class-transformer';
import {
  CLASS_TO_PLAIN,
  PLAIN_TO_CLASS,
  RuleType,
  addRule,
  constraintName,
  copyTransformerMetadata,
  hasOutputRules,
  hasRules,
  isLibraryWrapper,
  rulesOf,
  transformedProperties,
  transformerStorage,
} from './library-internals';
import * as v from 'class-validator';

const hadOutputRules = hasOutputRules();

describe('class-validator', () => {
  @v.ValidatorConstraint({ name: 'even' })
  class Even {
    validate = (value: number) => value % 2 === 0;
  }
  const validateIf = () => true;
  class Root {
    @v.IsString() @v.IsOptional() a?: unknown;
  }
  class Middle extends Root {
    @v.MinLength(1) override a?: unknown = undefined;
    @v.IsDefined() @v.IsInt() b?: unknown;
  }
  class Leaf extends Middle {
    @v.Min(3, { each: true, message: 'small', validateIf }) override b?: unknown = undefined;
    @v.Validate(Even) c?: unknown;
  }

  test('has no kind of rule that we have not heard of', () => {
    expect(Object.values(v.ValidationTypes).sort()).toEqual([...Object.values(RuleType), 'promiseValidation'].sort());
  });

  test('inherits rules as rulesOf does', () => {
    expect(rulesOf(Leaf)).toEqual(v.getMetadataStorage().getTargetValidationMetadatas(Leaf, '', false, false));
    expect([hasRules(Leaf), hasRules(Even)]).toEqual([true, false]);
  });

  test('keeps in a rule what we read, and nothing else that bears on the verdict', () => {
    const [min, even] = rulesOf(Leaf);
    expect(min).toEqual({
      type: RuleType.constraint,
      name: 'min',
      target: Leaf,
      propertyName: 'b',
      constraints: [3],
      constraintCls: expect.any(Function),
      each: true,
      message: 'small',
      validateIf,
    });
    expect([constraintName(min!), constraintName(even!)]).toEqual(['min', 'even']);
    expect([isLibraryWrapper(min!.constraintCls!), isLibraryWrapper(Even)]).toEqual([true, false]);
    expect(rulesOf(Root)[0]).toMatchObject({ type: RuleType.condition, name: 'isOptional' });
  });

  test('runs a rule that was copied to another class', () => {
    class Copy {}
    addRule({ ...rulesOf(Root)[1]!, target: Copy });
    expect(v.validateSync(new Copy())).toMatchObject([{ constraints: { isString: 'a must be a string' } }]);
  });
});

describe('class-transformer', () => {
  const append = (text: string) => Transform(({ value }) => value + text);
  class Base {
    @append('1') @append('2') text?: string;
    @Exclude({ toPlainOnly: true }) secret?: string;
  }
  class Child extends Base {
    @append('3') override text?: string = undefined;
    @Expose({ name: 'born_at' }) @Type(() => Date) bornAt?: Date;
  }

  test('shows whether any output rule exists', () => {
    expect([hadOutputRules, hasOutputRules()]).toEqual([false, true]);
  });

  test('stores what its decorators say where we look', () => {
    const storage = transformerStorage();
    expect([PLAIN_TO_CLASS, CLASS_TO_PLAIN]).toEqual([
      TransformationType.PLAIN_TO_CLASS,
      TransformationType.CLASS_TO_PLAIN,
    ]);
    expect(transformedProperties(Child).sort()).toEqual(['bornAt', 'secret', 'text']);
    expect(storage.getStrategy(Child)).toBe('none');
    expect(storage.getExposedProperties(Child, PLAIN_TO_CLASS)).toEqual(['bornAt']);
    expect(storage.getExcludedProperties(Child, PLAIN_TO_CLASS)).toEqual([]);
    expect(storage.getExcludedProperties(Child, CLASS_TO_PLAIN)).toEqual(['secret']);
    expect(storage.findExposeMetadata(Child, 'bornAt')?.options.name).toBe('born_at');
    expect(storage.findTypeMetadata(Child, 'bornAt')?.typeFunction?.()).toBe(Date);
    expect(storage.findTransformMetadatas(Child, 'text', PLAIN_TO_CLASS)).toHaveLength(3);
  });

  test('treats a class with copied metadata as it treats the source', () => {
    class Copy {}
    copyTransformerMetadata(Child, Copy, () => true);
    const plain = { text: '', born_at: '2024-01-02' };
    expect({ ...plainToInstance(Copy, plain) }).toEqual({ ...plainToInstance(Child, plain) });
  });
});
